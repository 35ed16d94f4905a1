"""Actions that rewrite the open file in another core."""

from __future__ import annotations

from contextlib import suppress

from ....sharing.program import Program
from ....sharing.translate import NotTranslatableError, translations
from ....source.place import Span
from ...records import Action, Edit

_LARGEST = 100_000
"""In bytes. Every action comes with its edit, and the list of actions must not take seconds."""


def conversions(program: Program) -> list[Action]:
    file, actions = program.file, []
    if program.errors or file.errors or len(file.text.data) > _LARGEST:
        return []
    with suppress(NotTranslatableError):
        for core, text in translations(program):
            if text != str(file.text):
                actions.append(Action(f"Convert to {core}", [Edit(Span(file, 0, len(file.text.data)), text)]))
    return actions

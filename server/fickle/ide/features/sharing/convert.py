"""The actions that rewrite a `.sharing` file in another core, which is another way of sharing."""

from __future__ import annotations

from contextlib import suppress

from ....sharing.program import Program
from ....sharing.translate import NotTranslatableError, translations
from ....source.place import Span
from ...records import Action, Edit

_LARGEST = 100_000
"""The size in bytes above which nothing is offered, since translating would hold up the list of actions."""


def conversions(program: Program) -> list[Action]:
    """Offer to replace the file by its translation into each other core, unless it has errors or is huge."""
    file, actions = program.file, []
    if program.errors or file.errors or len(file.text.data) > _LARGEST:
        return []
    with suppress(NotTranslatableError):
        for core, text in translations(program):
            if text != str(file.text):
                actions.append(Action(f"Convert to {core}", [Edit(Span(file, 0, len(file.text.data)), text)]))
    return actions

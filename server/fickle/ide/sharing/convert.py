"""Actions that rewrite the open file in another core."""

from __future__ import annotations

from contextlib import suppress

from ...sharing.cores import Core
from ...sharing.program import Program
from ...sharing.translate import NotTranslatableError, translate
from ...source.place import Span
from ..actions.action import Action
from ..draft import Edit


def conversions(program: Program) -> list[Action]:
    file, actions = program.file, []
    if program.errors or file.errors:
        return []
    for core in Core:
        with suppress(NotTranslatableError):
            text = translate(program, core)
            if text != str(file.text):
                actions.append(Action(f"Convert to {core}", [Edit(Span(file, 0, len(file.text.data)), text)]))
    return actions

"""The panel that follows the cursor, for the cores that have neither effects nor changes of class."""

from __future__ import annotations

from ....sharing.entities import Entity
from ....sharing.occurrences import entity_at, occurrence_at
from ....sharing.program import Program
from ...records import Remark, Section
from .hover import describe


def sections(program: Program, offset: int) -> list[Section]:
    found = []
    if entity := entity_at(program, offset):
        span = entity.decl.name.span
        this = Remark(f"{program.core.words.receiver}: {entity}", describe(program, entity)[1], span)
        found.append(Section("classes", "Receiver", [this]))
    occurrence = occurrence_at(program, offset)
    meanings = [
        Remark(
            one.name if isinstance(one, Entity) else str(one),
            describe(program, one)[1],
            one.decl.name.span,
        )
        for one in (occurrence.meanings(program) if occurrence else [])
    ]
    return [*found, Section("expression", "At the cursor", meanings)] if meanings else found

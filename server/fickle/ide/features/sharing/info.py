"""The panel that follows the cursor in `.sharing` files, which have neither effects nor changes of class."""

from __future__ import annotations

from ....sharing.occurrences import entity_at
from ....sharing.program import Program
from ...records import Remark, Section
from .hover import role
from .navigation import meanings_at


def sections(program: Program, offset: int) -> list[Section]:
    """Give a section about the entity around `offset`, and one about what the name there means."""
    found = []
    if entity := entity_at(program, offset):
        code = f"{program.core.words.receiver}: {entity}"
        this = Remark(code, role(program, entity), span=entity.decl.name.span)
        found.append(Section("classes", "Receiver", [this]))
    meant = meanings_at(program, offset)
    remarks = [Remark(str(one), role(program, one), span=one.decl.name.span) for one in meant]
    return [*found, Section("expression", "At the cursor", remarks)] if remarks else found

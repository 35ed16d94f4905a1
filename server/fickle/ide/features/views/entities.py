"""The members of a `.sharing` entity."""

from __future__ import annotations

from ....sharing.entities import Entity, Field, Member
from ....sharing.program import Program
from ..sharing.hover import concreteness, header
from .page import Row, Subject


def entity_subject(program: Program, entity: Entity) -> Subject:
    def row(member: Member) -> Row:
        owner = member.owner.name
        if isinstance(member, Field):
            return Row(str(member), owner, program.is_shared(member, entity))
        above, selected = member.overridden(), entity.members.get(member.name, member)
        note = f"overrides that of `{above.owner}`" if above else ""
        return Row(str(member), owner, True, note, None if selected is member else selected.owner.name)

    chain = list(entity.chain())
    rows = [row(member) for above in chain for member in above.declared if member.name]
    summary = f"`{header(program, entity)}`, in the {program.core} core. {concreteness(program, entity)}"
    return Subject(entity.name, summary, [above.name for above in chain], rows, {})

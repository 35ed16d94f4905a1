"""Solmi's three views of an entity."""

from __future__ import annotations

from ....sharing.cores import Core
from ....sharing.entities import Entity, Field, Member
from ....sharing.occurrences import entity_at, occurrence_at
from ....sharing.program import Program
from ...records import Views
from ...support.view_page import Row, Subject, three_views
from .hover import concreteness, header


def views_at(program: Program, offset: int) -> Views | None:
    """Of the entity that is named at the offset, or else the one around it."""
    occurrence = occurrence_at(program, offset)
    meant = [one for one in occurrence.meanings(program) if isinstance(one, Entity)] if occurrence else []
    entity = meant[0] if meant else entity_at(program, offset)
    return three_views(_subject(program, entity)) if entity else None


def views_named(program: Program, name: str) -> Views | None:
    entity = program.entities.named.get(name)
    return three_views(_subject(program, entity)) if entity else None


def _subject(program: Program, entity: Entity) -> Subject:
    def row(member: Member) -> Row:
        owner = member.owner.name
        if isinstance(member, Field):
            is_shared = program.is_shared(member, entity)
            is_both = program.core is Core.DELEGATION and bool(entity.children) and not is_shared
            return Row(
                str(member), owner, is_shared, "those that delegate to it share the prototype's" * is_both
            )
        above, selected = member.overridden(), entity.members.get(member.name, member)
        note = f"overrides that of `{above.owner}`" if above else ""
        return Row(str(member), owner, True, note, None if selected is member else selected.owner.name)

    chain = list(entity.chain())
    rows = [
        row(member)._replace(span=member.decl.name.span)
        for above in chain
        for member in above.declared
        if member.name
    ]
    summary = f"`{header(program, entity)}`, in the {program.core} core. {concreteness(program, entity)}"
    return Subject(entity.name, entity.name, summary, [above.name for above in chain], rows, {})

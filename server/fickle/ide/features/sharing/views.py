"""Solmi's three views of an entity. This module gathers the members, and `support/view_page.py` lays them
out.
"""

from __future__ import annotations

from functools import partial

from ....sharing.cores import Core
from ....sharing.entities import Entity, Field, Member
from ....sharing.occurrences import entity_at
from ....sharing.program import Program
from ...records import MemberRow, ThreeViews
from ...support.view_page import Subject, three_views
from .hover import header, role
from .navigation import meanings_at


def views_at(program: Program, offset: int) -> ThreeViews | None:
    """Give the three views of the entity that is named at the offset, or else of the entity around it."""
    named = [one for one in meanings_at(program, offset) if isinstance(one, Entity)]
    entity = named[0] if named else entity_at(program, offset)
    return three_views(_subject(program, entity)) if entity else None


def views_named(program: Program, name: str) -> ThreeViews | None:
    """Give the three views of the entity of this name, or None if there is none."""
    entity = program.entities.named.get(name)
    return three_views(_subject(program, entity)) if entity else None


def _subject(program: Program, entity: Entity) -> Subject:
    """Gather the members of an entity and its ancestors, with a summary of the entity."""
    name, chain = entity.name, list(entity.chain())
    rows = [_row(program, member, entity) for above in chain for member in above.declared if member.name]
    summary = f"`{header(program, entity)}`, in the {program.core} core. {role(program, entity)}"
    names = [above.name for above in chain]
    return Subject(name=name, tagged_name=name, summary=summary, chain=names, rows=rows, states={})


def _row(program: Program, member: Member, entity: Entity) -> MemberRow:
    """Make the row for a member as `entity` has it: whether it is shared, overrides or is overridden."""
    row = partial(MemberRow, member=str(member), owner=member.owner.name, span=member.decl.name.span)
    if isinstance(member, Field):
        is_shared = program.is_shared(member, entity)
        is_lent = program.core is Core.DELEGATION and entity.children and not is_shared
        return row(
            is_shared=is_shared, note="those that delegate to it share the prototype's" if is_lent else ""
        )
    above, selected = member.overridden(), entity.members.get(member.name, member)
    note = f"overrides that of `{above.owner}`" if above else ""
    return row(is_shared=True, note=note, overridden_by=None if selected is member else selected.owner.name)

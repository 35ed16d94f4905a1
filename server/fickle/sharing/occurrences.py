"""What each name in a `.sharing` file means, and which names must stay the same as each other."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from . import tree as t
from .entities import Entity, Field, Member
from .expectations import OVERRIDDEN, Use
from .program import Program
from .subtyping import field_types
from .tree import Name


class Role(Enum):
    DECLARATION = auto()
    READ = auto()
    WRITE = auto()


class Occurrence(NamedTuple):
    name: Name
    kind: str
    """`entity`, or the kind of a `Use`."""
    role: Role
    within: Entity
    """Whose text holds it. For a top-level statement, the first entity."""
    holder: Name | None = None

    def homes(self) -> list[Entity]:
        """The types in which a member's name is looked up."""
        if self.holder is None:
            return [self.within]
        fields = members_meant(Use(self.holder, "field"), self.within)
        return list(dict.fromkeys(field.type for field in fields if isinstance(field, Field) and field.type))

    def meanings(self, program: Program) -> list[Entity | Member]:
        """Several for an expected member that several descendants supply."""
        if self.role is Role.DECLARATION:
            declared: list[Entity | Member] = [self.within, *self.within.declared]
            return [one for one in declared if one.decl.name is self.name]
        if self.kind == "entity":
            return [found] if (found := program.entities.named.get(self.name.text)) else []
        use = Use(self.name, self.kind)
        if self.holder is None:
            # A half-typed name is taken for a call, though it may be a field's.
            other_kind = self.within.members.get(self.name.text) if self.kind != OVERRIDDEN else None
            return [*members_meant(use, self.within)] or ([other_kind] if other_kind else [])
        return [*dict.fromkeys(member for home in self.homes() if (member := use.member_of(home)))]


def members_meant(use: Use, entity: Entity) -> list[Member]:
    """The entity's member or, if it only expects one, those of the descendants that first have it."""
    found, pending = [], [entity]
    for receiver in pending:
        if member := use.member_of(receiver):
            found.append(member)
        elif use.kind != OVERRIDDEN:
            pending += receiver.children
    return found


def occurrences(program: Program) -> Iterator[Occurrence]:
    for entity in program.entities.written:
        yield from _in_entity(entity)
    if program.first:
        for statement in program.file.main:
            yield from _in_statement(statement, program.first)


def occurrence_at(program: Program, offset: int) -> Occurrence | None:
    entity = entity_at(program, offset)
    near = _in_entity(entity) if entity else occurrences(program)
    return next((one for one in near if one.name.text and one.name.start <= offset <= one.name.end), None)


def entity_at(program: Program, offset: int) -> Entity | None:
    return next((one for one in program.entities.written if one.decl.start <= offset < one.decl.end), None)


def namesakes(program: Program, occurrence: Occurrence) -> list[Occurrence]:
    """All that name the same entity, or the same member in the `family` of types."""
    name, is_entity = occurrence.name.text, occurrence.kind == "entity"
    found = [
        one for one in occurrences(program) if one.name.text == name and (one.kind == "entity") == is_entity
    ]
    if is_entity:
        return [one for one in found if one.meanings(program) == occurrence.meanings(program)]
    related = family(program, occurrence)
    return [one for one in found if not related.isdisjoint(one.homes())]


def family(program: Program, occurrence: Occurrence) -> set[Entity]:
    """The entities that depend on each other to have a member of this name.

    They do along a chain, wherever one is assigned to a field of another's type, and where they are the
    possible types of one expected field.
    """
    name = occurrence.name.text
    ties = [
        (child, one)
        for one in program.entities.written
        if knows(program, one, name)
        for child in one.children
    ]
    ties += [pair for pair in _compared(program) if name in pair[1].members]
    for one in occurrences(program):
        if one.holder and one.name.text == name:
            homes = one.homes()
            ties += [(homes[0], other) for other in homes[1:]]
    neighbours: dict[Entity, list[Entity]] = {}
    for left, right in ties:
        neighbours.setdefault(left, []).append(right)
        neighbours.setdefault(right, []).append(left)
    pending = occurrence.homes()
    reached = set(pending)
    for entity in pending:
        new = set(neighbours.get(entity, ())) - reached
        reached |= new
        pending += new
    return reached


def knows(program: Program, entity: Entity, name: str) -> bool:
    """Whether it has or expects a member of that name."""
    return name in entity.members or any(one.use.name.text == name for one in program.expected[entity])


def _compared(program: Program) -> list[tuple[Entity, Entity]]:
    pairs, seen = list(program.fitted), set(program.fitted)
    for given, wanted in pairs:
        new = {pair for _, pair in field_types(given, wanted)} - seen
        seen |= new
        pairs += new
    return pairs


def _in_entity(entity: Entity) -> Iterator[Occurrence]:
    yield Occurrence(entity.decl.name, "entity", Role.DECLARATION, entity)
    if entity.decl.parent:
        yield Occurrence(entity.decl.parent, "entity", Role.READ, entity)
    for member in entity.declared:
        if isinstance(member, Field):
            yield Occurrence(member.decl.type, "entity", Role.READ, entity)
        yield Occurrence(member.decl.name, member.kind, Role.DECLARATION, entity)
        for statement in () if isinstance(member, Field) else member.decl.statements:
            yield from _in_statement(statement, entity)


def _in_statement(statement: t.Statement, entity: Entity) -> Iterator[Occurrence]:
    if isinstance(statement, t.OverriddenCall):
        yield Occurrence(statement.name, OVERRIDDEN, Role.READ, entity)
    elif isinstance(statement, t.Call):
        yield from _in_path(statement.path, "method", Role.READ, entity)
    elif isinstance(statement, t.Assign):
        yield from _in_path(statement.target, "field", Role.WRITE, entity)
        if isinstance(statement.value, t.Path):
            yield from _in_path(statement.value, "field", Role.READ, entity)
        elif isinstance(statement.value, t.Create):
            yield Occurrence(statement.value.entity, "entity", Role.READ, entity)


def _in_path(path: t.Path, kind: str, role: Role, entity: Entity) -> Iterator[Occurrence]:
    if path.holder:
        yield Occurrence(path.holder, "field", Role.READ, entity)
    yield Occurrence(path.name, kind, role, entity, path.holder)

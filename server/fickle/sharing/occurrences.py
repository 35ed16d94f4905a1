"""What each name in a `.sharing` file means, and which names must be renamed together.

Types are structural, so members of unrelated entities can depend on having one name. With `class A { m() { }
}` and `class B { m() { } }`, assigning a `new A` to a field of the type `B` ties the two methods `m`
together.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple, TypeVar, assert_never

from . import tree as t
from .entities import Entity, Field, Member
from .expectations import OVERRIDDEN, Use
from .program import Program
from .subtyping import Pair, field_types
from .tree import Name

_T = TypeVar("_T")


class Role(Enum):
    """What an occurrence does with the thing that it names.

    A call, or a mention of an entity, is a `READ`.
    """

    DECLARATION = auto()
    READ = auto()
    WRITE = auto()


class Occurrence(NamedTuple):
    """One place at which the name of an entity or a member is written."""

    name: Name
    kind: str
    """What is named: `entity`, `field`, `method` or `OVERRIDDEN`."""
    role: Role
    within: Entity
    """The entity whose text holds the name. For a top-level statement it is the first entity."""
    holder: Name | None = None
    """The `a` of `a.b`, if the name is the `b`."""

    def lookup_entities(self) -> list[Entity]:
        """List the entities in which a member's name is looked up.

        There can be several if the holder is an expected field, which descendants declare with different
        types.
        """
        if self.holder is None:
            return [self.within]
        fields = members_meant(Use(self.holder, "field"), self.within)
        return list(dict.fromkeys(field.type for field in fields if isinstance(field, Field) and field.type))

    def meanings(self, program: Program) -> list[Entity | Member]:
        """List the entities or members that the name may mean.

        There are several for an expected member that several descendants supply, and none for an unknown
        name.
        """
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
        return [*dict.fromkeys(member for home in self.lookup_entities() if (member := use.member_of(home)))]


def members_meant(use: Use, entity: Entity) -> list[Member]:
    """Give the entity's member for a use or, if it lacks one, those of its nearest descendants."""
    found, pending = [], [entity]
    for receiver in pending:
        if member := use.member_of(receiver):
            found.append(member)
        elif use.kind != OVERRIDDEN:
            pending += receiver.children
    return found


def occurrences(program: Program) -> Iterator[Occurrence]:
    """Yield every name of an entity or member in the file, with the top-level statements' last."""
    for entity in program.entities.written:
        yield from _in_entity(entity)
    if program.first:
        for statement in program.file.main:
            yield from _in_statement(statement, program.first)


def occurrence_at(program: Program, offset: int) -> Occurrence | None:
    """Find the name that touches a byte offset of the file, if one does."""
    entity = entity_at(program, offset)
    near = _in_entity(entity) if entity else occurrences(program)
    return next((one for one in near if one.name.text and one.name.start <= offset <= one.name.end), None)


def entity_at(program: Program, offset: int) -> Entity | None:
    """Find the entity whose declaration holds a byte offset of the file, if one does."""
    return next((one for one in program.entities.written if one.decl.start <= offset < one.decl.end), None)


def namesakes(program: Program, occurrence: Occurrence) -> list[Occurrence]:
    """List the occurrences that must keep the same name as this one, which is among them.

    They name the same entity, or a member of that name in any entity of the occurrence's `tied_entities`.
    """
    name, is_entity = occurrence.name.text, occurrence.kind == "entity"
    spelt_alike = [one for one in occurrences(program) if one.name.text == name]
    found = [one for one in spelt_alike if (one.kind == "entity") == is_entity]
    if is_entity:
        return [one for one in found if one.meanings(program) == occurrence.meanings(program)]
    related = tied_entities(program, occurrence)
    return [one for one in found if not related.isdisjoint(one.lookup_entities())]


def tied_entities(program: Program, occurrence: Occurrence) -> set[Entity]:
    """Give the entities that depend on each other to have a member with the occurrence's name.

    Two are tied if one inherits or expects the member from the other, if an assignment compares their types,
    or if both are possible types of one expected field through which the member is used.
    """
    name = occurrence.name.text
    parents = [one for one in program.entities.written if has_or_expects(program, one, name)]
    ties = [(child, parent) for parent in parents for child in parent.children]
    ties += [(given, wanted) for given, wanted in _compared_types(program) if name in wanted.members]
    for one in occurrences(program):
        if one.holder and one.name.text == name:
            ties += pairwise(one.lookup_entities())
    neighbours: defaultdict[Entity, list[Entity]] = defaultdict(list)
    for left, right in ties:
        neighbours[left].append(right)
        neighbours[right].append(left)
    return _reachable(occurrence.lookup_entities(), neighbours.__getitem__)


def has_or_expects(program: Program, entity: Entity, name: str) -> bool:
    """Whether an entity has or expects a member of this name."""
    return name in entity.members or any(one.use.name.text == name for one in program.expected[entity])


def _compared_types(program: Program) -> set[Pair]:
    """Give the pairs of types that the assignments compare, including those of their fields at any depth."""
    return _reachable(program.fitted, lambda pair: [inner for _, inner in field_types(*pair)])


def _reachable(starts: Iterable[_T], successors: Callable[[_T], Iterable[_T]]) -> set[_T]:
    """Give `starts` together with all that can be reached from them by way of `successors`."""
    pending = list(starts)
    reached = set(pending)
    for one in pending:
        new = set(successors(one)) - reached
        reached |= new
        pending += new
    return reached


def _in_entity(entity: Entity) -> Iterator[Occurrence]:
    """Yield the names in an entity's header, members and statements."""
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
    """Yield the names in a statement that stands in `entity`."""
    if isinstance(statement, t.OverriddenCall):
        yield Occurrence(statement.name, OVERRIDDEN, Role.READ, entity)
    elif isinstance(statement, t.MethodCall):
        yield from _in_path(statement.path, "method", Role.READ, entity)
    elif isinstance(statement, t.Assign):
        yield from _in_path(statement.target, "field", Role.WRITE, entity)
        if isinstance(statement.value, t.Path):
            yield from _in_path(statement.value, "field", Role.READ, entity)
        elif isinstance(statement.value, t.Create):
            yield Occurrence(statement.value.entity, "entity", Role.READ, entity)
        elif statement.value is not None and not isinstance(statement.value, t.Receiver):
            assert_never(statement.value)
    else:
        assert_never(statement)


def _in_path(path: t.Path, kind: str, role: Role, entity: Entity) -> Iterator[Occurrence]:
    """Yield the names in a path: its holder as a field that is read, and its last with `kind` and `role`."""
    if path.holder:
        yield Occurrence(path.holder, "field", Role.READ, entity)
    yield Occurrence(path.name, kind, role, entity, holder=path.holder)

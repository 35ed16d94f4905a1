"""The entities that a file declares, with their members, and the errors in those declarations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ..check.model.remedies import Respell
from ..source.codes import Code
from ..source.diagnostic import Diagnostic, Related
from ..source.wording import closest, did_you_mean
from . import tree as t
from .file import SharingFile
from .tree import Name


@dataclass(slots=True, eq=False, repr=False)
class Field:
    owner: Entity
    decl: t.FieldDecl
    name: str
    type: Entity | None
    """The field's type. It is None if an error that has been reported leaves it unknown."""

    kind = "field"

    def __str__(self) -> str:
        return f"{self.decl.type.text} {self.name}"


@dataclass(slots=True, eq=False, repr=False)
class Method:
    owner: Entity
    decl: t.MethodDecl
    name: str

    kind = "method"

    def __str__(self) -> str:
        return f"{self.name}()"

    def overridden(self) -> Method | None:
        """Give the inherited method that this one redefines, if there is one."""
        return self.owner.parent.method(self.name) if self.owner.parent else None


Member = Field | Method


@dataclass(slots=True, eq=False, repr=False)
class Entity:
    """A class or a prototype."""

    decl: t.EntityDecl
    name: str
    parent: Entity | None = None
    children: list[Entity] = field(default_factory=list)
    declared: list[Member] = field(default_factory=list)
    """Its own members as they are written, including those that clash with another."""
    members: dict[str, Member] = field(default_factory=dict)
    """Its own and inherited members by name, the inherited first. They make up its type."""
    is_doubtful: bool = False
    """Whether an error that has been reported may hide members of it."""
    subtree: range = range(0)
    """The numbers that a depth-first walk gives to it and its descendants. Its own is the first."""

    def __str__(self) -> str:
        return self.name

    def field(self, name: str) -> Field | None:
        member = self.members.get(name)
        return member if isinstance(member, Field) else None

    def method(self, name: str) -> Method | None:
        member = self.members.get(name)
        return member if isinstance(member, Method) else None

    def fields(self) -> list[Field]:
        """List all its fields, the inherited first."""
        return [member for member in self.members.values() if isinstance(member, Field)]

    def own_fields(self) -> list[Field]:
        """List the fields that it declares itself, leaving out those that clash with another member."""
        return [one for one in self.declared if isinstance(one, Field) and self.members.get(one.name) is one]

    def own_methods(self) -> dict[str, Method]:
        """Give the methods that it declares itself by name, leaving out those that clash."""
        methods = [one for one in self.declared if isinstance(one, Method)]
        return {method.name: method for method in methods if self.members.get(method.name) is method}

    def chain(self) -> Iterator[Entity]:
        """Yield the entity itself, and then its ancestors from the nearest up."""
        entity: Entity | None = self
        while entity:
            yield entity
            entity = entity.parent

    def descendants(self) -> list[Entity]:
        """List the entities below it, each after its parent."""
        found = list(self.children)
        for entity in found:
            found += entity.children
        return found

    def statements(self) -> list[t.Statement]:
        """List the statements of all the methods that it declares."""
        methods = [member for member in self.declared if isinstance(member, Method)]
        return [statement for method in methods for statement in method.decl.statements]


class Entities:
    """All the entities of a file, linked to their parents and given their members. The paper calls this ε."""

    def __init__(self, file: SharingFile) -> None:
        self.file = file
        self.errors: list[Diagnostic] = []
        self.written = [Entity(decl, decl.name.text, is_doubtful=decl.is_broken) for decl in file.entities]
        """Every entity in source order, including any whose name is missing or repeated."""
        self.named: dict[str, Entity] = {}
        self._has_nameless = not all(entity.name for entity in self.written)
        for entity in self.written:
            first = self.named.setdefault(entity.name, entity) if entity.name else entity
            if first is not entity:
                first.is_doubtful = True
                self._report_duplicate(entity.decl.name, f"`{entity}` is declared twice", first.decl.name)
        for entity in self.written:
            entity.parent = self.resolve(entity.decl.parent, self.errors) if entity.decl.parent else None
            entity.is_doubtful |= entity.decl.parent is not None and entity.parent is None
        self._cut_cycles()
        for entity in self.written:
            if entity.parent:
                entity.parent.children.append(entity)
        tops = [entity for entity in self.written if entity.parent is None]
        self.top_down = [entity for top in tops for entity in (top, *top.descendants())]
        """Every entity, each after its parent."""
        self._number_subtrees(tops)
        for entity in self.top_down:
            self._declare_members(entity)

    def statements(self) -> list[t.Statement]:
        """List every statement of the file, the top-level ones last."""
        return [*[one for entity in self.written for one in entity.statements()], *self.file.main]

    def resolve(self, name: Name, errors: list[Diagnostic], is_guessed: bool = False) -> Entity | None:
        """Find the entity of a name. If there is none, add an error to `errors`.

        No error is added if the name `is_guessed`, or if an entity has lost its name to a syntax error.
        """
        found = self.named.get(name.text)
        if found is None and name.text and not (is_guessed or self._has_nameless):
            message = f"there is no entity `{name.text}` in this file"
            errors.append(misspelt(Code.UNKNOWN_CLASS, name, message, closest(name.text, self.named)))
        return found

    def _number_subtrees(self, tops: list[Entity]) -> None:
        """Set each entity's `subtree`, given the entities that have no parent."""
        sizes: dict[Entity, int] = {}
        for entity in reversed(self.top_down):
            sizes[entity] = 1 + sum(sizes[child] for child in entity.children)
        for siblings, parent in [(tops, None), *[(one.children, one) for one in self.top_down]]:
            start = parent.subtree.start + 1 if parent else 0
            for entity in siblings:
                entity.subtree = range(start, start := start + sizes[entity])

    def _cut_cycles(self) -> None:
        """Find every cycle of parents and cut it, so that each chain ends."""
        reached_from: dict[Entity, Entity] = {}
        for start in self.written:
            for entity in start.chain():
                if entity in reached_from:
                    if reached_from[entity] is start:
                        self._cut_cycle(entity)
                    break
                reached_from[entity] = start

    def _cut_cycle(self, entity: Entity) -> None:
        """Report each entity on the cycle through `entity`, and take its parent away."""
        while entity.parent:
            parent, entity.parent, entity.is_doubtful = entity.parent, None, True
            through = "" if parent is entity else f", through `{parent}`"
            message = f"`{entity}` is its own ancestor{through}"
            self.errors.append(Diagnostic(Code.CYCLIC_INHERITANCE, entity.decl.name, message))
            entity = parent

    def _declare_members(self, entity: Entity) -> None:
        """Give an entity its parent's members and then its own, and report those that clash."""
        if entity.parent:
            entity.members = dict(entity.parent.members)
            entity.is_doubtful |= entity.parent.is_doubtful
        for decl in entity.decl.members:
            member: Member
            if isinstance(decl, t.FieldDecl):
                declared_type = self.resolve(decl.type, self.errors, entity.decl.is_broken)
                member = Field(entity, decl, decl.name.text, declared_type)
            else:
                member = Method(entity, decl, decl.name.text)
            entity.declared.append(member)
            other = entity.members.get(member.name)
            if other is None or (other.owner is not entity and other.kind == member.kind == "method"):
                if member.name:
                    entity.members[member.name] = member
            elif not entity.decl.is_broken:
                self._report_clash(member, other)

    def _report_clash(self, member: Member, other: Member) -> None:
        """Report a member whose name `other` has already, and forget what the two disagree on."""
        # A use of the name may mean either member, so it must not be held to the first one's kind or type.
        member.owner.is_doubtful |= member.kind != other.kind
        if isinstance(other, Field) and not (isinstance(member, Field) and member.type is other.type):
            member.owner.members[other.name] = replace(other, type=None)
        if other.owner is member.owner:
            message = f"`{member.owner}` already has a {other.kind} `{member.name}`"
            self._report_duplicate(member.decl.name, message, other.decl.name)
        else:
            message = f"`{member.owner}` already has the {other.kind} `{member.name}` of `{other.owner}`"
            note = "Only a method may be redefined, and only as a method."
            self._report_duplicate(member.decl.name, message, other.decl.name, note)

    def _report_duplicate(self, name: Name, message: str, first: Name, *notes: str) -> None:
        """Report that `name` repeats the declaration at `first`."""
        earlier = (Related(first, "first declared here"),)
        error = Diagnostic(Code.DUPLICATE_DECLARATION, name, message, related=earlier, notes=notes)
        self.errors.append(error)


def null_fields(fields: Iterable[Field]) -> dict[str, Any]:
    """Give the fields of a new object or prototype by name, each holding `null`."""
    return dict.fromkeys([one.name for one in fields])


def misspelt(code: Code, name: Name, message: str, meant: str | None, otherwise: str = "") -> Diagnostic:
    """Make the error for an unknown name, suggesting `meant` or, if that is None, noting `otherwise`."""
    note = did_you_mean(name.span.text, meant) if meant else otherwise
    remedy = Respell(meant) if meant else None
    return Diagnostic(code, name, message, notes=(note,) if note else (), remedy=remedy)

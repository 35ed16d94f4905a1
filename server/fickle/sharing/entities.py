"""Entities and their members: what a file declares, and the mistakes in the declarations."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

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
    """None if an error that has been reported leaves it open."""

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
    """Its own members as written, clashing ones too."""
    members: dict[str, Member] = field(default_factory=dict)
    """Its type: own and inherited, the inherited first."""
    is_doubtful: bool = False
    """An error that has been reported may hide members of it."""
    subtree: range = range(0)
    """Its number in a depth-first walk, and those of its descendants."""

    def __str__(self) -> str:
        return self.name

    def field(self, name: str) -> Field | None:
        member = self.members.get(name)
        return member if isinstance(member, Field) else None

    def method(self, name: str) -> Method | None:
        member = self.members.get(name)
        return member if isinstance(member, Method) else None

    def fields(self) -> list[Field]:
        return [member for member in self.members.values() if isinstance(member, Field)]

    def own_fields(self) -> list[Field]:
        return [one for one in self.declared if isinstance(one, Field) and self.members.get(one.name) is one]

    def chain(self) -> Iterator[Entity]:
        """Itself first."""
        entity: Entity | None = self
        while entity:
            yield entity
            entity = entity.parent

    def descendants(self) -> list[Entity]:
        """Not itself; each after its parent."""
        found = list(self.children)
        for entity in found:
            found += entity.children
        return found

    def statements(self) -> list[t.Statement]:
        """Of its own methods."""
        return [
            one for member in self.declared if isinstance(member, Method) for one in member.decl.statements
        ]


class Entities:
    """The paper's environment ε."""

    def __init__(self, file: SharingFile) -> None:
        self.file = file
        self.errors: list[Diagnostic] = []
        self.written = [Entity(decl, decl.name.text, is_doubtful=decl.is_broken) for decl in file.entities]
        self.named: dict[str, Entity] = {}
        self._has_nameless = not all(entity.name for entity in self.written)
        for entity in self.written:
            first = self.named.setdefault(entity.name, entity) if entity.name else entity
            if first is not entity:
                first.is_doubtful = True
                self._duplicate(entity.decl.name, f"`{entity}` is declared twice", first.decl.name)
        for entity in self.written:
            entity.parent = self.resolve(entity.decl.parent, self.errors) if entity.decl.parent else None
            entity.is_doubtful |= entity.decl.parent is not None and entity.parent is None
        self._cut_cycles()
        for entity in self.written:
            if entity.parent:
                entity.parent.children.append(entity)
        tops = [entity for entity in self.written if entity.parent is None]
        self.top_down = [entity for top in tops for entity in (top, *top.descendants())]
        self._number(tops)
        for entity in self.top_down:
            self._declare_members(entity)

    def statements(self) -> list[t.Statement]:
        """All in the file, the top-level ones last."""
        return [*[one for entity in self.written for one in entity.statements()], *self.file.main]

    def resolve(self, name: Name, errors: list[Diagnostic], is_guessed: bool = False) -> Entity | None:
        """Reports a name that no entity has."""
        found = self.named.get(name.text)
        if found is None and name.text and not (is_guessed or self._has_nameless):
            message = f"there is no entity `{name.text}` in this file"
            errors.append(misspelt(Code.UNKNOWN_CLASS, name, message, closest(name.text, self.named)))
        return found

    def _number(self, tops: list[Entity]) -> None:
        sizes: dict[Entity, int] = {}
        for entity in reversed(self.top_down):
            sizes[entity] = 1 + sum(sizes[child] for child in entity.children)
        for siblings, parent in [(tops, None), *[(one.children, one) for one in self.top_down]]:
            start = parent.subtree.start + 1 if parent else 0
            for entity in siblings:
                entity.subtree = range(start, start := start + sizes[entity])

    def _cut_cycles(self) -> None:
        reached_from: dict[Entity, Entity] = {}
        for start in self.written:
            for entity in start.chain():
                if entity in reached_from:
                    if reached_from[entity] is start:
                        self._cut_cycle(entity)
                    break
                reached_from[entity] = start

    def _cut_cycle(self, entity: Entity) -> None:
        while entity.parent:
            parent, entity.parent, entity.is_doubtful = entity.parent, None, True
            through = "" if parent is entity else f", through `{parent}`"
            message = f"`{entity}` is its own ancestor{through}"
            self.errors.append(Diagnostic(Code.CYCLIC_INHERITANCE, entity.decl.name, message))
            entity = parent

    def _declare_members(self, entity: Entity) -> None:
        if entity.parent:
            entity.members = dict(entity.parent.members)
            entity.is_doubtful |= entity.parent.is_doubtful
        for decl in entity.decl.members:
            member: Member
            if isinstance(decl, t.FieldDecl):
                member = Field(
                    entity, decl, decl.name.text, self.resolve(decl.type, self.errors, entity.decl.is_broken)
                )
            else:
                member = Method(entity, decl, decl.name.text)
            entity.declared.append(member)
            other = entity.members.get(member.name)
            if other is None or (other.owner is not entity and other.kind == member.kind == "method"):
                if member.name:
                    entity.members[member.name] = member
            elif not entity.decl.is_broken:
                self._clash(member, other)

    def _clash(self, member: Member, other: Member) -> None:
        # Uses may mean either one.
        member.owner.is_doubtful |= member.kind != other.kind
        if isinstance(other, Field) and not (isinstance(member, Field) and member.type is other.type):
            member.owner.members[other.name] = replace(other, type=None)
        if other.owner is member.owner:
            message = f"`{member.owner}` already has a {other.kind} `{member.name}`"
            self._duplicate(member.decl.name, message, other.decl.name)
        else:
            message = f"`{member.owner}` already has the {other.kind} `{member.name}` of `{other.owner}`"
            note = "Only a method may be redefined, and only as a method."
            self._duplicate(member.decl.name, message, other.decl.name, note)

    def _duplicate(self, name: Name, message: str, first: Name, *notes: str) -> None:
        related = (Related(first, "first declared here"),)
        self.errors.append(Diagnostic(Code.DUPLICATE_DECLARATION, name, message, "", related, notes))


def misspelt(code: Code, name: Name, message: str, meant: str | None, otherwise: str = "") -> Diagnostic:
    note = did_you_mean(name.span.text, meant) if meant else otherwise
    remedy = Respell(meant) if meant else None
    return Diagnostic(code, name, message, notes=(note,) if note else (), remedy=remedy)

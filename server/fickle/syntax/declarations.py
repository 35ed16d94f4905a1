"""Syntax trees of classes and their members.

A declaration is an `Anchor`: the nodes in it count from its `base`. When an edit moves a declaration
without changing its text, the same object is kept and only its `offset` and `owner` change.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import field

from ..source.diagnostic import Diagnostic
from ..source.place import Anchor, Place, Source
from .nodes import Annotation, Block, Declarator, Name, Node, Parameter, Promise, TypeName, node, walk

ANY_NAME = ""
"""Among a class's skipped names: a member has lost its name, so it may be any that is missing."""


@node
class Decl:
    owner: Anchor
    offset: int
    """From the owner's base."""
    text: bytes
    errors: list[Diagnostic] = field(default_factory=list, kw_only=True)
    """Syntax errors and exceeded limits in this declaration, not counting those in its members."""
    broken_at: int | None = field(default=None, kw_only=True)
    """From this offset on the tree is partly guessed, so the checker reports nothing there."""

    @property
    def source(self) -> Source:
        return self.owner.source

    @property
    def base(self) -> int:
        return self.owner.base + self.offset

    def place(self, part: Node) -> Place:
        return Place(self, part.start, part.end)

    def parts(self) -> list[Node]:
        """The nodes that count from this declaration, in source order."""
        raise NotImplementedError

    def nodes(self) -> list[Node]:
        """Its parts and everything inside them."""
        return [one for part in self.parts() for one in walk(part)]


@node
class FieldDecl(Decl):
    modifiers: list[Name]
    type: TypeName
    declarators: list[Declarator]

    def parts(self) -> list[Node]:
        return [self.type, *self.declarators]


@node
class MethodDecl(Decl):
    """A method, or with no `result` a constructor."""

    modifiers: list[Name]
    result: TypeName | None
    name: Name
    parameters: list[Parameter]
    parameters_end: int
    """Just after the `)`."""
    annotation: Annotation | None
    throws: list[Name]
    body: Block | None
    promise: Promise | None = None

    def parts(self) -> list[Node]:
        tail = (self.annotation, self.promise, *self.throws, self.body)
        return [part for part in (self.result, self.name, *self.parameters, *tail) if part]


@node
class StateDecl(Decl):
    """A StateJ state block, the owner of its methods."""

    name: Name
    attributes: list[Parameter]
    methods: list[MethodDecl]

    def parts(self) -> list[Node]:
        return [self.name, *self.attributes]


Member = FieldDecl | MethodDecl | StateDecl


@node
class MainDecl(Decl):
    """A file's top-level statements, from the first to the last, with any classes in between."""

    body: Block
    ends_in_expression: bool
    """The file ends neither in `;` nor in `}`, so a run prints the last value."""

    def parts(self) -> list[Node]:
        return list(self.body.statements)


@node
class ClassDecl(Decl):
    modifiers: list[Name]
    kind: str | None
    """`root`, `state` or None."""
    name: Name
    superclass: Name | None
    body_start: int
    """Where the `{` stands."""
    contents: list[Member] | Callable[[ClassDecl], list[Member]]
    """The members, or how to build them: most classes of a large project are never looked into."""
    _skipped_names: frozenset[str] = field(default=frozenset(), init=False)
    _syntax_errors: list[Diagnostic] | None = field(default=None, init=False)

    @property
    def skipped_names(self) -> frozenset[str]:
        """Names in text that recovery skipped. They may be members, so their absence is no error."""
        self.contents = self.members  # They are found when the members are built.
        return self._skipped_names

    @skipped_names.setter
    def skipped_names(self, names: frozenset[str]) -> None:
        self._skipped_names = names

    def syntax_errors(self) -> list[Diagnostic]:
        """Its own and its members'."""
        if self._syntax_errors is None:
            inside = [error for member in self.declarations() for error in member.errors]
            self._syntax_errors = [*self.errors, *inside]
        return self._syntax_errors

    @property
    def members(self) -> list[Member]:
        if not isinstance(self.contents, list):
            self.contents = self.contents(self)
        return self.contents

    def parts(self) -> list[Node]:
        return [self.name, self.superclass] if self.superclass else [self.name]

    def declarations(self) -> list[Member]:
        """The members, and after each state block its methods."""
        found: list[Member] = []
        for member in self.members:
            found.append(member)
            if isinstance(member, StateDecl):
                found += member.methods
        return found

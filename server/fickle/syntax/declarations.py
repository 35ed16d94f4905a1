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
"""Stands among a class's skipped names when a member has lost its name, and so could be any member that the
class seems to lack.
"""


@node
class Decl:
    """A declaration: a class, a member, a state block, or a file's top-level statements."""

    owner: Anchor
    offset: int
    """Where the declaration starts, counted from its owner's base."""
    text: bytes
    errors: list[Diagnostic] = field(default_factory=list, kw_only=True)
    """The syntax errors and exceeded limits in this declaration, apart from those in its members."""
    broken_at: int | None = field(default=None, kw_only=True)
    """The offset from which recovery guessed the tree, or None if nothing is guessed. The checker reports
    nothing that reaches past it.
    """

    @property
    def source(self) -> Source:
        return self.owner.source

    @property
    def base(self) -> int:
        """Where the declaration starts in its file."""
        return self.owner.base + self.offset

    def place(self, part: Node) -> Place:
        """Give the place of one of this declaration's nodes."""
        return Place(self, part.start, part.end)

    def parts(self) -> list[Node]:
        """Give the outermost nodes that belong to this declaration and not to its members, in
        source order.
        """
        raise NotImplementedError

    def nodes(self) -> list[Node]:
        """Give the declaration's parts and all the nodes inside them, each before its children."""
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
    """A method, or a constructor if it has no `result`."""

    modifiers: list[Name]
    result: TypeName | None
    name: Name
    parameters: list[Parameter]
    parameters_end: int
    """The offset just after the `)` of the parameters."""
    annotation: Annotation | None = None
    throws: list[Name] = field(default_factory=list)
    body: Block | None = None
    promises: list[Promise] = field(default_factory=list)

    def parts(self) -> list[Node]:
        tail = (self.annotation, *self.promises, *self.throws, self.body)
        return [part for part in (self.result, self.name, *self.parameters, *tail) if part]


@node
class StateDecl(Decl):
    """A StateJ state block. It is the owner of its methods."""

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
    """Whether the file ends in neither `;` nor `}`. If so, a run prints the last value."""

    def parts(self) -> list[Node]:
        return list(self.body.statements)


@node
class ClassDecl(Decl):
    modifiers: list[Name]
    kind: str | None
    """The word `root` or `state`, or None for an ordinary class."""
    name: Name
    superclass: Name | None
    body_start: int
    """The offset of the body's `{`."""
    contents: list[Member] | Callable[[ClassDecl], list[Member]]
    """The members, or until they are first needed a function that builds them. Most classes of a large
    project are never looked into.
    """
    _skipped_names: frozenset[str] = field(default=frozenset(), init=False)
    _syntax_errors: list[Diagnostic] | None = field(default=None, init=False)

    @property
    def skipped_names(self) -> frozenset[str]:
        """The names in the text that recovery skipped. Each may be a member, so the checker does not report
        it as missing.
        """
        self.contents = self.members  # Building the members finds the names.
        return self._skipped_names

    @skipped_names.setter
    def skipped_names(self, names: frozenset[str]) -> None:
        self._skipped_names = names

    def syntax_errors(self) -> list[Diagnostic]:
        """Give the syntax errors of the class and of all its members."""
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
        """Give the members in source order, with each state block followed by its methods."""
        found: list[Member] = []
        for member in self.members:
            found.append(member)
            if isinstance(member, StateDecl):
                found += member.methods
        return found

"""Syntax trees of `.sharing` files. A node moves with its piece, so an edit above it costs it nothing."""

from __future__ import annotations

from dataclasses import field

from ..source.place import Anchor, Place, Span
from ..syntax.nodes import node


@node
class Node:
    """A piece of syntax, whose place is kept relative to `anchor`, the piece of the file that holds it."""

    anchor: Anchor
    low: int
    high: int
    """`low` and `high` count bytes from the anchor, while `start` and `end` count from the file's start."""

    @property
    def start(self) -> int:
        return self.anchor.base + self.low

    @property
    def end(self) -> int:
        return self.anchor.base + self.high

    @property
    def span(self) -> Span:
        return Place(self.anchor, self.low, self.high).span


@node
class Name(Node):
    text: str
    """The identifier or keyword in NFC. It is empty where recovery from an error made the name up."""


@node
class Path(Node):
    """A member of the receiver, `name`, or a member of the object in one of its fields, `holder.name`."""

    holder: Name | None
    name: Name

    @property
    def first(self) -> Name:
        """The name with which the path begins, which is a member of the receiver."""
        return self.holder or self.name

    def __str__(self) -> str:
        return f"{self.holder.text}.{self.name.text}" if self.holder else self.name.text


@node
class Create(Node):
    """The value `new T` or `clone T`."""

    entity: Name


@node
class Receiver(Node):
    """The value `this` or `self`."""


Value = Create | Receiver | Path
"""Every kind of right side that an assignment can have. A walk names each, and ends in `assert_never`."""


@node
class _Statement(Node):
    is_guessed: bool = field(default=False, kw_only=True)
    """Whether the statement is near a syntax error, so that no other error is reported in it."""


@node
class Assign(_Statement):
    target: Path
    value: Value | None
    """The right side. It is None where `null` is written, which is a syntax error."""


@node
class MethodCall(_Statement):
    """The statement `m()` or `a.m()`."""

    path: Path


@node
class OverriddenCall(_Statement):
    """The statement `super.m()`, `delegated m()` or `embedded m()`."""

    keyword: Name
    dot: Node | None
    name: Name

    @property
    def callee(self) -> str:
        """The call's text without its parentheses, such as `super.m` or `delegated m`."""
        return f"{self.keyword.text}{'.' if self.dot else ' '}{self.name.text}"


Statement = Assign | MethodCall | OverriddenCall
"""Every kind of statement. A walk names each, and ends in `assert_never`."""


@node
class FieldDecl(Node):
    marker: Name | None
    """The keyword `static` or `shared`, if the field has one."""
    type: Name
    name: Name


@node
class MethodDecl(Node):
    name: Name
    body: Node
    statements: list[Statement]


@node
class EntityDecl(Node):
    head: Name
    """The keyword `class` or `object`."""
    name: Name
    parent: Name | None
    body: Node
    members: list[FieldDecl | MethodDecl]
    is_broken: bool
    """Whether a syntax error may hide some of its members."""

    def outline(self) -> list[Node | None]:
        """List its nodes outside the statements, with None for each optional part that is absent."""
        nodes: list[Node | None] = [self, self.head, self.name, self.parent, self.body]
        for one in self.members:
            nodes += [one, one.name, *([one.marker, one.type] if isinstance(one, FieldDecl) else [one.body])]
        return nodes

    def signature(self) -> object:
        """Give a value that is equal for two declarations if other entities cannot tell them apart."""
        return self.is_broken, [one.text if isinstance(one, Name) else type(one) for one in self.outline()]

    def take_places_from(self, edited: EntityDecl) -> None:
        """Take over the places and statements of an edited declaration that has the same signature.

        The nodes of the outline keep their identity, so whatever refers to them stays valid.
        """
        for old, new in zip(self.outline(), edited.outline(), strict=True):
            if old and new:
                old.anchor, old.low, old.high = new.anchor, new.low, new.high
            if isinstance(old, MethodDecl) and isinstance(new, MethodDecl):
                old.statements = new.statements

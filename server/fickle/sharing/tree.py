"""Syntax trees of `.sharing` files. A node moves with its piece, so an edit above it costs it nothing."""

from __future__ import annotations

from dataclasses import field

from ..source.place import Anchor, Place, Span
from ..syntax.nodes import node


@node
class Node:
    anchor: Anchor
    low: int
    high: int
    """Both count from the anchor, while `start` and `end` count from the start of the file."""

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
    """In NFC. Empty where recovery made it up."""


@node
class Path(Node):
    """`name` or `holder.name`"""

    holder: Name | None
    name: Name

    @property
    def first(self) -> Name:
        """The member of the receiver."""
        return self.holder or self.name


@node
class Create(Node):
    entity: Name


@node
class Receiver(Node):
    pass


@node
class Statement(Node):
    is_guessed: bool = field(default=False, kw_only=True)
    """It is near a syntax error, so nothing is held against it."""


@node
class Assign(Statement):
    target: Path
    value: Create | Receiver | Path | None
    """None for `null`, which is a syntax error."""


@node
class Call(Statement):
    path: Path


@node
class OverriddenCall(Statement):
    keyword: Name
    dot: Node | None
    name: Name


@node
class FieldDecl(Node):
    marker: Name | None
    """`static` or `shared`"""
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
    name: Name
    parent: Name | None
    body: Node
    members: list[FieldDecl | MethodDecl]
    is_broken: bool
    """A syntax error may hide some of its members."""

    def outline(self) -> list[Node | None]:
        """Its nodes outside the statements, with None for each part that is left out."""
        nodes: list[Node | None] = [self, self.head, self.name, self.parent, self.body]
        for one in self.members:
            nodes += [one, one.name, *([one.marker, one.type] if isinstance(one, FieldDecl) else [one.body])]
        return nodes

    def signature(self) -> object:
        """All that other entities can see of it."""
        return self.is_broken, [one.text if isinstance(one, Name) else type(one) for one in self.outline()]

    def become(self, edited: EntityDecl) -> None:
        """Take the places and statements of one with the same signature, so what refers to this holds."""
        for old, new in zip(self.outline(), edited.outline(), strict=True):
            if old and new:
                old.anchor, old.low, old.high = new.anchor, new.low, new.high
            if isinstance(old, MethodDecl) and isinstance(new, MethodDecl):
                old.statements = new.statements

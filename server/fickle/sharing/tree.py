"""Syntax trees of `.sharing` files. Offsets count from the start of the file."""

from __future__ import annotations

from dataclasses import field

from ..syntax.nodes import Name, Node, node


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

"""Finds the statement around a node, and puts text before or around it."""

from __future__ import annotations

from typing import NamedTuple, assert_never

from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import Decl, MainDecl
from ....syntax.tokens import scan
from ...records import Edit
from .members import margin


class Statement(NamedTuple):
    """A statement of a block, or a branch or a loop's body."""

    decl: Decl
    node: n.Node
    is_in_block: bool
    """Whether another can be put before it. A branch or a body without braces has no room for another."""

    @property
    def span(self) -> Span:
        """Its place in the file, with the `;` that follows it."""
        source, start, end = self.decl.place(self.node).span
        following = next((one for one in scan(source.text.data, end) if not one.is_comment), None)
        return Span(source, start, following.end if following and following.text == ";" else end)

    def surround(self, before: str, after: str, stop: int | None = None) -> list[Edit]:
        """Insert text before it, and at `stop` or else its end. Braces are added if it is not in a block."""
        source, start, end = self.span
        before, after = (before, after) if self.is_in_block else ("{ " + before, after + " }")
        edits = [Edit.insertion(source, start, before), Edit.insertion(source, stop or end, after)]
        return [edit for edit in edits if edit.text]

    def precede(self, statement: str) -> list[Edit]:
        """Put another statement before it, on a line of its own if this one begins a line."""
        source, start, _ = self.span
        text = source.text
        begins_line = not text.slice(text.line_starts[text.line_of(start)], start).strip()
        gap = text.newline + margin(text, start) if self.is_in_block and begins_line else " "
        return self.surround(f"{statement};{gap}", "")


def from_body(decl: Decl, path: list[n.Node]) -> list[n.Node]:
    """Give a cursor's path so that it starts at the body, which the path in a main program leaves out."""
    return [decl.body, *path] if isinstance(decl, MainDecl) else path


def statement_at(decl: Decl, path: list[n.Node], index: int) -> Statement | None:
    """Give the node at `index` of a path from the body as a statement, or None if it is an operand."""
    parent, node = path[index - 1], path[index]
    is_spawned = index > 1 and isinstance(path[index - 2], n.Spawn)
    if isinstance(parent, n.Expression) and _is_statement(node, parent, is_spawned):
        return Statement(decl, node, isinstance(parent, n.Sequence))
    return None


def statement_around(decl: Decl, path: list[n.Node]) -> Statement | None:
    """Give the innermost statement on a path from the body."""
    found = (statement_at(decl, path, index) for index in reversed(range(1, len(path))))
    return next(filter(None, found), None)


def _is_statement(node: n.Node, parent: n.Expression, is_spawned: bool) -> bool:
    """Whether `node` is one of the statements, branches or bodies of `parent`, as opposed to an operand.

    Parentheses hold statements if they hold several, or if they are those of a `spawn` (`is_spawned`).
    """
    match parent:
        case n.Block():
            return True
        case n.Parens():
            return len(parent.statements) > 1 or is_spawned
        case n.If():
            return node is not parent.condition
        case n.Loop():
            return node is parent.body
        case (
            n.Literal() | n.Name() | n.This() | n.Unary() | n.Binary() | n.InstanceOf() | n.Update()
            | n.Assign() | n.FieldAccess() | n.Index() | n.Call() | n.SuperCall() | n.Reclassify()
            | n.NewObject() | n.NewArray() | n.Spawn() | n.Declaration()
            | n.Break() | n.Continue() | n.Return() | n.Assert() | n.Throw() | n.Try()
        ):  # fmt: skip
            return False
    assert_never(parent)

"""What messages need to know about each kind of expression."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...syntax import nodes as n

_LONGEST_HEAD = 60


class Construct(NamedTuple):
    """How messages speak of one kind of node. The defaults suit a plain expression."""

    marked_end: Callable[[Any], int] = lambda node: node.end
    """Gives the end of the part to underline. Of a construct that spans lines, that is only the head."""
    why_void: Callable[[Any], str | None] = lambda node: None
    """Gives a note on why the node has no value, if its form is the reason."""
    as_user: str = "this field access"
    """What to call the node when it adds a root to ψ without being a call."""


def _end_of_head(node: n.Try | n.Loop | n.Catch) -> int:
    """Give the end of what stands before the body or, if that is long, of its first three letters."""
    return node.body.start if node.body.start - node.start < _LONGEST_HEAD else node.start + 3


_PLAIN = (
    n.Literal, n.Name, n.This, n.Unary, n.Binary, n.Update, n.Assign, n.FieldAccess, n.Index, n.Call,
    n.SuperCall, n.Reclassify, n.NewObject, n.NewArray, n.Spawn, n.Block, n.Parens, n.Break, n.Continue,
    n.Return, n.Assert, n.Throw,
)  # fmt: skip
_CONSTRUCTS: dict[type, Construct] = {
    **dict.fromkeys(_PLAIN, Construct()),
    **dict.fromkeys((n.Try, n.Catch), Construct(marked_end=_end_of_head)),
    n.If: Construct(
        marked_end=lambda node: node.start + len("if"),
        why_void=lambda node: None if node.otherwise else "An `if` has a value only if it has an `else`.",
    ),
    n.Loop: Construct(_end_of_head, why_void=lambda node: "A loop has no value: put the result after it."),
    n.Declaration: Construct(why_void=lambda node: "A declaration has no value: put the result after it."),
    n.InstanceOf: Construct(as_user="this test"),
}


def construct_of(node: n.Node) -> Construct:
    """Tell how to speak of a node. A mere part of an expression, such as a declarator, gets the defaults."""
    return _CONSTRUCTS[type(node)] if isinstance(node, n.Expression | n.Catch) else Construct()

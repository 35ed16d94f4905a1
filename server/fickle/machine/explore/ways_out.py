"""Tells from a program's text alone whether a loop has a way out. `loops.py` adds what the runs show."""

from __future__ import annotations

from collections.abc import Collection
from enum import Flag, auto
from typing import assert_never

from ...check.model.symbols import Class
from ...check.rules.control import is_literal_true
from ...check.statej.selection import select, states_of
from ...syntax import nodes as n
from ..runtime.code import Code, Op
from ..runtime.image import Image

_RUNS_ITS_PARTS_IN_ORDER = (
    n.Literal, n.Name, n.This, n.Unary, n.Binary, n.InstanceOf, n.Update, n.Assign, n.FieldAccess, n.Index,
    n.Call, n.SuperCall, n.Reclassify, n.NewObject, n.NewArray, n.Block, n.Parens, n.Declaration, n.Assert,
)  # fmt: skip


class _Ends(Flag):
    """The ways in which a piece of a method can end, other than by an exception or by calling the method."""

    NEVER = 0
    NORMALLY = auto()
    BY_BREAK = auto()
    BY_RETURN = auto()


def has_written_way_out(loop: n.Loop) -> bool:
    """Tell whether a loop has a condition other than `true`, or a `break` or `return` that leaves it."""
    returns = [node for node in n.walk(loop) if isinstance(node, n.Return)]
    return _has_real_condition(loop) or _holds_break(loop.body) or bool(returns)


def head_of(loop: n.Loop) -> n.Node:
    """Give the stretch of a loop from its keyword to the last part that stands in its parentheses."""
    parts = [part for part in (loop.initializer, loop.condition, loop.update) if part]
    return n.Node(loop.start, parts[-1].end if parts else loop.start)


def bodies_of(image: Image, code: Code, cls: Class | None) -> list[Code]:
    """List the written bodies of the method that `code` belongs to, when it runs on an object of `cls`.

    In StateJ each state can have one, and a subclass can add states and replace bodies.
    """
    method = code.method
    if method is None:
        return []
    in_states = [select(cls, state, method.name) for state in states_of(cls)] if cls else []
    methods = dict.fromkeys([method, *in_states])
    return [image.code(one) for one in methods if one and one.decl and one.decl.body]


def calls_itself_last(code: Code) -> bool:
    """Tell whether a last action of this body calls its own method, on `this` if that is not static."""
    return any(map(_has_same_receiver, code.self_calls))


def can_end_otherwise(code: Code) -> bool:
    """Tell whether a method's body can end in another way than by an exception or by calling itself last."""
    assert code.method and code.method.decl and code.method.decl.body
    return bool(_ends(code.method.decl.body, {op.node for op in code.self_calls}))


def _has_same_receiver(call: Op) -> bool:
    assert isinstance(call.node, n.Call)
    receiver = call.node.receiver
    return call.callee is not None or receiver is None or isinstance(n.without_parens(receiver), n.This)


def _has_real_condition(loop: n.Loop) -> bool:
    return loop.condition is not None and not is_literal_true(loop.condition)


def _holds_break(node: n.Node) -> bool:
    """Tell whether a node holds a `break` that does not belong to a loop inside it."""
    pending = [node]
    for one in pending:
        pending += [part for part in n.children(one) if not (isinstance(one, n.Loop) and part is one.body)]
    return any(isinstance(one, n.Break) for one in pending)


def _ends(node: n.Node, self_calls: Collection[n.Node | None]) -> _Ends:
    """Give the ways in which a node can end, if each branch may be taken and `self_calls` never return."""

    def in_order(parts: list[n.Node], last: _Ends = _Ends.NORMALLY) -> _Ends:
        """Give the ways in which the parts can end, one after another, if what follows ends as `last`."""
        ends = _Ends.NEVER
        for part in parts:
            own = _ends(part, self_calls)
            ends |= own & ~_Ends.NORMALLY
            if _Ends.NORMALLY not in own:
                return ends
        return ends | last

    if not isinstance(node, n.Expression):
        return in_order(n.children(node))
    if node in self_calls:
        return in_order(n.children(node), _Ends.NEVER)
    if isinstance(node, n.If):
        otherwise = _ends(node.otherwise, self_calls) if node.otherwise else _Ends.NORMALLY
        return in_order([node.condition], _ends(node.then, self_calls) | otherwise)
    if isinstance(node, n.Binary) and node.operator in ("&&", "||"):
        return in_order([node.left], _Ends.NORMALLY | _ends(node.right, self_calls))
    if isinstance(node, n.Loop):
        body = _ends(node.body, self_calls)
        can_finish = _has_real_condition(node) or _Ends.BY_BREAK in body
        after = (body & _Ends.BY_RETURN) | (_Ends.NORMALLY if can_finish else _Ends.NEVER)
        return in_order([part for part in n.children(node) if part is not node.body], after)
    if isinstance(node, n.Try):
        ends = _ends(node.body, self_calls)
        for handler in node.handlers:
            ends |= _ends(handler.body, self_calls)
        return ends
    if isinstance(node, n.Return):
        return in_order(n.children(node), _Ends.BY_RETURN)
    if isinstance(node, n.Break):
        return _Ends.BY_BREAK
    if isinstance(node, n.Continue | n.Throw):
        return in_order(n.children(node), _Ends.NEVER)
    if isinstance(node, n.Spawn):
        return _Ends.NORMALLY
    if isinstance(node, _RUNS_ITS_PARTS_IN_ORDER):
        return in_order(n.children(node))
    assert_never(node)

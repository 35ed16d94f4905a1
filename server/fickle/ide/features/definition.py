"""Go to definition."""

from __future__ import annotations

from ...check.model.symbols import Method, Symbol
from ...check.statej.selection import bodies_by_state
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax import nodes as n
from ..support.class_constants import classes_of_constant
from ..support.cursor import Cursor, cursors
from ..support.occurrences import declaration_spans


@deep_recursion()
def definitions(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """Find where the name at `offset` is declared.

    From `this`, the answer is the class that it has there. From a call in StateJ, it is the body for each
    state, and from a class constant in a loader program, each class of that name.
    """
    symbols: list[Symbol | None] = []
    for cursor in cursors(analysis, path, offset):
        bodies = _bodies_in_states(cursor)
        symbols += [*bodies, None if bodies else symbol_meant(cursor), *classes_of_constant(analysis, cursor)]
    return declaration_spans(symbols)


def _bodies_in_states(cursor: Cursor) -> list[Method]:
    """List the body that each state would run, if the cursor is on a call to an object with StateJ states."""
    call, method = cursor.parent, cursor.symbol()
    if not (isinstance(call, n.Call) and isinstance(method, Method)):
        return []
    cls = cursor.receiver_class(call)
    return [*bodies_by_state(cls, method.name).values()] if cls and cls.root is None else []


def symbol_meant(cursor: Cursor) -> Symbol | None:
    """Give the symbol to navigate to from the cursor, which is usually the one that is named there.

    `this` leads to its known class, `new` and `super(...)` to their constructor, and a constructor's own name
    to its class.
    """
    node = cursor.node
    if isinstance(node, n.This):
        fact = cursor.facts.get(node)
        return fact.before.cls if fact and fact.before else None
    symbol = cursor.symbol() or cursor.constructor()
    if isinstance(symbol, Method) and symbol.is_constructor and symbol.decl is cursor.decl:
        return symbol.owner
    return symbol

"""Go to definition."""

from __future__ import annotations

from ...check.model.symbols import Class, Method, Symbol
from ...check.statej.selection import bodies_by_state
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax import nodes as n
from ..support.class_constants import classes_of_constant
from ..support.cursor import Cursor, cursors
from ..support.occurrences import places


@deep_recursion()
def definitions(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """Where the name at `offset` is declared. From `this`, the class that it has there."""
    symbols: list[Symbol | None] = []
    for cursor in cursors(analysis, path, offset):
        bodies = _bodies_in_states(cursor)
        symbols += [*bodies, None if bodies else meant(cursor), *classes_of_constant(analysis, cursor)]
    return places(symbols)


def _bodies_in_states(cursor: Cursor) -> list[Method]:
    """For a call on an object of a StateJ state class, the body that each state would run."""
    call, method = cursor.parent, cursor.symbol()
    if not (isinstance(call, n.Call) and isinstance(method, Method) and cursor.details):
        return []
    fact = cursor.details.facts.get(call.receiver or call)
    cls = fact and (fact.type if call.receiver else fact.before and fact.before.cls)
    return (
        [*bodies_by_state(cls, method.name).values()] if isinstance(cls, Class) and cls.root is None else []
    )


def meant(cursor: Cursor) -> Symbol | None:
    node = cursor.node
    if isinstance(node, n.This) and cursor.details:
        fact = cursor.details.facts.get(node)
        return fact.before.cls if fact and fact.before else None
    symbol = cursor.symbol() or cursor.constructor()
    if isinstance(symbol, Method) and symbol.is_constructor and symbol.decl is cursor.decl:
        return symbol.owner
    return symbol

"""Go to definition."""

from __future__ import annotations

from ..check.symbols import Method, Symbol
from ..project.analysis import Analysis
from ..source.limits import deep_recursion
from ..source.place import Span
from ..syntax import nodes as n
from .cursor import Cursor, cursors
from .occurrences import has_place


@deep_recursion()
def definitions(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """Where the name at `offset` is declared. From `this`, the class that it has there."""
    symbols = [meant(cursor) for cursor in cursors(analysis, path, offset)]
    return list(dict.fromkeys(symbol.span for symbol in symbols if symbol and has_place(symbol)))


def meant(cursor: Cursor) -> Symbol | None:
    node = cursor.node
    if isinstance(node, n.This) and cursor.details:
        fact = cursor.details.facts.get(node)
        return fact.before.cls if fact and fact.before else None
    symbol = cursor.symbol() or cursor.constructor()
    if isinstance(symbol, Method) and symbol.is_constructor and symbol.decl is cursor.decl:
        return symbol.owner
    return symbol

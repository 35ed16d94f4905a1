"""Go to declaration, to type definition and to implementation."""

from __future__ import annotations

from ...check.model.symbols import Class, Method, State, Symbol
from ...check.model.types import Type, innermost
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax.nodes import Block
from ..support.cursor import Cursor, cursors
from ..support.describe import type_of
from ..support.families import all_overriders, overridden_chain
from ..support.occurrences import has_place, places
from .definition import meant


@deep_recursion()
def declarations(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """The definition, but for a method the topmost one that it overrides."""
    found: list[Symbol | None] = []
    for cursor in cursors(analysis, path, offset):
        symbol = meant(cursor)
        if isinstance(symbol, Method):
            symbol = next(filter(has_place, reversed(overridden_chain(symbol))), None)
        found.append(symbol)
    return places(found)


@deep_recursion()
def type_definitions(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """The class of a variable, a result or an expression; for an array, that of its elements."""
    return places(class_at(cursor) for cursor in cursors(analysis, path, offset))


@deep_recursion()
def implementations(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """From a method, the bodies that override it. From a class, all its subclasses."""
    found: list[Symbol] = []
    for cursor in cursors(analysis, path, offset):
        symbol = meant(cursor)
        if isinstance(symbol, Method):
            found += [method for method in all_overriders(symbol) if not method.is_abstract]
        elif isinstance(symbol, Class):
            found += symbol.descendants()
    return places(found)


def class_at(cursor: Cursor) -> Class | None:
    found = _type_at(cursor)
    element = innermost(found) if found else None
    return element if isinstance(element, Class) else None


def _type_at(cursor: Cursor) -> Type | None:
    symbol = meant(cursor)
    if isinstance(symbol, State) or (isinstance(symbol, Method) and symbol.is_constructor):
        return symbol.owner
    if symbol:
        return type_of(symbol)
    fact = cursor.details.facts.get(cursor.node) if cursor.details and cursor.node else None
    return fact.type if fact and not isinstance(cursor.node, Block) else None

"""Go to declaration, to type definition and to implementation."""

from __future__ import annotations

from ...check.model.symbols import Class, Method, Symbol
from ...check.model.types import Type, innermost
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax.nodes import Block
from ..support.cursor import Cursor, cursors
from ..support.describe import type_of
from ..support.families import all_overriders, name_owner, overridden_chain
from ..support.occurrences import declaration_spans, is_in_source
from .definition import symbol_meant


@deep_recursion()
def declarations(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """Find where the name at `offset` is declared, but for a method the topmost one that it overrides."""
    found: list[Symbol | None] = []
    for cursor in cursors(analysis, path, offset):
        symbol = symbol_meant(cursor)
        if isinstance(symbol, Method):
            symbol = next(filter(is_in_source, reversed(overridden_chain(symbol))), None)
        found.append(symbol)
    return declaration_spans(found)


@deep_recursion()
def type_definitions(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """Find the class of the variable, method result or expression at `offset`, or of an array's elements."""
    return declaration_spans(class_at(cursor) for cursor in cursors(analysis, path, offset))


@deep_recursion()
def implementations(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """Find the bodies that override the method at `offset`, or all the subclasses of the class there."""
    found: list[Symbol] = []
    for cursor in cursors(analysis, path, offset):
        symbol = symbol_meant(cursor)
        if isinstance(symbol, Method):
            found += [method for method in all_overriders(symbol) if not method.is_abstract]
        elif isinstance(symbol, Class):
            found += symbol.descendants()
    return declaration_spans(found)


def class_at(cursor: Cursor) -> Class | None:
    """Give the class of whatever is at the cursor, or of its elements if it is an array, or else None."""
    found = _type_at(cursor)
    element = innermost(found) if found else None
    return element if isinstance(element, Class) else None


def _type_at(cursor: Cursor) -> Type | None:
    """Give the type of the symbol or expression at the cursor. A constructor or a state gives its class."""
    symbol = symbol_meant(cursor)
    if symbol:
        return type_of(name_owner(symbol))
    fact = cursor.facts.get(cursor.node) if cursor.node else None
    return fact.type if fact and not isinstance(cursor.node, Block) else None

"""Finding the references to a name in all files, and highlighting those in one file."""

from __future__ import annotations

from functools import cache

from ...check.model.symbols import Class, Local, Method, Symbol
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax import nodes as n
from ..records import Access, Highlight
from ..support.calls import calls_of
from ..support.class_constants import classes_of_constant, constants_for
from ..support.cursor import Cursor, cursors
from ..support.families import linked_symbols, name_owner
from ..support.name_search import NameSearch
from ..support.occurrences import Occurrence, assigned_names, identity, occurrences


@deep_recursion()
def references(analysis: Analysis, path: str, offset: int, with_declarations: bool = False) -> list[Span]:
    """Find the uses of the name at `offset` in all the files that are checked with this one, in path order.

    A method also stands for those that are linked to it by overriding. A constructor's uses are its written
    calls.
    """
    here = cursors(analysis, path, offset)
    symbols = [symbol for cursor in here if (symbol := cursor.symbol() or cursor.constructor())]
    symbols += [cls for cursor in here for cls in classes_of_constant(analysis, cursor)]
    if not symbols:
        return []
    views = analysis.related_views(path)
    constructors = [symbol for symbol in symbols if isinstance(symbol, Method) and symbol.is_constructor]
    if constructors:
        spans = [call.span for call in calls_of(views, constructors) if call.is_written]
        spans += [constructor.span for constructor in constructors if with_declarations and constructor.decl]
    else:
        found = _occurrences_of(symbols, here, views)
        spans = [one.span for one in found if with_declarations or not one.is_declaration]
        spans += constants_for(views, symbols[0])
    return sorted(set(spans), key=lambda span: (span.source.path, span.start))


@deep_recursion()
def highlights(analysis: Analysis, path: str, offset: int) -> list[Highlight]:
    """Find the mentions in this file of the name at `offset`, and say whether each reads or writes it.

    From `this`, they are every `this` of the body.
    """
    here = cursors(analysis, path, offset)
    if here and isinstance(here[0].node, n.This):
        return _uses_of_this(here[0])
    symbols = [name_owner(symbol) for cursor in here if (symbol := cursor.symbol())]
    written = cache(assigned_names)
    found: dict[Span, Access] = {}
    for one in _occurrences_of(symbols, here, analysis.views(path)) if symbols else ():
        if isinstance(one.symbol, Class | Method):
            found[one.span] = Access.MENTION
        elif one.name in written(one.decl):
            found[one.span] = Access.WRITE
        else:
            found[one.span] = Access.MENTION if one.is_declaration else Access.READ
    return [Highlight(span, found[span]) for span in sorted(found, key=lambda span: span.start)]


def _occurrences_of(symbols: list[Symbol], here: list[Cursor], views: list[View]) -> list[Occurrence]:
    """Find the occurrences in `views` of some symbols, and of the symbols that are linked to them.

    `symbols` are what one name means in each view. A local is looked for only in the declaration of the
    cursors `here`.
    """
    name = symbols[0].name
    wanted = {identity(one) for symbol in symbols for one in linked_symbols(symbol)}
    if all(isinstance(symbol, Local) for symbol in symbols):
        candidates = [one for cursor in here for one in occurrences(cursor.view, cursor.decl)]
    else:
        search = NameSearch(name)
        candidates = []
        for view, decl in search.declarations(views):
            candidates += occurrences(view, decl, with_body=search.may_be_in_body(decl))
    return [one for one in candidates if one.name.text == name and identity(name_owner(one.symbol)) in wanted]


def _uses_of_this(cursor: Cursor) -> list[Highlight]:
    """Highlight every `this` in the cursor's declaration, as a write before `⇓` and elsewhere as a read."""
    nodes = cursor.decl.nodes()
    changed = {node.this for node in nodes if isinstance(node, n.Reclassify)}
    return [
        Highlight(cursor.span(node), Access.WRITE if node in changed else Access.READ)
        for node in nodes
        if isinstance(node, n.This)
    ]

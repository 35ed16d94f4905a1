"""Find references, and highlight those in one file."""

from __future__ import annotations

from functools import cache

from ...check.model.symbols import Class, Local, Method, Symbol
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ..records import Access, Highlight
from ..support.calls import calls_of
from ..support.class_constants import classes_of_constant, constants_for
from ..support.cursor import Cursor, cursors
from ..support.families import kin, name_owner
from ..support.name_search import NameSearch
from ..support.occurrences import Occurrence, identity, occurrences, written_names


@deep_recursion()
def references(analysis: Analysis, path: str, offset: int, with_declarations: bool = False) -> list[Span]:
    """In path order. A method stands for its whole overriding family."""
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
    """Of the name at `offset`, in its file. From `this`, each `this` of the body: a `⇓` writes it."""
    here = cursors(analysis, path, offset)
    if here and isinstance(here[0].node, n.This):
        return _uses_of_this(here[0])
    symbols = [name_owner(symbol) for cursor in here if (symbol := cursor.symbol())]
    written = cache(written_names)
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
    """`symbols` are what one name means in each view."""
    name = symbols[0].name
    wanted = {identity(one) for symbol in symbols for one in kin(symbol)}
    if all(isinstance(symbol, Local) for symbol in symbols):
        candidates = [one for cursor in here for one in occurrences(cursor.view, cursor.decl)]
    else:
        search = NameSearch(name)
        candidates = []
        for view, decl in search.declarations(views):
            with_body = not isinstance(decl, MethodDecl) or search.may_be_in(decl.text[decl.parameters_end :])
            candidates += occurrences(view, decl, with_body)
    return [one for one in candidates if one.name.text == name and identity(name_owner(one.symbol)) in wanted]


def _uses_of_this(cursor: Cursor) -> list[Highlight]:
    nodes = cursor.decl.nodes()
    changed = {node.this for node in nodes if isinstance(node, n.Reclassify)}
    return [
        Highlight(cursor.span(node), Access.WRITE if node in changed else Access.READ)
        for node in nodes
        if isinstance(node, n.This)
    ]

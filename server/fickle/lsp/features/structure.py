"""Symbols, folds and selection ranges."""

from __future__ import annotations

from lsprotocol.types import SymbolKind

from ...ide.folding import folding_ranges
from ...ide.outline import Item, Kind, document_symbols, workspace_symbols
from ...ide.selection import selection_ranges
from ..protocol import Json, typed
from ..session import Session
from .registry import answers

_KINDS = {
    Kind.CLASS: SymbolKind.Class,
    Kind.STATE: SymbolKind.EnumMember,
    Kind.FIELD: SymbolKind.Field,
    Kind.METHOD: SymbolKind.Method,
    Kind.CONSTRUCTOR: SymbolKind.Constructor,
    Kind.VARIABLE: SymbolKind.Variable,
    Kind.MAIN: SymbolKind.File,
}
_MOST_SELECTIONS = 100
"""They nest in the reply, and JSON readers limit nesting."""


def item_json(session: Session, item: Item) -> Json:
    return {
        "name": item.name or "?",
        "kind": _KINDS[item.kind],
        "detail": item.detail,
        "range": session.range(item.span),
        "selectionRange": session.range(item.name_span),
    }


def _nested(session: Session, item: Item) -> Json:
    return item_json(session, item) | {"children": [_nested(session, child) for child in item.children]}


def _flat(session: Session, item: Item, container: str | None) -> Json:
    found = {
        "name": item.name or "?",
        "kind": _KINDS[item.kind],
        "location": session.location(item.name_span),
    }
    return found | {"containerName": container} if container else found


@answers("textDocument/documentSymbol", documentSymbolProvider=True)
def _document_symbols(session: Session, params: Json) -> Json:
    items = document_symbols(session.analysis, session.path(params))
    if session.supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"):
        return [_nested(session, item) for item in items]
    pairs: list[tuple[Item, str | None]] = [(item, None) for item in items]
    for item, _ in pairs:
        pairs += [(child, item.name) for child in item.children]
    return [_flat(session, item, container) for item, container in pairs]


@answers("workspace/symbol", workspaceSymbolProvider=True)
def _workspace_symbols(session: Session, params: Json) -> Json:
    query = typed(params.get("query", ""), str, "query")
    found = workspace_symbols(session.analysis, session.workspace_paths(), query)
    return [_flat(session, item, container) for item, container in found]


@answers("textDocument/foldingRange", foldingRangeProvider=True)
def _folds(session: Session, params: Json) -> Json:
    return [
        {"startLine": fold.first, "endLine": fold.last} | ({"kind": "comment"} if fold.is_comment else {})
        for fold in folding_ranges(session.analysis, session.path(params))
    ]


@answers("textDocument/selectionRange", selectionRangeProvider=True)
def _selections(session: Session, params: Json) -> Json:
    path, found = session.path(params), []
    for position in params["positions"]:
        spans = selection_ranges(session.analysis, path, session.offset(session.text(path), position))
        chain: Json = None
        for span in reversed(spans[:_MOST_SELECTIONS]):
            chain = {"range": session.range(span)} | ({"parent": chain} if chain else {})
        found.append(chain or {"range": {"start": position, "end": position}})
    return found

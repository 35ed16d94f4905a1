"""Symbols, folds and selection ranges."""

from __future__ import annotations

from lsprotocol.types import SymbolKind

from ...ide.features.folding import folding_ranges
from ...ide.features.outline import Item, Kind, document_symbols, workspace_symbols
from ...ide.features.selection import selection_ranges
from ...ide.features.sharing import structure as sharing
from ..protocol import Json, Params, typed
from ..session import Session
from .registry import answers, at_cursor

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
    path = session.path(params)
    program = session.analysis.sharing(path)
    items = sharing.document_symbols(program) if program else document_symbols(session.analysis, path)
    if session.supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"):
        return [_nested(session, item) for item in items]
    pairs: list[tuple[Item, str | None]] = [(item, None) for item in items]
    for item, _ in pairs:
        pairs += [(child, item.name) for child in item.children]
    return [_flat(session, item, container) for item, container in pairs]


@answers("workspace/symbol", workspaceSymbolProvider=True)
def _workspace_symbols(session: Session, params: Json) -> Json:
    query = typed(params.get("query", ""), str, "query")
    paths = session.workspace_paths()
    programs = filter(None, map(session.analysis.sharing, paths))
    others = [item for program in programs for item in sharing.document_symbols(program)]
    found = workspace_symbols(session.analysis, paths, query, others)
    return [_flat(session, item, container) for item, container in found]


@answers("textDocument/foldingRange", foldingRangeProvider=True)
def _folds(session: Session, params: Json) -> Json:
    return [
        {"startLine": fold.first, "endLine": fold.last} | ({"kind": "comment"} if fold.is_comment else {})
        for fold in folding_ranges(session.analysis, session.path(params))
    ]


@answers("textDocument/selectionRange", selectionRangeProvider=True)
def _selections(session: Session, params: Json) -> Json:
    found = []
    for position in params["positions"]:
        spans = at_cursor(
            session, Params(params, position=position), selection_ranges, sharing.selection_ranges
        )
        chain: Json = None
        for span in reversed(spans[:_MOST_SELECTIONS]):
            chain = {"range": session.range(span)} | ({"parent": chain} if chain else {})
        found.append(chain or {"range": {"start": position, "end": position}})
    return found

"""Symbols, folds and selection ranges."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.documents import workspace_symbols
from ...ide.records import Entry, EntryKind
from ..server import Server
from ..session import Session
from .registry import Features

features = Features()

_KINDS = {
    EntryKind.CLASS: lsp.SymbolKind.Class,
    EntryKind.STATE: lsp.SymbolKind.EnumMember,
    EntryKind.FIELD: lsp.SymbolKind.Field,
    EntryKind.METHOD: lsp.SymbolKind.Method,
    EntryKind.CONSTRUCTOR: lsp.SymbolKind.Constructor,
    EntryKind.VARIABLE: lsp.SymbolKind.Variable,
    EntryKind.MAIN: lsp.SymbolKind.File,
}
_OUTLINE = "text_document.document_symbol"


def _kind(session: Session, entry: Entry, request: str) -> lsp.SymbolKind:
    """A client that lists no kinds knows those of the protocol's first version."""
    kind = _KINDS[entry.kind]
    is_known = kind <= lsp.SymbolKind.Array or kind in (
        session.supports(f"{request}.symbol_kind.value_set") or ()
    )
    return kind if is_known else lsp.SymbolKind.Constant


def symbol(session: Session, entry: Entry) -> lsp.DocumentSymbol:
    return lsp.DocumentSymbol(
        name=entry.name or "?",
        kind=_kind(session, entry, _OUTLINE),
        detail=entry.detail,
        range=session.range(entry.span),
        selection_range=session.range(entry.name_span),
        children=[symbol(session, child) for child in entry.children],
    )


def _flat(session: Session, entry: Entry, container: str | None, request: str) -> lsp.SymbolInformation:
    location = session.location(entry.name_span)
    return lsp.SymbolInformation(
        location, entry.name or "?", _kind(session, entry, request), container_name=container or None
    )


@features.on(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _document_symbols(
    ls: Server, params: lsp.DocumentSymbolParams
) -> list[lsp.DocumentSymbol] | list[lsp.SymbolInformation]:
    session = ls.session
    entries = session.document(params).outline()
    if session.supports(f"{_OUTLINE}.hierarchical_document_symbol_support"):
        return [symbol(session, entry) for entry in entries]
    pairs: list[tuple[Entry, str | None]] = [(entry, None) for entry in entries]
    for entry, _ in pairs:
        pairs += [(child, entry.name) for child in entry.children]
    return [_flat(session, entry, container, _OUTLINE) for entry, container in pairs]


@features.on(lsp.WORKSPACE_SYMBOL)
def _workspace_symbols(ls: Server, params: lsp.WorkspaceSymbolParams) -> list[lsp.SymbolInformation]:
    found = workspace_symbols(ls.session.analysis, ls.session.workspace_paths(), params.query)
    return [_flat(ls.session, entry, container, "workspace.symbol") for entry, container in found]


@features.on(lsp.TEXT_DOCUMENT_FOLDING_RANGE)
def _folds(ls: Server, params: lsp.FoldingRangeParams) -> list[lsp.FoldingRange]:
    most = ls.session.supports("text_document.folding_range.range_limit")
    return [
        lsp.FoldingRange(first, last, kind=lsp.FoldingRangeKind.Comment if is_comment else None)
        for first, last, is_comment in ls.session.document(params).folds()[:most]
    ]


@features.on(lsp.TEXT_DOCUMENT_SELECTION_RANGE)
def _selections(ls: Server, params: lsp.SelectionRangeParams) -> list[lsp.SelectionRange]:
    session, document, found = ls.session, ls.session.document(params), []
    for position in params.positions:
        chain = None
        for span in reversed(document.selections(session.offset(document.text, position))):
            chain = lsp.SelectionRange(session.range(span), chain)
        found.append(chain or lsp.SelectionRange(lsp.Range(position, position)))
    return found

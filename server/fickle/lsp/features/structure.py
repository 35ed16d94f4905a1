"""Answers the requests for symbols, folds and selection ranges."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.documents import workspace_symbols
from ...ide.records import Entry, EntryKind
from ..server import Server
from ..session import Session
from .registry import features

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


def _symbol_kind(session: Session, entry: Entry, capability: str) -> lsp.SymbolKind:
    """The protocol's kind for an entry, or `Constant` if the client does not know that kind.

    Every client knows the kinds of the protocol's first version, and lists any others under `capability`.
    """
    kind = _KINDS[entry.kind]
    listed = session.supports(f"{capability}.symbol_kind.value_set") or ()
    return kind if kind <= lsp.SymbolKind.Array or kind in listed else lsp.SymbolKind.Constant


def symbol(session: Session, entry: Entry) -> lsp.DocumentSymbol:
    """An entry of the outline, with those inside it, as the protocol's nested symbol."""
    return lsp.DocumentSymbol(
        name=entry.name or "?",
        kind=_symbol_kind(session, entry, _OUTLINE),
        detail=entry.detail,
        range=session.range(entry.span),
        selection_range=session.range(entry.name_span),
        children=[symbol(session, child) for child in entry.children],
    )


def _flat(session: Session, entry: Entry, parent: str | None, capability: str) -> lsp.SymbolInformation:
    """An entry as a symbol without children, for a flat list. `parent` names the entry that it stands in."""
    location, kind = session.location(entry.name_span), _symbol_kind(session, entry, capability)
    return lsp.SymbolInformation(location, entry.name or "?", kind, container_name=parent or None)


@features.on(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _document_symbols(
    ls: Server, params: lsp.DocumentSymbolParams
) -> list[lsp.DocumentSymbol] | list[lsp.SymbolInformation]:
    """Give a file's outline, as a tree if the client can show one, or else as a list."""
    session = ls.session
    entries = session.document(params).outline()
    if session.supports(f"{_OUTLINE}.hierarchical_document_symbol_support"):
        return [symbol(session, entry) for entry in entries]
    pairs: list[tuple[Entry, str | None]] = [(entry, None) for entry in entries]
    # The list grows while it is read, so the children's children are reached too.
    for entry, _ in pairs:
        pairs += [(child, entry.name) for child in entry.children]
    return [_flat(session, entry, container, _OUTLINE) for entry, container in pairs]


@features.on(lsp.WORKSPACE_SYMBOL)
def _workspace_symbols(ls: Server, params: lsp.WorkspaceSymbolParams) -> list[lsp.SymbolInformation]:
    """Give the declarations in the whole workspace whose names match the query."""
    found = workspace_symbols(ls.session.analysis, ls.session.workspace_paths(), params.query)
    return [_flat(ls.session, entry, container, "workspace.symbol") for entry, container in found]


@features.on(lsp.TEXT_DOCUMENT_FOLDING_RANGE)
def _folds(ls: Server, params: lsp.FoldingRangeParams) -> list[lsp.FoldingRange]:
    """Give the ranges of lines that can be folded, but no more than the client wants."""
    most = ls.session.supports("text_document.folding_range.range_limit")
    return [
        lsp.FoldingRange(first, last, kind=lsp.FoldingRangeKind.Comment if is_comment else None)
        for first, last, is_comment in ls.session.document(params).folds()[:most]
    ]


@features.on(lsp.TEXT_DOCUMENT_SELECTION_RANGE)
def _selections(ls: Server, params: lsp.SelectionRangeParams) -> list[lsp.SelectionRange]:
    """Give, for each position, the chain of ever larger ranges through which a selection can grow."""
    session, document, found = ls.session, ls.session.document(params), []
    for position in params.positions:
        chain = None
        for span in reversed(document.selections(session.offset(document.text, position))):
            chain = lsp.SelectionRange(session.range(span), chain)
        found.append(chain or lsp.SelectionRange(lsp.Range(position, position)))
    return found

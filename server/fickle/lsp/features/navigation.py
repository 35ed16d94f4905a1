"""Answers the requests for hover, and for going from a name to other places."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol import types as lsp

from ...ide.documents import Document
from ...ide.records import Access
from ...source.place import Span
from ..server import Server
from .registry import features

_HIGHLIGHTS = {
    Access.MENTION: lsp.DocumentHighlightKind.Text,
    Access.READ: lsp.DocumentHighlightKind.Read,
    Access.WRITE: lsp.DocumentHighlightKind.Write,
}


@features.on(lsp.TEXT_DOCUMENT_HOVER)
def _hover(ls: Server, params: lsp.HoverParams) -> lsp.Hover | None:
    document, offset = ls.session.cursor(params)
    found = document.hover(offset)
    return lsp.Hover(ls.session.markup(found.markdown), ls.session.range(found.span)) if found else None


def _declare_go_to(method: str, find: Callable[[Document, int], list[Span]]) -> None:
    """Declare a "go to" request, whose answer is the places that `find` gives for the cursor."""

    @features.on(method)
    def answer(ls: Server, params: lsp.TextDocumentPositionParams) -> list[lsp.Location]:
        return [ls.session.location(span) for span in find(*ls.session.cursor(params))]


_declare_go_to(lsp.TEXT_DOCUMENT_DEFINITION, lambda document, offset: document.definitions(offset))
_declare_go_to(lsp.TEXT_DOCUMENT_DECLARATION, lambda document, offset: document.declarations(offset))
_declare_go_to(lsp.TEXT_DOCUMENT_TYPE_DEFINITION, lambda document, offset: document.type_definitions(offset))
_declare_go_to(lsp.TEXT_DOCUMENT_IMPLEMENTATION, lambda document, offset: document.implementations(offset))


@features.on(lsp.TEXT_DOCUMENT_REFERENCES)
def _references(ls: Server, params: lsp.ReferenceParams) -> list[lsp.Location]:
    """Give the uses of the name at the cursor, after taking in any changes on disk."""
    ls.session.analysis.refresh()
    document, offset = ls.session.cursor(params)
    found = document.references(offset, params.context.include_declaration)
    return [ls.session.location(span) for span in found]


@features.on(lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
def _highlights(ls: Server, params: lsp.DocumentHighlightParams) -> list[lsp.DocumentHighlight]:
    """Give the places in this file where the name at the cursor is read, written or mentioned."""
    document, offset = ls.session.cursor(params)
    found = document.highlights(offset)
    return [lsp.DocumentHighlight(ls.session.range(span), _HIGHLIGHTS[access]) for span, access in found]

"""Hover, and going from a name to other places."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.records import Access
from ..server import Server
from .registry import Features

features = Features()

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


@features.on(lsp.TEXT_DOCUMENT_DEFINITION)
def _definitions(ls: Server, params: lsp.DefinitionParams) -> list[lsp.Location]:
    document, offset = ls.session.cursor(params)
    return [ls.session.location(span) for span in document.definitions(offset)]


@features.on(lsp.TEXT_DOCUMENT_DECLARATION)
def _declarations(ls: Server, params: lsp.DeclarationParams) -> list[lsp.Location]:
    document, offset = ls.session.cursor(params)
    return [ls.session.location(span) for span in document.declarations(offset)]


@features.on(lsp.TEXT_DOCUMENT_TYPE_DEFINITION)
def _type_definitions(ls: Server, params: lsp.TypeDefinitionParams) -> list[lsp.Location]:
    document, offset = ls.session.cursor(params)
    return [ls.session.location(span) for span in document.type_definitions(offset)]


@features.on(lsp.TEXT_DOCUMENT_IMPLEMENTATION)
def _implementations(ls: Server, params: lsp.ImplementationParams) -> list[lsp.Location]:
    document, offset = ls.session.cursor(params)
    return [ls.session.location(span) for span in document.implementations(offset)]


@features.on(lsp.TEXT_DOCUMENT_REFERENCES)
def _references(ls: Server, params: lsp.ReferenceParams) -> list[lsp.Location]:
    ls.session.analysis.refresh()
    document, offset = ls.session.cursor(params)
    found = document.references(offset, params.context.include_declaration)
    return [ls.session.location(span) for span in found]


@features.on(lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
def _highlights(ls: Server, params: lsp.DocumentHighlightParams) -> list[lsp.DocumentHighlight]:
    document, offset = ls.session.cursor(params)
    found = document.highlights(offset)
    return [lsp.DocumentHighlight(ls.session.range(span), _HIGHLIGHTS[access]) for span, access in found]

"""Hover, and going from a name to other places."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol.types import DocumentHighlightKind

from ...ide import navigation
from ...ide.definition import definitions
from ...ide.hover import hover
from ...ide.references import Access, highlights, references
from ...ide.this_at import this_class
from ...project.analysis import Analysis
from ...source.place import Span
from ..protocol import Json
from ..session import Session
from .registry import Handler, answers

_HIGHLIGHTS = {
    Access.MENTION: DocumentHighlightKind.Text,
    Access.READ: DocumentHighlightKind.Read,
    Access.WRITE: DocumentHighlightKind.Write,
}


def _going_to(find: Callable[[Analysis, str, int], list[Span]]) -> Handler:
    return lambda session, params: [session.location(span) for span in find(*session.cursor(params))]


answers("textDocument/definition", definitionProvider=True)(_going_to(definitions))
answers("textDocument/declaration", declarationProvider=True)(_going_to(navigation.declarations))
answers("textDocument/typeDefinition", typeDefinitionProvider=True)(_going_to(navigation.type_definitions))
answers("textDocument/implementation", implementationProvider=True)(_going_to(navigation.implementations))


@answers("textDocument/hover", hoverProvider=True)
def _hover(session: Session, params: Json) -> Json:
    found = hover(*session.cursor(params))
    return found and {"contents": session.markup(found.markdown), "range": session.range(found.span)}


@answers("textDocument/references", referencesProvider=True)
def _references(session: Session, params: Json) -> Json:
    with_declarations = bool((params.get("context") or {}).get("includeDeclaration"))
    return [session.location(span) for span in references(*session.cursor(params), with_declarations)]


@answers("textDocument/documentHighlight", documentHighlightProvider=True)
def _highlights(session: Session, params: Json) -> Json:
    found = highlights(*session.cursor(params))
    return [{"range": session.range(span), "kind": _HIGHLIGHTS[access]} for span, access in found]


@answers("fickle/thisClass")
def _this_class(session: Session, params: Json) -> Json:
    text = this_class(*session.cursor(params))
    return text and {"text": text}

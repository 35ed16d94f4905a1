"""Hover, and going from a name to other places."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol.types import DocumentHighlightKind

from ...ide.features import navigation
from ...ide.features.definition import definitions
from ...ide.features.hover import hover
from ...ide.features.references import Access, highlights, references
from ...ide.features.sharing import navigation as sharing
from ...ide.features.sharing.hover import hover as sharing_hover
from ...ide.support.this_at import this_class
from ...project.analysis import Analysis
from ...sharing.program import Program
from ...source.place import Span
from ..protocol import Json
from ..session import Session
from .registry import Handler, answers, at_cursor

_HIGHLIGHTS = {
    Access.MENTION: DocumentHighlightKind.Text,
    Access.READ: DocumentHighlightKind.Read,
    Access.WRITE: DocumentHighlightKind.Write,
}


def _going_to(
    find: Callable[[Analysis, str, int], list[Span]], in_sharing: Callable[[Program, int], list[Span]]
) -> Handler:
    return lambda session, params: [
        session.location(span) for span in at_cursor(session, params, find, in_sharing)
    ]


for _request, _find, _in_sharing in (
    ("definition", definitions, sharing.definitions),
    ("declaration", navigation.declarations, sharing.declarations),
    ("typeDefinition", navigation.type_definitions, sharing.type_definitions),
    ("implementation", navigation.implementations, sharing.implementations),
):
    answers(f"textDocument/{_request}", **{f"{_request}Provider": True})(_going_to(_find, _in_sharing))


@answers("textDocument/hover", hoverProvider=True)
def _hover(session: Session, params: Json) -> Json:
    found = at_cursor(session, params, hover, sharing_hover)
    return found and {"contents": session.markup(found.markdown), "range": session.range(found.span)}


@answers("textDocument/references", referencesProvider=True)
def _references(session: Session, params: Json) -> Json:
    session.analysis.refresh()
    with_declarations = bool((params.get("context") or {}).get("includeDeclaration"))
    return [
        session.location(span)
        for span in at_cursor(session, params, references, sharing.references, with_declarations)
    ]


@answers("textDocument/documentHighlight", documentHighlightProvider=True)
def _highlights(session: Session, params: Json) -> Json:
    found = at_cursor(session, params, highlights, sharing.highlights)
    return [{"range": session.range(span), "kind": _HIGHLIGHTS[access]} for span, access in found]


@answers("fickle/thisClass")
def _this_class(session: Session, params: Json) -> Json:
    text = this_class(*session.cursor(params))
    return text and {"text": text}

"""Answers Fickle's own requests for read-only documents about the code, which the editors show beside it."""

from __future__ import annotations

from pygls.exceptions import JsonRpcInvalidParams

from ... import explanations
from ...ide.documents import Document
from ...ide.records import DERIVATION_NOTATIONS, RefusedError
from ...project.entries import other_entries
from ...source.place import Span
from .. import custom_types as own
from .. import panel_types as panel
from ..protocol import refusal
from ..server import Server
from .registry import features

# Libraries that write and read JSON recurse, and a reply that they refuse never arrives.
_DEEPEST_DERIVATION = 60


def _offset(ls: Server, document: Document, params: own.DocumentParams) -> int:
    """The byte offset of the request's position. If it has none, the request fails."""
    if params.position is None:
        raise JsonRpcInvalidParams("the parameter `position` is missing")
    return ls.session.offset(document.text, params.position)


@features.on(own.THIS_CLASS)
def _this_class(ls: Server, params: own.DocumentParams) -> own.Page | None:
    """Tell the class or state of `this` at the cursor, for the status bar."""
    document = ls.session.document(params)
    text = document.this_class(_offset(ls, document, params))
    return own.Page(text) if text else None


@features.on(own.INFO)
def _info(ls: Server, params: own.DocumentParams) -> panel.InfoPage:
    """Give the content of the info panel, which follows the cursor."""
    document = ls.session.document(params)
    return panel.info_page(ls.session, document.info(_offset(ls, document, params)))


@features.on(own.VIEWS)
def _views(ls: Server, params: own.DocumentParams) -> panel.ViewsPage | None:
    """Give the tables of members for the class that is named, or else for the one at the cursor."""
    document = ls.session.document(params)
    if params.name is None:
        found = document.views_at(_offset(ls, document, params))
    else:
        found = document.views_named(params.name)
    return panel.views_page(ls.session, found) if found else None


@features.on(own.DERIVATION)
def _derivation(ls: Server, params: own.DocumentParams) -> own.Page | None:
    """Give the typing derivation of the body that is named, or else of the one at the cursor.

    A very deep one comes only as text. If there can be none, the page says why.
    """
    document = ls.session.document(params)
    name = document.body_name_at(_offset(ls, document, params)) if params.name is None else params.name
    if params.format not in DERIVATION_NOTATIONS:
        raise refusal(f"there is no format `{params.format}`")
    if name is None:
        return None
    try:
        found = document.derivation(name, params.format, ls.session.unit)
        if found.depth > _DEEPEST_DERIVATION:
            return own.Page(found.text, name)
        return own.DerivationPage(found.text, name, derivation=found.data)
    except RefusedError as error:
        return own.Page(f"{error}\n", name)


@features.on(own.DIAGRAMS)
def _diagrams(ls: Server, params: own.DocumentParams) -> list[own.Diagram]:
    """Give a file's diagrams, with the place in the source of each node and edge."""
    locate, diagrams = ls.session.location_if_any, []
    for graph in ls.session.document(params).diagrams():
        nodes = [own.DiagramNode(node.label, node.shape, locate(node.span)) for node in graph.nodes.values()]
        edges = [
            own.DiagramEdge(from_=source, to=target, label=label, dashed=is_dashed, location=locate(span))
            for source, target, label, span, is_dashed in graph.edges.values()
        ]
        diagrams.append(own.Diagram(kind=graph.kind, title=graph.title, nodes=nodes, edges=edges))
    return diagrams


@features.on(own.ENTRIES)
def _entries(ls: Server, params: own.DocumentParams) -> own.Entries | None:
    """Tell what can be run in place of a file, or give None if it is itself a program, or is no source.

    This first takes in any changes on disk.
    """
    session = ls.session
    # A run reads the disk as it is, which the last poll may not have seen.
    ls.background.views_are_stale |= session.analysis.refresh()
    found = other_entries(session.analysis, session.path(params.text_document.uri))
    if found is None:
        return None
    return own.Entries([session.location(Span(file, 0, 0)).uri for file in found.programs], found.advice)


@features.on(own.EXPLANATION)
def _explanation(params: own.ExplanationParams) -> own.Page:
    """Give the page about a diagnostic code or, if none is named, the list of all codes."""
    if params.code is None:
        return own.Page(explanations.index(), "codes")
    try:
        code = explanations.code_named(params.code)
    except explanations.UnknownCodeError as error:
        raise refusal(str(error)) from None
    return own.Page(explanations.explanation(code), code.value)

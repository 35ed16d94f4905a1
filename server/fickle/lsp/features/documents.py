"""Fickle's own requests: read-only documents about the code, which the editors show beside it."""

from __future__ import annotations

from pygls.exceptions import JsonRpcInvalidParams

from ... import explanations
from ...ide.documents import Document
from ...ide.records import DERIVATION_NOTATIONS, RefusedError
from .. import custom_types as own
from .. import panel_types as panel
from ..protocol import refusal
from ..server import Server
from .registry import Features

features = Features()
# Libraries that write and read JSON recurse, and a reply that they refuse never arrives.
_DEEPEST_DERIVATION = 60


def _offset(ls: Server, document: Document, params: own.DocumentParams) -> int:
    if params.position is None:
        raise JsonRpcInvalidParams("the parameter `position` is missing")
    return ls.session.offset(document.text, params.position)


@features.on(own.THIS_CLASS)
def _this_class(ls: Server, params: own.DocumentParams) -> own.Page | None:
    document = ls.session.document(params)
    text = document.this_class(_offset(ls, document, params))
    return own.Page(text) if text else None


@features.on(own.INFO)
def _info(ls: Server, params: own.DocumentParams) -> panel.InfoPage:
    document = ls.session.document(params)
    return panel.info_page(ls.session, document.info(_offset(ls, document, params)))


@features.on(own.VIEWS)
def _views(ls: Server, params: own.DocumentParams) -> panel.ViewsPage | None:
    document = ls.session.document(params)
    if params.name is None:
        found = document.views_at(_offset(ls, document, params))
    else:
        found = document.views_named(params.name)
    return panel.views_page(ls.session, found) if found else None


@features.on(own.DERIVATION)
def _derivation(ls: Server, params: own.DocumentParams) -> own.Page | None:
    document = ls.session.document(params)
    name = document.body_at(_offset(ls, document, params)) if params.name is None else params.name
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
    locate = ls.session.location
    return [
        own.Diagram(
            graph.kind,
            graph.title,
            [
                own.DiagramNode(label, shape, locate(span) if span else None)
                for _, label, shape, span in graph.nodes.values()
            ],
            [
                own.DiagramEdge(source, target, label, is_dashed, locate(span) if span else None)
                for source, target, label, span, is_dashed in graph.edges.values()
            ],
        )
        for graph in ls.session.document(params).diagrams()
    ]


@features.on(own.EXPLANATION)
def _explanation(params: own.ExplanationParams) -> own.Page:
    if params.code is None:
        return own.Page(explanations.index(), "codes")
    try:
        code = explanations.code_named(params.code)
    except explanations.UnknownCodeError as error:
        raise refusal(str(error)) from None
    return own.Page(explanations.explanation(code), code.value)

"""Read-only documents about the code, which the editors show beside it."""

from __future__ import annotations

from ...ide.features.derivations import FORMATS, derivation, name_at
from ...ide.features.derivations.steps import NoDerivationError
from ...ide.features.diagrams import diagrams
from ...ide.features.views import views_at, views_named
from ...source.place import Span
from ..protocol import Json, refusal, typed
from ..session import Session
from .registry import answers


@answers("fickle/views")
def _views(session: Session, params: Json) -> Json:
    if "name" in params:
        found = views_named(session.analysis, session.path(params), typed(params["name"], str, "name"))
    else:
        found = views_at(*session.cursor(params))
    return found and {"name": found.name, "text": found.markdown}


@answers("fickle/derivation")
def _derivation(session: Session, params: Json) -> Json:
    name = typed(params["name"], str, "name") if "name" in params else name_at(*session.cursor(params))
    notation = typed(params.get("format", "text"), str, "format")
    if notation not in FORMATS:
        raise refusal(f"there is no format `{notation}`")
    try:
        return name and {
            "name": name,
            "text": derivation(session.analysis, session.path(params), name, notation).text,
        }
    except NoDerivationError as error:
        return {"name": name, "text": f"{error}\n"}


@answers("fickle/diagrams")
def _diagrams(session: Session, params: Json) -> Json:
    def located(span: Span | None) -> Json:
        return {"location": session.location(span)} if span else {}

    return [
        {
            "kind": graph.kind,
            "title": graph.title,
            "nodes": [
                {"label": node.label, "shape": node.shape} | located(node.span)
                for node in graph.nodes.values()
            ],
            "edges": [
                {"from": source, "to": target, "label": label, "dashed": is_dashed} | located(span)
                for source, target, label, span, is_dashed in graph.edges.values()
            ],
        }
        for graph in diagrams(session.analysis, session.path(params))
    ]

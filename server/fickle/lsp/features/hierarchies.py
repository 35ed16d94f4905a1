"""Type and call hierarchies. An item is found again by the place of its name."""

from __future__ import annotations

from ...ide.features import call_hierarchy as calls
from ...ide.features import type_hierarchy as types
from ...ide.features.outline import Item, Kind
from ...project.analysis import Analysis
from ..protocol import Json
from ..session import Session, path_of
from .registry import answers
from .structure import item_json


def _item(session: Session, item: Item) -> Json:
    uri = session.uri(item.span.source.path)
    return item_json(session, item) | {"uri": uri, "data": {"isMain": item.kind is Kind.MAIN}}


def _at(session: Session, params: Json) -> tuple[Analysis, str, int]:
    path = path_of(params["item"]["uri"])
    return session.analysis, path, session.extent(path, params["item"]["selectionRange"])[0]


def _calls(session: Session, found: list[calls.Calls], key: str) -> Json:
    return [
        {key: _item(session, other), "fromRanges": [session.range(site) for site in sites]}
        for other, sites in found
    ]


@answers("textDocument/prepareTypeHierarchy", typeHierarchyProvider=True)
def _prepare_types(session: Session, params: Json) -> Json:
    return [_item(session, item) for item in types.prepare_type_hierarchy(*session.cursor(params))] or None


@answers("typeHierarchy/supertypes")
def _supertypes(session: Session, params: Json) -> Json:
    return [_item(session, item) for item in types.supertypes(*_at(session, params))]


@answers("typeHierarchy/subtypes")
def _subtypes(session: Session, params: Json) -> Json:
    return [_item(session, item) for item in types.subtypes(*_at(session, params))]


@answers("textDocument/prepareCallHierarchy", callHierarchyProvider=True)
def _prepare_calls(session: Session, params: Json) -> Json:
    return [_item(session, item) for item in calls.prepare_call_hierarchy(*session.cursor(params))] or None


def _is_main(params: Json) -> bool:
    return bool((params["item"].get("data") or {}).get("isMain"))


@answers("callHierarchy/incomingCalls")
def _incoming(session: Session, params: Json) -> Json:
    return [] if _is_main(params) else _calls(session, calls.incoming_calls(*_at(session, params)), "from")


@answers("callHierarchy/outgoingCalls")
def _outgoing(session: Session, params: Json) -> Json:
    at = _at(session, params)
    return _calls(
        session, calls.calls_of_main(*at[:2]) if _is_main(params) else calls.outgoing_calls(*at), "to"
    )

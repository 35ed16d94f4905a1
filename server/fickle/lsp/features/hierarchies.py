"""Type and call hierarchies. An item is found again by the place of its name."""

from __future__ import annotations

from typing import TypeVar

from lsprotocol import types as lsp

from ...ide.documents import Document, document
from ...ide.records import Entry, EntryKind
from ..server import Server
from ..session import Session, path_of
from .registry import Features
from .structure import symbol

features = Features()

_Item = TypeVar("_Item", lsp.TypeHierarchyItem, lsp.CallHierarchyItem)


def _item(session: Session, kind: type[_Item], entry: Entry) -> _Item:
    shown, uri = symbol(session, entry), session.uri(entry.span.source.path)
    data = {"isMain": entry.kind is EntryKind.MAIN}
    return kind(
        shown.name, shown.kind, uri, shown.range, shown.selection_range, detail=shown.detail, data=data
    )


def _at(session: Session, item: lsp.TypeHierarchyItem | lsp.CallHierarchyItem) -> tuple[Document, int]:
    found = document(session.analysis, path_of(item.uri))
    return found, session.offset(found.text, item.selection_range.start)


def _is_main(item: lsp.CallHierarchyItem) -> bool:
    return isinstance(item.data, dict) and bool(item.data.get("isMain"))


@features.on(lsp.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY)
def _prepare_types(ls: Server, params: lsp.TypeHierarchyPrepareParams) -> list[lsp.TypeHierarchyItem] | None:
    file, offset = ls.session.cursor(params)
    return [_item(ls.session, lsp.TypeHierarchyItem, entry) for entry in file.types_at(offset)] or None


@features.on(lsp.TYPE_HIERARCHY_SUPERTYPES)
def _supertypes(ls: Server, params: lsp.TypeHierarchySupertypesParams) -> list[lsp.TypeHierarchyItem]:
    file, offset = _at(ls.session, params.item)
    return [_item(ls.session, lsp.TypeHierarchyItem, entry) for entry in file.supertypes(offset)]


@features.on(lsp.TYPE_HIERARCHY_SUBTYPES)
def _subtypes(ls: Server, params: lsp.TypeHierarchySubtypesParams) -> list[lsp.TypeHierarchyItem]:
    file, offset = _at(ls.session, params.item)
    return [_item(ls.session, lsp.TypeHierarchyItem, entry) for entry in file.subtypes(offset)]


@features.on(lsp.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
def _prepare_calls(ls: Server, params: lsp.CallHierarchyPrepareParams) -> list[lsp.CallHierarchyItem] | None:
    file, offset = ls.session.cursor(params)
    return [_item(ls.session, lsp.CallHierarchyItem, entry) for entry in file.methods_at(offset)] or None


@features.on(lsp.CALL_HIERARCHY_INCOMING_CALLS)
def _incoming(
    ls: Server, params: lsp.CallHierarchyIncomingCallsParams
) -> list[lsp.CallHierarchyIncomingCall]:
    session = ls.session
    file, offset = _at(session, params.item)
    return [
        lsp.CallHierarchyIncomingCall(
            _item(session, lsp.CallHierarchyItem, caller), [*map(session.range, sites)]
        )
        for caller, sites in ([] if _is_main(params.item) else file.incoming_calls(offset))
    ]


@features.on(lsp.CALL_HIERARCHY_OUTGOING_CALLS)
def _outgoing(
    ls: Server, params: lsp.CallHierarchyOutgoingCallsParams
) -> list[lsp.CallHierarchyOutgoingCall]:
    session = ls.session
    file, offset = _at(session, params.item)
    return [
        lsp.CallHierarchyOutgoingCall(
            _item(session, lsp.CallHierarchyItem, callee), [*map(session.range, sites)]
        )
        for callee, sites in (file.calls_of_main() if _is_main(params.item) else file.outgoing_calls(offset))
    ]

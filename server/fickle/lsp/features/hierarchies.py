"""Answers the requests for type and call hierarchies. An item is found again by the place of its name."""

from __future__ import annotations

from typing import TypeVar

from lsprotocol import types as lsp

from ...ide.documents import Document, document
from ...ide.records import CallsBetween, Entry, EntryKind
from ..server import Server
from ..session import Session
from .registry import features
from .structure import symbol

_Item = TypeVar("_Item", lsp.TypeHierarchyItem, lsp.CallHierarchyItem)


def _item(session: Session, kind: type[_Item], entry: Entry) -> _Item:
    """The hierarchy item, of the protocol's class `kind`, for a class, a method or the main program."""
    shown = symbol(session, entry)
    return kind(
        name=shown.name,
        kind=shown.kind,
        uri=session.uri(entry.span.source.path),
        range=shown.range,
        selection_range=shown.selection_range,
        detail=shown.detail,
        data={"isMain": entry.kind is EntryKind.MAIN},
    )


def _cursor_on(session: Session, item: lsp.TypeHierarchyItem | lsp.CallHierarchyItem) -> tuple[Document, int]:
    """The document and the offset of the name of an item that the client has sent back."""
    found = document(session.analysis, session.path(item.uri))
    return found, session.offset(found.text, item.selection_range.start)


def _is_main(item: lsp.CallHierarchyItem) -> bool:
    """Whether an item stands for the main program, which has no name to be found by."""
    return isinstance(item.data, dict) and bool(item.data.get("isMain"))


@features.on(lsp.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY)
def _prepare_types(ls: Server, params: lsp.TypeHierarchyPrepareParams) -> list[lsp.TypeHierarchyItem] | None:
    """Give the classes at the cursor, from which a type hierarchy starts."""
    file, offset = ls.session.cursor(params)
    return [_item(ls.session, lsp.TypeHierarchyItem, entry) for entry in file.types_at(offset)] or None


@features.on(lsp.TYPE_HIERARCHY_SUPERTYPES)
def _supertypes(ls: Server, params: lsp.TypeHierarchySupertypesParams) -> list[lsp.TypeHierarchyItem]:
    file, offset = _cursor_on(ls.session, params.item)
    return [_item(ls.session, lsp.TypeHierarchyItem, entry) for entry in file.supertypes(offset)]


@features.on(lsp.TYPE_HIERARCHY_SUBTYPES)
def _subtypes(ls: Server, params: lsp.TypeHierarchySubtypesParams) -> list[lsp.TypeHierarchyItem]:
    file, offset = _cursor_on(ls.session, params.item)
    return [_item(ls.session, lsp.TypeHierarchyItem, entry) for entry in file.subtypes(offset)]


@features.on(lsp.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
def _prepare_calls(ls: Server, params: lsp.CallHierarchyPrepareParams) -> list[lsp.CallHierarchyItem] | None:
    """Give the methods at the cursor, from which a call hierarchy starts."""
    file, offset = ls.session.cursor(params)
    return [_item(ls.session, lsp.CallHierarchyItem, entry) for entry in file.methods_at(offset)] or None


@features.on(lsp.CALL_HIERARCHY_INCOMING_CALLS)
def _incoming(
    ls: Server, params: lsp.CallHierarchyIncomingCallsParams
) -> list[lsp.CallHierarchyIncomingCall]:
    """Give the callers of an item, with the places of their calls."""
    file, offset = _cursor_on(ls.session, params.item)
    found = [] if _is_main(params.item) else file.incoming_calls(offset)
    return [lsp.CallHierarchyIncomingCall(*_item_and_sites(ls.session, calls)) for calls in found]


@features.on(lsp.CALL_HIERARCHY_OUTGOING_CALLS)
def _outgoing(
    ls: Server, params: lsp.CallHierarchyOutgoingCallsParams
) -> list[lsp.CallHierarchyOutgoingCall]:
    """Give the methods that an item calls, with the places of the calls."""
    file, offset = _cursor_on(ls.session, params.item)
    found = file.calls_of_main() if _is_main(params.item) else file.outgoing_calls(offset)
    return [lsp.CallHierarchyOutgoingCall(*_item_and_sites(ls.session, calls)) for calls in found]


def _item_and_sites(session: Session, calls: CallsBetween) -> tuple[lsp.CallHierarchyItem, list[lsp.Range]]:
    """The item for the method at the other end of some calls, and the ranges where the calls stand."""
    method, sites = calls
    return _item(session, lsp.CallHierarchyItem, method), [*map(session.range, sites)]

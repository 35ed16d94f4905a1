"""Who calls a method, and whom it calls. A method is asked about again by the place of its name."""

from __future__ import annotations

import os
from collections.abc import Iterable

from ...check.model.symbols import Body, Class, Main, Method
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ..records import Calls, Entry, EntryKind
from ..support.calls import CallSite, calls_in, calls_of
from ..support.cursor import Cursor, cursors, whole
from .outline import class_item, method_item


@deep_recursion()
def prepare_call_hierarchy(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    """The method named at `offset`. A class stands for its constructor."""
    items = [_item(method) for _, method in _methods(analysis, path, offset)]
    return list(dict.fromkeys(item for item in items if item))


@deep_recursion()
def incoming_calls(analysis: Analysis, path: str, offset: int) -> list[Calls]:
    """Calls of a method that it overrides count, since they may run it."""
    methods = [method for _, method in _methods(analysis, path, offset)]
    calls = calls_of(analysis.related_views(path), methods) if methods else []
    return _grouped((call.caller, call) for call in calls)


@deep_recursion()
def outgoing_calls(analysis: Analysis, path: str, offset: int) -> list[Calls]:
    methods = _methods(analysis, path, offset)
    calls = [call for cursor, method in methods for call in calls_in(cursor.view.program, method)]
    return _grouped((call.callee, call) for call in calls)


@deep_recursion()
def calls_of_main(analysis: Analysis, path: str) -> list[Calls]:
    """The outgoing calls of a file's top-level statements, which have no name to stand on."""
    mains = [(program, program.main(scope, file)) for program, scope, file in analysis.views(path)]
    return _grouped(
        (call.callee, call) for program, main in mains if main for call in calls_in(program, main)
    )


def _methods(analysis: Analysis, path: str, offset: int) -> list[tuple[Cursor, Method]]:
    found = []
    for cursor in cursors(analysis, path, offset):
        symbol = cursor.constructor() or cursor.symbol()
        method = symbol.members.constructor if isinstance(symbol, Class) else symbol
        if isinstance(method, Method):
            found.append((cursor, method))
    return found


def _grouped(calls: Iterable[tuple[Body, CallSite]]) -> list[Calls]:
    sites: dict[Entry, dict[Span, None]] = {}
    for body, call in calls:
        if item := _item(body):
            sites.setdefault(item, {})[call.span] = None
    return [Calls(item, list(spans)) for item, spans in sites.items()]


def _item(body: Body) -> Entry | None:
    """None for what is built in, or has no name yet."""
    if isinstance(body, Main):
        span = whole(body.anchor)
        name = os.path.basename(span.source.path)
        return Entry(name, EntryKind.MAIN, "main program", span, span._replace(end=span.start))
    if body.decl:
        item = method_item(body.decl)._replace(detail=body.owner.name)
    elif body.owner.decl:
        item = class_item(body.owner.decl)._replace(kind=EntryKind.CONSTRUCTOR, detail="default constructor")
    else:
        return None
    return item if item.name else None

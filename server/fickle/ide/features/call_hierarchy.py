"""The call hierarchy: who calls a method, and whom it calls.

An editor names the method that it asks about by the place of that method's name.
"""

from __future__ import annotations

import os
from collections.abc import Iterable

from ...check.model.symbols import Body, Class, Main, Method
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ..records import CallsBetween, Entry, EntryKind
from ..support.calls import CallSite, calls_in, calls_of
from ..support.cursor import Cursor, cursors, span_of
from .outline import class_entry, method_entry


@deep_recursion()
def prepare_call_hierarchy(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    """Give the entry for the method that is named at `offset`. A class stands for its constructor."""
    entries = [_entry(method) for _, method in _methods_at(analysis, path, offset)]
    return list(dict.fromkeys(entry for entry in entries if entry))


@deep_recursion()
def incoming_calls(analysis: Analysis, path: str, offset: int) -> list[CallsBetween]:
    """List the callers of the method at `offset`, each with its calls.

    Calls of a method that it overrides count too, since they may run it.
    """
    methods = [method for _, method in _methods_at(analysis, path, offset)]
    calls = calls_of(analysis.related_views(path), methods) if methods else []
    return _group_calls((call.caller, call) for call in calls)


@deep_recursion()
def outgoing_calls(analysis: Analysis, path: str, offset: int) -> list[CallsBetween]:
    """List the methods that the method at `offset` calls, each with the places of the calls."""
    methods = _methods_at(analysis, path, offset)
    calls = [call for cursor, method in methods for call in calls_in(cursor.view.program, method)]
    return _group_calls((call.callee, call) for call in calls)


@deep_recursion()
def calls_of_main(analysis: Analysis, path: str) -> list[CallsBetween]:
    """List the outgoing calls of a file's top-level statements, which have no name to ask about."""
    mains = [(program, program.main(scope, file)) for program, scope, file in analysis.views(path)]
    calls = [call for program, main in mains if main for call in calls_in(program, main)]
    return _group_calls((call.callee, call) for call in calls)


def _methods_at(analysis: Analysis, path: str, offset: int) -> list[tuple[Cursor, Method]]:
    """Give the method or constructor that the name at `offset` means in each view, with its cursor."""
    found = []
    for cursor in cursors(analysis, path, offset):
        symbol = cursor.constructor() or cursor.symbol()
        method = symbol.members.constructor if isinstance(symbol, Class) else symbol
        if isinstance(method, Method):
            found.append((cursor, method))
    return found


def _group_calls(calls: Iterable[tuple[Body, CallSite]]) -> list[CallsBetween]:
    """Gather calls by the body that each is paired with, which is either its caller or its callee.

    Bodies that have no entry are dropped, and each place is listed once.
    """
    sites: dict[Entry, dict[Span, None]] = {}
    for body, call in calls:
        if entry := _entry(body):
            sites.setdefault(entry, {})[call.span] = None
    return [CallsBetween(entry, list(spans)) for entry, spans in sites.items()]


def _entry(body: Body) -> Entry | None:
    """Make the hierarchy's entry for a method or main program, or give None if it is built in or nameless."""
    if isinstance(body, Main):
        span = span_of(body.anchor)
        name, start = os.path.basename(span.source.path), span._replace(end=span.start)
        return Entry(name=name, kind=EntryKind.MAIN, detail="main program", span=span, name_span=start)
    if body.decl:
        entry = method_entry(body.decl)._replace(detail=body.owner.name)
    elif body.owner.decl:
        of_class = class_entry(body.owner.decl)
        entry = of_class._replace(kind=EntryKind.CONSTRUCTOR, detail="default constructor")
    else:
        return None
    return entry if entry.name else None

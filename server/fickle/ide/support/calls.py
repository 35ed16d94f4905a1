"""The calls that a body makes, and those that may reach a method."""

from __future__ import annotations

from typing import NamedTuple

from ...check.model.symbols import Body, Method
from ...check.program import Program
from ...project.groups import View
from ...source.place import Place, Span
from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, MethodDecl
from .families import overridden_chain
from .name_search import NameSearch
from .occurrences import body_of, class_of, identity


class CallSite(NamedTuple):
    caller: Body
    callee: Method
    span: Span
    is_written: bool = True
    """False for an implied `super()`, which stands on the name of the constructor or its class."""
    is_dispatched: bool = False
    """An overriding method may run in place of `callee`."""


def calls_in(program: Program, body: Body) -> list[CallSite]:
    """In source order, those inside `spawn` too."""
    anchor, result = body.anchor, program.result(body)
    if anchor is None or result is None:
        return []
    found = [
        CallSite(body, part.callee, anchor.place(part.node).span, is_written=False)
        for part in result.contributions
        if part.callee and isinstance(part.node, n.Name)
    ]
    details = program.details(body)
    for node in details.facts:
        if isinstance(node, n.Call | n.SuperCall | n.NewObject):
            callee = details.targets.get(node) or (details.targets.get(node.name) if node.name else None)
            word = node.name or n.Node(node.start, node.start + len("super"))
            if isinstance(callee, Method):
                span = Place(anchor, word.start, word.end).span
                found.append(CallSite(body, callee, span, is_dispatched=isinstance(node, n.Call)))
    return sorted(found, key=lambda call: call.span.start)


def calls_of(views: list[View], methods: list[Method]) -> list[CallSite]:
    """The calls that name one of `methods`, which are namesakes, or that may be dispatched to one."""
    first = methods[0]
    search = NameSearch(first.owner.name if first.is_constructor else first.name)
    callers: dict[Body, Program] = {}
    for view, decl in search.declarations(views):
        body = body_of(view, decl)
        if isinstance(decl, ClassDecl) and first.is_constructor and (cls := class_of(view, decl)):
            # `super(...)` does not spell the class that it calls, but `extends` does.
            body = cls.members.constructor
        elif isinstance(decl, MethodDecl) and not search.may_be_in(decl.text[decl.parameters_end :]):
            continue
        if body:
            callers[body] = view.program
    named = {identity(method) for method in methods}
    above = {identity(one) for method in methods for one in overridden_chain(method)}
    return [
        call
        for body, program in callers.items()
        for call in calls_in(program, body)
        if call.callee.name == first.name
        and identity(call.callee) in (above if call.is_dispatched else named)
    ]

"""Finding the calls that a body makes, and the calls that may run a method."""

from __future__ import annotations

from typing import NamedTuple

from ...check.model.symbols import Body, Method
from ...check.program import Program
from ...project.groups import View
from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl
from .families import overridden_chain
from .name_search import NameSearch
from .occurrences import body_of, class_of, identity


class CallSite(NamedTuple):
    """One call of a method or constructor. `span` covers the name that is called, or the word `super`."""

    caller: Body
    callee: Method
    span: Span
    is_written: bool = True
    """This is false for an implied `super()`, whose span is the name of the constructor or its class."""
    is_dispatched: bool = False
    """Whether an overriding method may run in place of `callee`."""


def calls_in(program: Program, body: Body) -> list[CallSite]:
    """List the calls that a body makes, in source order. Those inside `spawn` are included."""
    anchor, result = body.anchor, program.result(body)
    if anchor is None or result is None:
        return []
    # An implied `super()` has no node of its own, so the checker records it on a name in the header.
    found = [
        CallSite(caller=body, callee=part.callee, span=anchor.place(part.node).span, is_written=False)
        for part in result.contributions
        if part.callee and isinstance(part.node, n.Name)
    ]
    details = program.details(body)
    for node in details.facts:
        if isinstance(node, n.Call | n.SuperCall | n.NewObject):
            callee = details.targets.get(node) or (details.targets.get(node.name) if node.name else None)
            word = node.name or n.Node(node.start, node.start + len("super"))
            if isinstance(callee, Method):
                span, is_dispatched = anchor.place(word).span, isinstance(node, n.Call)
                found.append(CallSite(caller=body, callee=callee, span=span, is_dispatched=is_dispatched))
    return sorted(found, key=lambda call: call.span.start)


def calls_of(views: list[View], methods: list[Method]) -> list[CallSite]:
    """List the calls in `views` that may run one of `methods`, which must all have the same name.

    A call counts if it names one of them, or if it is dispatched and names a method that one of them
    overrides.
    """
    first = methods[0]
    search = NameSearch(first.owner.name if first.is_constructor else first.name)
    callers: dict[Body, Program] = {}
    for view, decl in search.declarations(views):
        body = body_of(view, decl)
        if isinstance(decl, ClassDecl) and first.is_constructor and (cls := class_of(view, decl)):
            # `super(...)` does not spell the class that it calls, but `extends` does.
            body = cls.members.constructor
        elif not search.may_be_in_body(decl):
            continue
        if body:
            callers[body] = view.program
    named = {identity(method) for method in methods}
    named_or_overridden = {identity(one) for method in methods for one in overridden_chain(method)}
    return [
        call
        for body, program in callers.items()
        for call in calls_in(program, body)
        if call.callee.name == first.name
        and identity(call.callee) in (named_or_overridden if call.is_dispatched else named)
    ]

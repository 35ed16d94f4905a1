"""Works out what some code may read, write and do, to tell whether other code can be moved across it."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import assert_never

from ....check.model.result import Change, Details, KnownClass
from ....check.model.symbols import Class, Field, Local, Method
from ....check.rules.known import assignments_in
from ....check.statej.selection import states_of
from ....project.groups import View
from ....syntax import nodes as n
from ...support.cursor import receiver_of
from ...support.families import linked_symbols


class _Heap(Enum):
    """The parts of the heap that are no field."""

    ELEMENTS = auto()
    CLASSES = auto()


Location = Local | str | _Heap
"""What can be read or written. A string stands for every field of that name, since objects may be aliased."""


@dataclass(slots=True)
class Footprint:
    """What running some code may do, with all the methods that it may call."""

    reads: set[Location] = field(default_factory=set)
    writes: set[Location] = field(default_factory=set)
    acts: bool = False
    """It may do more than give a value: write, print, create, fail, wait or never end."""
    jumps: bool = False
    """It has a `return`, `break`, `continue`, `throw` or `assert` of its own, which may skip what follows."""
    waits: bool = False
    """It may let other StateJ threads change `this`."""


def footprint(view: View, details: Details, parts: list[n.Node]) -> Footprint:
    """Give the footprint of some parts of the body that `details` describes."""
    total, callees = Footprint(), list[Method]()
    for part in parts:
        for node in n.walk(part):
            callees += _add(total, node, details)
            after = details.facts[node].after if node in details.facts else None
            if after and after.changed_at is node and after.change in (Change.WAIT, Change.CALLBACK):
                total.waits = True
    called, seen = Footprint(), set[Method]()
    for callee in callees:
        if callee in seen:
            continue
        bodies = [callee] if callee.is_constructor else linked_symbols(callee)
        if len(bodies) > 1:
            called.reads.add(_Heap.CLASSES)
        for method in [one for one in bodies if isinstance(one, Method)]:
            seen.add(method)
            called.acts |= method.decl is None or method.owner.has_states
            if method.is_constructor and method.owner.superclass:
                callees.append(method.owner.superclass.members.constructor)
            if method.decl and method.decl.body:
                its_details = view.program.details(method)
                further = [
                    one for node in n.walk(method.decl.body) for one in _add(called, node, its_details)
                ]
                # Calls that go on may be recursive, and so never end.
                called.acts |= bool(further)
                callees += further
    total.reads |= {one for one in called.reads if not isinstance(one, Local)}
    total.writes |= {one for one in called.writes if not isinstance(one, Local)}
    total.acts |= called.acts or bool(total.writes)
    return total


def _add(to: Footprint, node: n.Node, details: Details) -> list[Method]:
    """Add what a node does, apart from its parts, to a footprint. Give the method that it calls, if any."""
    if not isinstance(node, n.Expression):
        return []
    callee = None
    match node:
        case n.Name() | n.Index():
            to.reads |= _location(node, details)
            to.acts |= isinstance(node, n.Index)
        case n.FieldAccess():
            to.acts |= _may_be_null(node, details)
        case n.InstanceOf():
            to.reads.add(_Heap.CLASSES)
        case n.Binary():
            is_safe_divisor = isinstance(node.right, n.Literal) and node.right.value != 0
            to.acts |= node.operator in ("/", "%") and not is_safe_divisor
        case n.Assign() | n.Update():
            to.writes |= _location(n.without_parens(node.target), details)
        case n.Reclassify():
            to.writes |= {_Heap.CLASSES, *_fields_set_by(node, details)}
        case n.Call():
            callee = details.targets.get(node.name)
            to.acts |= callee is None or _may_be_null(node, details)
        case n.SuperCall():
            callee = details.targets.get(node.name or node)
        case n.NewObject() | n.NewArray() | n.Spawn() | n.Loop():
            callee, to.acts = details.targets.get(node), True
        case n.Throw() | n.Assert():
            to.acts = to.jumps = True
        case n.Return() | n.Break() | n.Continue():
            to.jumps = True
        case n.Literal() | n.This() | n.Unary() | n.Block() | n.Parens() | n.Declaration() | n.If() | n.Try():
            pass
        case _:
            assert_never(node)
    return [callee] if isinstance(callee, Method) else []


def _location(node: n.Node, details: Details) -> set[Location]:
    """Give the variable, field or element that a node names, as a set of at most one."""
    if isinstance(node, n.Index):
        return {_Heap.ELEMENTS}
    target = details.targets.get(node.name if isinstance(node, n.FieldAccess) else node)
    return {target} if isinstance(target, Local) else {target.name} if isinstance(target, Field) else set()


def _fields_set_by(node: n.Reclassify, details: Details) -> list[str]:
    """List the fields that a `⇓` resets, or the attributes that a StateJ transition fills."""
    fact = details.facts.get(node)
    if not (fact and fact.after):
        return []
    cls = fact.after.cls
    if cls.has_states:
        state = states_of(cls).get(node.target.text)
        return [name for name, _ in state.attributes] if state else []
    return [name for name, member in cls.all_fields().items() if member.owner.is_state]


def _may_be_null(use: n.Call | n.FieldAccess, details: Details) -> bool:
    """Whether the receiver of a member may be `null`.

    `this` is not, and nor is a variable that was tested, called or given a new object since it last changed.
    """
    written = receiver_of(use)
    if written is None or isinstance(receiver := n.without_parens(written), n.This):
        return False
    target, fact = details.targets.get(receiver), details.facts.get(use)
    if not (isinstance(target, Local) and fact and target in fact.known_before):
        return not isinstance(target, Class)
    history = [fact.known_before[target]]
    for known in history:
        at = known.changed_at
        if len(known.sources) > 1:
            # A join keeps the cause of only one of its ways, but the variable may come by any of them.
            history += [one for one in known.sources if one not in history]
        if known.change is Change.ASSIGNMENT:
            if not (isinstance(at, n.Declarator | n.Assign) and isinstance(at.value, n.NewObject)):
                return True
        elif known.change not in (Change.TEST, Change.PROMISE):
            earlier = (*known.came_from, *known.sources)
            if isinstance(at, n.Catch):
                before = _before_try(target, at, details)
                earlier = before and (*before, *known.sources)
            if not earlier:
                return True
            history += [one for one in dict.fromkeys(earlier) if one not in history]
    return False


def _before_try(variable: Local, handler: n.Catch, details: Details) -> tuple[KnownClass, ...]:
    """Give what was known of a variable before the `try` of a handler, unless its block assigns it."""
    return tuple(
        fact.known_before[variable]
        for node, fact in details.facts.items()
        if isinstance(node, n.Try) and handler in node.handlers
        if variable in fact.known_before and variable.name not in assignments_in(node.body)
    )

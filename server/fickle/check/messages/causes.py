"""Why `this` has the class that it has, in words and places."""

from __future__ import annotations

from typing import NamedTuple

from ...source.diagnostic import Related, Trail
from ...source.place import Place
from ...source.wording import a, quoted
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from ..model.effects import reclassifying
from ..model.result import Change, KnownClass
from ..model.symbols import Class, Method
from ..rules.context import Effects

_MOST_STEPS = 6


class Step(NamedTuple):
    start: int
    end: int
    text: str
    state: KnownClass


def steps_to(this: KnownClass) -> list[Step]:
    """The last change of class and, if that is a join, the changes that meet in it."""
    steps: list[Step] = []
    states = [this]
    for state in states:
        if state.node and len(steps) < _MOST_STEPS:
            steps.append(Step(*_extent(state.node), _describe(state), state))
            if state.change in (Change.JOIN, Change.LOOP, Change.HANDLER):
                states += [way for way in dict.fromkeys(state.earlier) if way not in states]
    return steps


def causes_of(this: KnownClass, anchor: Decl) -> tuple[Related, ...]:
    return tuple(Related(Place(anchor, step.start, step.end), step.text) for step in steps_to(this))


def trail_of(this: KnownClass, effects: Effects) -> Trail | None:
    """From the last call that changed the class, down to its `⇓`."""
    call = next((step.state for step in steps_to(this) if step.state.change is Change.CALL), None)
    return effects.trail(call.callee, reclassifying([call.cls])) if call and call.callee else None


def _extent(node: n.Node) -> tuple[int, int]:
    """Of a construct that spans lines, only its head."""
    if isinstance(node, n.If):
        return node.start, node.start + len("if")
    if isinstance(node, n.Try | n.Loop | n.Catch):
        return node.start, node.body.start if node.body.start - node.start < 60 else node.start + 3
    return node.start, node.end


def _may_run_on(method: Method, root: Class) -> bool:
    return not method.is_static and root.is_subclass_of(method.owner)


def _describe_states(state: KnownClass) -> str:
    sigma = quoted(sorted(state.states or ()), "or").replace("`<unset>`", "no state yet") or "no state"
    if state.change is Change.TRANSITION:
        return f"`this` moves to {sigma} here"
    if state.change is Change.CALL:
        return f"leaves `this` in {sigma}"
    if state.change is Change.WAIT:
        return f"may wait while other threads move `this`, and leaves it in {sigma}"
    if state.change is Change.CALLBACK:
        return f"may reach `this` and move it, or wait while others do, so it is then in {sigma}"
    if state.change is Change.HANDLER:
        return f"the exception may come at any point of the `try` block, with `this` in {sigma}"
    return f"where the ways through this meet, `this` may be in {sigma}"


def _describe_variable(state: KnownClass, who: str) -> str | None:
    assert state.variable
    if state.change is Change.ASSIGNMENT and state.variable.is_var:
        return f"after this, {who} is {a(state.cls)}"
    if state.change is Change.ASSIGNMENT:
        return f"{who} is assigned here, so it has its declared type again"
    if state.change is Change.RECLASSIFICATION:
        return f"re-classifies `this`, which may be {who}"
    if state.change is Change.CALL:
        receiver = state.node.receiver if isinstance(state.node, n.Call) else None
        if isinstance(receiver, n.Name) and state.callee and receiver.text == state.variable.name:
            return f"may re-classify {who}, and `{state.callee.name}` does not promise a state"
        if isinstance(receiver, n.Name) and state.callee and state.callee.owner.root is state.cls:
            return f"may re-classify any `{state.cls}`, and `{receiver.text}` may be {who}"
        return f"may re-classify any `{state.cls}`, {who} included"
    if state.change is Change.HANDLER and state.earlier[0].change is Change.ASSIGNMENT:
        return f"the exception may come before or after the `try` block assigns {who}"
    return None


def _describe(state: KnownClass) -> str:
    if state.states is not None:
        return _describe_states(state)
    who = f"`{state.variable.name}`" if state.variable else "`this`"
    if state.change is Change.TEST:
        return f"this test shows that {who} is {a(state.cls)}"
    if state.change is Change.PROMISE and state.callee:
        return f"`{state.callee.name}` promises to leave {who} {a(state.cls)}"
    if state.variable and (text := _describe_variable(state, who)):
        return text
    if state.change is Change.RECLASSIFICATION:
        return f"`this` becomes {a(state.cls)} here"
    if state.change is Change.CALL:
        receiver = state.node.receiver if isinstance(state.node, n.Call) else None
        if isinstance(receiver, n.Name) and state.callee and _may_run_on(state.callee, state.cls):
            return f"may re-classify any `{state.cls}`, and `{receiver.text}` may be `this`"
        return f"may re-classify any `{state.cls}`, `this` included"
    if state.change is Change.HANDLER:
        return f"the exception may come before or after the `try` block re-classifies {a(state.cls)}"
    classes = quoted(dict.fromkeys(way.cls for way in state.earlier), "or")
    if state.change is Change.LOOP:
        return f"from one turn of this loop to the next, {who} may be {classes}"
    return f"where the ways through this meet, {who} may be {classes}"

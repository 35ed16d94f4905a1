"""Explains why `this` or a variable has the class that it has, in words and places.

The checker keeps a `KnownClass` for `this` and for each variable. It names the last change (a `⇓`, a call, a
test, a join of branches and so on) and what was known before. This module reads that history back.
"""

from __future__ import annotations

from typing import NamedTuple

from ...source.diagnostic import Related, Trail
from ...source.place import Place
from ...source.wording import a, quoted
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from ..model.effects import reclassifying
from ..model.origins import ANY_OBJECT
from ..model.result import Change, KnownClass
from ..rules.context import Effects
from .aliases import is_written_as, name_of, where_they_came_from
from .constructs import construct_of

_MOST_CAUSES = 6


class Cause(NamedTuple):
    """One change of a known class: its place, counted from the start of the member, and what to say there."""

    start: int
    end: int
    text: str
    known: KnownClass
    """What is known after the change."""


def changes_behind(known: KnownClass) -> list[Cause]:
    """List the changes that explain a known class, the latest first.

    These are the last change and, if that is a join, a loop or a handler, the changes that meet in it. The
    list is cut off at six, and is empty if nothing has changed since the start of the body.
    """
    causes: list[Cause] = []
    pending = [known]
    for one in pending:
        if one.changed_at and len(causes) < _MOST_CAUSES:
            end = construct_of(one.changed_at).marked_end(one.changed_at)
            causes.append(Cause(start=one.changed_at.start, end=end, text=_describe(one), known=one))
            if one.change in (Change.JOIN, Change.LOOP, Change.HANDLER) and not _is_untested_call(one):
                pending += [way for way in dict.fromkeys(one.came_from) if way not in pending]
    return causes


def causes_of(known: KnownClass, anchor: Decl) -> tuple[Related, ...]:
    """Give the changes that explain a known class as related places, in the member `anchor`.

    If the state was lost through another reference, the origins of the two follow.
    """
    changes = [Related(Place(anchor, cause.start, cause.end), cause.text) for cause in changes_behind(known)]
    return (*changes, *where_they_came_from(known, anchor))


def _is_untested_call(known: KnownClass) -> bool:
    """Tell whether a known class is the join of the two outcomes of a call that decides."""
    return known.change is Change.JOIN and isinstance(known.changed_at, n.Call | n.SuperCall)


def trail_of(known: KnownClass, effects: Effects) -> Trail | None:
    """Give the trail from the last call that changed the known class down to the `⇓` that it may run.

    The result is None if no call is among the causes.
    """
    call = next((cause.known for cause in changes_behind(known) if cause.known.change is Change.CALL), None)
    return effects.trail(call.callee, reclassifying([call.cls])) if call and call.callee else None


def _describe_call(known: KnownClass, who: str) -> str:
    """Say how a call may re-classify `who`, and name the receiver or argument that may be the same object."""
    receiver = known.changed_at.receiver if isinstance(known.changed_at, n.Call) else None
    callee, root = known.callee, known.cls
    if known.alias and callee and (target := known.alias.target).subject != ANY_OBJECT:
        if known.variable and is_written_as(target.through, known.variable):
            if callee.is_constructor or callee.promise_about(target.subject):
                return f"may re-classify {who}"
            return f"may re-classify {who}, and `{callee.name}` does not promise a state"
        return f"may re-classify {name_of(target)}, which may be {who}"
    may_be_this = callee and not known.alias and not callee.is_static and root.is_subclass_of(callee.owner)
    if isinstance(receiver, n.Name) and may_be_this:
        return f"may re-classify any `{root}`, and `{receiver.text}` may be {who}"
    return f"may re-classify any `{root}`, {who} included"


def _describe_states(known: KnownClass) -> str:
    """Say how the last change left `this` in its StateJ states."""
    states = quoted(sorted(known.states or ()), "or").replace("`<unset>`", "no state yet") or "no state"
    if known.change is Change.TRANSITION:
        return f"`this` moves to {states} here"
    if known.change is Change.CALL:
        return f"leaves `this` in {states}"
    if known.change is Change.WAIT:
        return f"may wait while other threads move `this`, and leaves it in {states}"
    if known.change is Change.CALLBACK:
        return f"may reach `this` and move it, or wait while others do, so it is then in {states}"
    if known.change is Change.HANDLER:
        return f"the exception may come at any point of the `try` block, with `this` in {states}"
    return f"where the ways through this meet, `this` may be in {states}"


def _describe_variable(known: KnownClass, who: str) -> str | None:
    """Describe the last change of the variable `who`, or give None if the words for `this` fit it too."""
    assert known.variable
    if known.change is Change.ASSIGNMENT and known.variable.is_var:
        return f"after this, {who} is {a(known.cls)}"
    if known.change is Change.ASSIGNMENT:
        return f"{who} is assigned here, so it has its declared type again"
    if known.change is Change.HANDLER and known.came_from[0].change is Change.ASSIGNMENT:
        return f"the exception may come before or after the `try` block assigns {who}"
    return None


def _for_result(known: KnownClass) -> str:
    """Give the words " if it returns `true`", or `false`, if the promise behind a known class decides."""
    for promise, _ in known.callee.binding_promises() if known.callee else ():
        if promise.if_true is not promise.if_false and known.cls in (promise.if_true, promise.if_false):
            call = known.changed_at
            given = [call.receiver if isinstance(call, n.Call) else None, *getattr(call, "arguments", ())]
            if any(is_written_as(one, known.variable) for one in given[promise.subject + 1 :][:1]):
                return f" if it returns `{str(known.cls is promise.if_true).lower()}`"
    return ""


def _describe(known: KnownClass) -> str:
    """Say what the last change of a known class did, as a label for the code that made it."""
    if known.states is not None:
        return _describe_states(known)
    who = f"`{known.variable.name}`" if known.variable else "this value" if known.alias else "`this`"
    if known.change is Change.PARAMETER:
        return f"{who} starts as {a(known.cls)}"
    if known.change is Change.TEST:
        return f"this test shows that {who} is {a(known.cls)}"
    if known.change is Change.PROMISE and known.callee:
        return f"`{known.callee.name}` promises to leave {who} {a(known.cls)}{_for_result(known)}"
    if known.variable and (text := _describe_variable(known, who)):
        return text
    if known.change is Change.RECLASSIFICATION and known.alias:
        return f"re-classifies `this`, which may be {who}"
    if known.change is Change.RECLASSIFICATION:
        return f"`this` becomes {a(known.cls)} here"
    if known.change is Change.CALL:
        return _describe_call(known, who)
    if known.change is Change.HANDLER:
        return f"the exception may come before or after the `try` block re-classifies {a(known.cls)}"
    classes = quoted(dict.fromkeys(way.cls for way in known.came_from), "or")
    if _is_untested_call(known):
        outcomes = " or ".join(dict.fromkeys(a(way.cls) for way in known.came_from))
        return f"depending on the result of this call, {who} is {outcomes}"
    if known.change is Change.LOOP:
        return f"from one turn of this loop to the next, {who} may be {classes}"
    return f"where the ways through this meet, {who} may be {classes}"

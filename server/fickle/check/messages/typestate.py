"""The messages for failures of the rules for `instanceof`, `var` and the known classes of variables."""

from __future__ import annotations

from typing import assert_never

from ...source.codes import Code
from ...source.wording import a
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import typestate as failed
from ..model.dependencies import ANY
from ..model.promises import RECEIVER
from ..model.result import Change, KnownClass
from ..model.symbols import Class, Method
from ..model.types import NEVER, NULL
from ..rules.context import Context
from ..rules.threads import is_among_threads
from .aliases import why_the_same
from .causes import causes_of, changes_behind, trail_of
from .message import Message, explain, is_a
from .possible_classes import states_worth_testing
from .ways import (
    AMONG_THREADS,
    advice_to_reach,
    note_on_owners,
    other_ways,
    owner_above,
    remedy_of_testing,
)


@explain.register
def _only_in_fickle(f: failed.OnlyInFickle, c: Resolver) -> Message:
    """Say that `instanceof`, a promise or `var` is not part of this file's dialect, and what to write
    instead.
    """
    if isinstance(f.at, n.InstanceOf):
        what, note = "`instanceof`", "Call a method that each class or state answers in its own way."
    elif isinstance(f.at, n.Promise):
        what, note = "a promise", "In StateJ the states in which a method ends are always inferred."
    elif isinstance(f.at, n.TypeName):
        what, note = "`var`", "Write the variable's type."
        if f.at.state:
            what, note = (
                "a type with a state",
                "In StateJ a call waits until the object is in a state that has the method.",
            )
    else:
        assert_never(f.at)
    return Message(Code.WRONG_DIALECT, f"{what} belongs to Fickle", notes=(note,))


@explain.register
def _never_an_instance(f: failed.NeverAnInstance, c: Context) -> Message:
    """Say that an `instanceof` can never be true, since the two classes are unrelated."""
    note = f"Neither `{f.found.root or f.found}` nor `{f.cls}` is a subclass of the other."
    return Message(Code.TYPE_MISMATCH, f"{a(f.found)} is never {a(f.cls)}", notes=(note,))


@explain.register
def _nothing_to_infer(f: failed.NothingToInfer, c: Context) -> Message:
    """Say that `var` cannot take a type from `null`, or from code that gives no value."""
    what = "never gives one" if f.found is NEVER else is_a(f.found)
    notes = (f"Write the type of `{f.name}` in place of `var`.",) if f.found is NULL else ()
    text = f"`var` takes the type of `{f.name}` from its value, but this {what}"
    return Message(Code.TYPE_MISMATCH, text, notes=notes)


@explain.register
def _variable_not_in_state(f: failed.VariableNotInState, c: Context) -> Message:
    """Say that a variable may lack a member of some state, show what changed its class, and give advice."""
    name, variable, cls, known = f.at.text, f.local.name, f.cls, f.known
    loss = known and _change_that_lost_member(known, f.owners)
    was = owner_above(known.cls_ignoring_calls, f.owners) if known else None
    if not any(owner.is_subclass_of(cls) for owner in f.owners):
        text = f"`{variable}` is {a(cls)} here, which has no `{name}`"
    elif was:
        text = f"`{variable}` may no longer be {a(was)}, so it may have no `{name}`"
    else:
        text = f"`{variable}` may be in any state of `{cls}`, so it may have no `{name}`"
    related = causes_of(known, c.anchor) if known else ()
    if (
        known
        and loss
        and all(cause.known.changed_at is not loss.changed_at for cause in changes_behind(known))
    ):
        related = causes_of(loss, c.anchor)[:1] + related
    trail = trail_of(known, c.effects) if known else None
    is_shared = is_among_threads(c)
    receiver = n.Name(f.at.start, f.at.start, variable)
    testable = [] if is_shared else states_worth_testing(c, f.at, receiver, cls, f.owners)
    if is_shared:
        advice = AMONG_THREADS
    elif testable:
        # Entering a state that it may be in already would reset its fields.
        advice = advice_to_reach(c, was if was and was in testable else testable[0], True, f.local)
    elif was or (loss and loss.change is not Change.ASSIGNMENT):
        advice = f"Use it before `{variable}` changes"
    elif promiser := _method_promising(c, cls, f.owners):
        advice = f"Call `{variable}.{promiser.name}({'…' if promiser.parameters else ''})` first"
    else:
        advice = advice_to_reach(c, f.owners[0], False, f.local)
    label, notes = f"`{variable}` is {a(cls)} here", (note_on_owners(name, f.owners, advice),)
    remedy = remedy_of_testing(c, testable, f.local, known)
    more = (*why_the_same(known), *other_ways(remedy, known))
    return Message(Code.MEMBER_NOT_IN_STATE, text, label, related, (*notes, *more), trail, remedy)


def _method_promising(c: Context, cls: Class, owners: list[Class]) -> Method | None:
    """Give a method of `cls` that is not private and promises one of `owners`, or a subclass of one."""
    c.reads.add((cls, ANY))
    for method in cls.all_methods().values():
        promise = method.promise_about(RECEIVER)
        promised = promise.if_true if promise and not promise.decides else None
        if promised and not method.is_private and any(c.fits(promised, owner) for owner in owners):
            return method
    return None


def _change_that_lost_member(known: KnownClass, owners: list[Class]) -> KnownClass | None:
    """Give the last change before which the variable was one of `owners`, and so had the member.

    The search goes back from `known`, and gives None if it meets a join or the start of the body first.
    """
    while len(known.came_from) == 1:
        before = known.came_from[0]
        if owner_above(before.cls, owners):
            return known
        known = before
    return None

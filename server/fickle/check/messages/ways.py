"""Advice that several messages give.

A piece of advice is a sentence without its full stop, so that the caller can add another choice to it. Advice
that would lose a field's value says so.
"""

from __future__ import annotations

from ...source.wording import quoted
from ...syntax import nodes as n
from ..model.effects import Effect, by_name
from ..model.promises import RECEIVER
from ..model.remedies import AddPromise, CheckState, RequireState
from ..model.result import Change, KnownClass
from ..model.symbols import Class, Local, Method
from ..rules.context import Context
from ..rules.known import is_this
from .aliases import is_written_as
from .tags import can_write

AMONG_THREADS = "Do this inside a method, where other threads cannot change the state"


def advice_to_reach(c: Context, state: Class, can_be_there: bool, local: Local | None = None) -> str:
    """Give advice on getting `local` (or `this`, if None) into `state`.

    If the object can be in that state already, the advice is to test for it, or to have the last call promise
    it. Otherwise it is to re-classify the object.
    """
    subject = local.name if local else "this"
    if not can_be_there:
        call_first = f"Call a method that takes `{subject}` to that state first"
        return call_first if local else advice_to_reclassify(c, state)
    test = f"`{subject} instanceof {state.name}`"
    callee = _last_to_reclassify(c, state, local)
    promised = callee.promise_about(RECEIVER) if callee else None
    # A method that already promises a class can only be asked to promise a subclass of it.
    can_narrow = (
        promised
        and not promised.decides
        and state is not promised.if_true
        and state.is_subclass_of(promised.if_true)
    )
    if callee and (not promised or can_narrow):
        promise = f"If `{callee.name}` always ends there, let it promise `⇓{state.name}`."
        return f"{promise} Otherwise test for it with {test}"
    return f"Test for it with {test}"


def remedy_of_testing(
    c: Context, states: list[Class], local: Local | None, known: KnownClass | None
) -> CheckState | None:
    """Give the ways to make one of `states` known of `local` (or `this`, if None), or None without states.

    They are a test and, where they suit, a state in the parameter's type or a promise by the last callee.
    `known` is what is known of it so far, or None if that is its declared type.
    """
    if not states:
        return None
    require = None
    if c.method and local and local.is_parameter and local.type is states[0].root:
        names = [name for name, _ in c.method.parameters]
        if local.name in names and (known is None or known.change in (None, Change.PARAMETER)):
            require = RequireState(c.method, names.index(local.name))
    return CheckState(
        tuple(state.name for state in states), require, _missing_promise(known) if known else None
    )


def _missing_promise(known: KnownClass) -> AddPromise | None:
    """Give the method and subject that lack a promise, if the last change is a call given the object."""
    call, callee = known.changed_at, known.callee
    if known.change is not Change.CALL or not (
        callee and callee.decl and isinstance(call, n.Call | n.SuperCall)
    ):
        return None
    receiver = call.receiver if isinstance(call, n.Call) else None
    for subject, given in enumerate([receiver, *call.arguments][: len(callee.parameters) + 1], RECEIVER):
        of = callee.owner if subject == RECEIVER else callee.parameters[subject][1]
        is_subject = isinstance(of, Class) and of.root and not (subject == RECEIVER and callee.is_static)
        if is_subject and not callee.is_constructor and is_written_as(given, known.variable):
            return AddPromise(callee, subject)
    return None


def other_ways(remedy: CheckState | None, known: KnownClass | None) -> tuple[str, ...]:
    """Give a note on a way to know the state without `instanceof`, if one suits the case."""
    call = known.changed_at if known and known.change is Change.JOIN else None
    if isinstance(call, n.Call | n.SuperCall) and call.name:
        return (f"The result of `{call.name.text}` tells the state. Use the call as a condition.",)
    if remedy and remedy.require:
        name, declared = remedy.require.method.parameters[remedy.require.position]
        return (f"To ask callers for that state, declare it as `{declared}⇓{remedy.states[0]} {name}`.",)
    if remedy and remedy.promise and remedy.promise.subject != RECEIVER:
        method = remedy.promise.method
        promise = f"{method.parameters[remedy.promise.subject][0]}⇓{remedy.states[0]}"
        return (f"If `{method.name}` always leaves it in that state, let it promise `{promise}`.",)
    return ()


def nearest_concrete(c: Context, state: Class) -> Class | None:
    """Give `state` or else its first subclass that is not abstract and can be named here, if there is one."""
    return next((one for one in c.root_and_states(state) if not one.is_abstract and can_write(c, one)), None)


def advice_to_reclassify(c: Context, state: Class, opening: str = "Change state with") -> str:
    """Give advice, starting with the words `opening`, to re-classify `this` to `state` or to a subclass.

    If all of those are abstract, the advice is to declare one that is not.
    """
    target = nearest_concrete(c, state)
    if target is None:
        return f"Give `{state}` a subclass that is not abstract"
    return f"{opening} `this⇓{target.name}`, which resets the fields of the states"


def _last_to_reclassify(c: Context, state: Class, local: Local | None) -> Method | None:
    """Give the method whose call last may have re-classified objects under the root of `state`.

    The result is None unless it is an instance method under that root, and was called on `local` (or `this`,
    if None).
    """
    last = next((part for part in reversed(c.contributions) if state.root in part.effect.phi), None)
    if not (last and last.callee and isinstance(last.node, n.Call) and last.callee.owner.root is state.root):
        return None
    receiver = last.node.receiver and n.without_parens(last.node.receiver)
    is_same = (receiver is not None and c.targets.get(receiver) is local) if local else is_this(receiver)
    return last.callee if is_same and not last.callee.is_static else None


def owner_above(cls: Class | None, owners: list[Class]) -> Class | None:
    """Give the first of `owners` that is `cls` or a superclass of it, if there is one."""
    return next((owner for owner in owners if cls and cls.is_subclass_of(owner)), None)


def note_on_owners(name: str, owners: list[Class], advice: str) -> str:
    """Write the note that says which classes have the member `name`, and what to do about it.

    It offers `advice` first, and then moving the member up to the root.
    """
    caveat = ", where `⇓` would no longer reset it" if name in owners[0].members.fields else ""
    return f"`{name}` belongs to {quoted(owners)}. {advice}, or move it up to `{owners[0].root}`{caveat}."


def gravest_roots(effect: Effect) -> list[Class]:
    """List by name the roots that the effect re-classifies or, if there are none, those that it uses."""
    return by_name(effect.phi or effect.roots)


def advice_to_grow_effect(method: Method, excess: Effect) -> str:
    """Give advice on changing the annotation of `method` so that it allows the gravest roots of `excess`.

    Following it never names a root in both sets.
    """
    roots = gravest_roots(excess)
    names = quoted(root.name for root in roots)
    if method.declared_effect is None:
        return f"Add {names} to the effect"
    if not excess.phi:
        return f"Add {names} to the second set (ψ)"
    if method.declared_effect.roots.isdisjoint(roots):
        return f"Add {names} to the first set (φ)"
    return f"Name {names} in the first set (φ) and not in the second"

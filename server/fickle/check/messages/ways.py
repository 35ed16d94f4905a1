"""Advice that several messages give.

A piece of advice is a sentence without its full stop, so that the caller can add another choice to it. Advice
that would lose a field's value says so.
"""

from __future__ import annotations

from ...source.wording import quoted
from ...syntax import nodes as n
from ..model.effects import Effect, by_name
from ..model.remedies import CheckState
from ..model.symbols import Class, Local, Method
from ..rules.context import Context
from ..rules.known import is_this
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
    promised = (callee.promiser() or callee).promise if callee else None
    # A method that already promises a class can only be asked to promise a subclass of it.
    if callee and (not promised or (state is not promised and state.is_subclass_of(promised))):
        promise = f"If `{callee.name}` always ends there, let it promise `⇓{state.name}`."
        return f"{promise} Otherwise test for it with {test}"
    return f"Test for it with {test}"


def remedy_of_testing(states: list[Class]) -> CheckState | None:
    """Give the remedy of a test for one of `states`, or None if there is none to test for."""
    return CheckState(tuple(state.name for state in states)) if states else None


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

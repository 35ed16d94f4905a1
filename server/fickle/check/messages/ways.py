"""Advice that several messages give. Any that would lose a field's value says so."""

from __future__ import annotations

from ...source.wording import quoted
from ...syntax import nodes as n
from ..model.effects import Effect, by_name
from ..model.symbols import Class, Local, Method
from ..rules.context import Context
from ..rules.known import is_this
from .tags import can_write

AMONG_THREADS = "Do this inside a method, where other threads cannot change the state"


def way_to(c: Context, state: Class, known: Class, local: Local | None = None) -> str:
    """For a variable, or else `this`, of which `known` is known. A sentence without its end."""
    subject = local.name if local else "this"
    if not state.is_subclass_of(known):
        return f"Call a method that takes `{subject}` there first" if local else reclassify(c, state)
    test = f"est for it with `{subject} instanceof {state.name}`"
    callee = _last_to_reclassify(c, state, local)
    promiser = callee.promiser() if callee else None
    promised = promiser.promise if promiser else None
    # A promise that it has can only be narrowed.
    if callee and (not promised or (state is not promised and state.is_subclass_of(promised))):
        return f"If `{callee.name}` always ends there, let it promise `⇓{state.name}`. Otherwise t{test}"
    return f"T{test}"


def concrete(c: Context, state: Class) -> Class | None:
    """The nearest class at or under `state` that `⇓` can name."""
    return next((one for one in c.family(state) if not one.is_abstract and can_write(c, one)), None)


def reclassify(c: Context, state: Class, how: str = "Change state with `this⇓{}`") -> str:
    target = concrete(c, state)
    if target is None:
        return f"Give `{state}` a subclass that is not abstract"
    return f"{how.format(target.name)}, which resets the fields of the states"


def _last_to_reclassify(c: Context, state: Class, local: Local | None) -> Method | None:
    """The callee, if the last thing that may have re-classified the object is a call on it."""
    last = next((part for part in reversed(c.contributions) if state.root in part.effect.phi), None)
    if not (last and last.callee and isinstance(last.node, n.Call) and last.callee.owner.root is state.root):
        return None
    receiver = last.node.receiver and n.without_parens(last.node.receiver)
    is_same = receiver is not None and c.targets.get(receiver) is local if local else is_this(receiver)
    return last.callee if is_same and not last.callee.is_static else None


def belongs(name: str, owners: list[Class], advice: str) -> str:
    kept = ", where `⇓` would no longer reset it" * (name in owners[0].members.fields)
    return f"`{name}` belongs to {quoted(owners)}. {advice}, or move it up to `{owners[0].root}`{kept}."


def grow_effect(method: Method, excess: Effect) -> str:
    """How its annotation comes to allow the gravest part of `excess`. A root is named only once."""
    roots = by_name(excess.phi or excess.roots)
    names = quoted(root.name for root in roots)
    if method.declared is None:
        return f"Add {names} to the effect"
    if not excess.phi:
        return f"Add {names} to the second set (ψ)"
    if method.declared.roots.isdisjoint(roots):
        return f"Add {names} to the first set (φ)"
    return f"Name {names} in the first set (φ) and not in the second"

"""How to reach a member of a state. Advice that would lose a field's value says so."""

from __future__ import annotations

from ...source.wording import quoted
from ...syntax import nodes as n
from ..model.symbols import Class, Local, Method
from ..rules.context import Context


def way_to(c: Context, state: Class, known: Class, local: Local | None = None) -> str:
    """For a variable, or else `this`, of which `known` is known. A sentence without its end."""
    subject = local.name if local else "this"
    if not state.is_subclass_of(known):
        if local:
            return f"Call a method that takes `{subject}` there first"
        return f"Change state with `this⇓{state.name}`, which resets the fields of the states"
    test = f"est for it with `{subject} instanceof {state.name}`"
    callee = _last_to_reclassify(c, state, local)
    promiser = callee.promiser() if callee else None
    promised = promiser.promise if promiser else None
    # A promise that it has can only be narrowed.
    if callee and (not promised or (state is not promised and state.is_subclass_of(promised))):
        return f"If `{callee.name}` always ends there, let it promise `⇓{state.name}`. Otherwise t{test}"
    return f"T{test}"


def _last_to_reclassify(c: Context, state: Class, local: Local | None) -> Method | None:
    """The callee, if the last thing that may have re-classified the object is a call on it."""
    last = next((part for part in reversed(c.contributions) if state.root in part.effect.phi), None)
    if not (last and last.callee and isinstance(last.node, n.Call) and last.callee.owner.root is state.root):
        return None
    receiver = last.node.receiver and n.without_parens(last.node.receiver)
    is_this = receiver is None or isinstance(receiver, n.This)
    is_same = receiver is not None and c.targets.get(receiver) is local if local else is_this
    return last.callee if is_same and not last.callee.is_static else None


def belongs(name: str, owners: list[Class], advice: str) -> str:
    kept = ", where `⇓` would no longer reset it" * (name in owners[0].members.fields)
    return f"`{name}` belongs to {quoted(owners)}. {advice}, or move it up to `{owners[0].root}`{kept}."

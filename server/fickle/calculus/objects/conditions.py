"""Puts the side conditions of the rules into words: those that a step meets, and those that a thread awaits.

`choice.py` picks a rule for every redex of our languages, which are larger than the calculi. So this module
also tells when a step goes beyond the paper's rule as it is printed. All is asked before the step is taken.
"""

from __future__ import annotations

from ...check.model.effects import Effect, by_name
from ...check.model.symbols import Class, Method
from ...machine.runtime.heap import initial_field_value, initial_value
from ...source.dialect import Dialect
from ...source.wording import joined
from . import fickle_mt as mt
from . import fsj
from .choice import PendingStep, pending_step
from .lowering import body_term
from .state import Thread, World, assigned_variables
from .terms import Expr, Form, decompose

_CALLS = (mt.call_s.name, mt.call_n.name)
_INVOCATIONS = (fsj.r_invk_1.name, fsj.r_invk_2.name, fsj.r_unlock.name)
_NOT_IN_FSJ = "an object of FSJ has attributes but no fields"


def premises(world: World, thread: Thread, step: PendingStep) -> tuple[str, ...]:
    """List the conditions of the paper's rule as the step meets them.

    Only calls, and in Fickle_MT assignments to fields, have any.
    """
    name, redex = step.rule.name, step.redex
    if name in _INVOCATIONS:
        call = _call_in(redex)
        is_giving_up = name == fsj.r_invk_2.name
        lock = "∈ lockedBy(this thread)" if is_giving_up else "∉ lockedBy(the other threads)"
        return f"{call.values[0]} {lock}", _m_def(world, call)
    if world.is_fsj:
        return ()
    if name in _CALLS:
        return _call_premises(world, thread, redex, claims=name == mt.call_n.name)
    return (f"χ({redex.values[0]})({redex.label.strip('<>')}) ≠ Udf",) if name == mt.assign_field.name else ()


def _call_premises(world: World, thread: Thread, call: Expr, claims: bool) -> tuple[str, ...]:
    """List the conditions of (callⁿ) if the call `claims` its effect in γ, and else those of (callˢ)."""
    method, receiver, _ = mt.callee(world, call)
    effect = world.program.effect_of(method)
    lookup = (
        f"M(P, {world.heap[receiver].cls}, {method.name}) = " if receiver and call.form is Form.CALL else ""
    )
    found = f"{lookup}{method}, with the effect {effect}"
    if claims:
        free = [f"γ({root}) = 0" for root in by_name(effect.phi)]
        shared = [f"γ({root}) = {world.gamma[root]} ≥ 0" for root in by_name(effect.psi)]
        return found, ", ".join(["|ζ| = 1", *free, *shared])
    return (found, f"|ζ| = {len(thread.stack)} ≥ 2") if len(thread.stack) > 1 else (found,)


def departure(world: World, thread: Thread, step: PendingStep) -> str:
    """Say why the paper's rule that the step is named after does not allow it, or give "" if it does."""
    if step.rule.is_ours:
        return ""
    return _fsj_departure(world, step) if world.is_fsj else _fickle_departure(world, thread, step)


def _fickle_departure(world: World, thread: Thread, step: PendingStep) -> str:
    """Say why Fickle_MT's rule does not allow the step as it is printed, or give "" if it does."""
    name, redex = step.rule.name, step.redex
    if name in _CALLS:
        if redex.form is not Form.CALL:
            return "the paper has no " + ("`super`" if redex.form is Form.SUPER else "static methods")
        method, _, _ = mt.callee(world, redex)
        if not world.synchronised and len(thread.stack) == 1 and world.program.effect_of(method).roots:
            return "γ is switched off. With |ζ| = 1 and an effect, the paper allows only (callⁿ)"
    elif name == mt.new.name:
        if redex.parts:
            return "the paper's `new` takes no arguments"
        return _initialised_field(redex.label.owner, only_of_states=False)
    elif name == mt.rec.name:
        return _initialised_field(redex.label, only_of_states=True)
    elif name == mt.cond.name and not isinstance(redex.values[0], bool):
        return "the condition is neither `true` nor `false`"
    elif name == "exc" and redex.form not in (Form.FIELD, Form.SET_FIELD, Form.CALL):
        return "the paper has it only for a field or method of `null`"
    return ""


def _initialised_field(cls: Class, only_of_states: bool) -> str:
    """Say which field of a class starts with another value than the paper gives its type, or give "".

    With `only_of_states`, only the fields that state classes declare count.
    """
    for field in cls.all_fields().values():
        is_set = field.owner.is_state or not only_of_states
        if is_set and initial_field_value(field) != initial_value(field.type, Dialect.FICKLE):
            return f"`{field.name}` starts at its initialiser, and not at the initial value of its type"
    return ""


def _fsj_departure(world: World, step: PendingStep) -> str:
    """Say why FSJ's rule does not allow the step as it is printed, or give "" if it does."""
    name, redex = step.rule.name, step.redex
    if name == fsj.r_new.name:
        return _NOT_IN_FSJ if world.blank_object(redex.label.owner).fields else ""
    if name == fsj.r_trans.name:
        target = world.heap.get(redex.values[0])
        return _NOT_IN_FSJ if target and target.fields else ""
    if name not in _INVOCATIONS:
        return ""
    call = _call_in(redex)
    if call.form is Form.SUPER:
        return "FSJ has no `super`"
    if (method := fsj.m_def(world, call)) is None:
        return ""
    if method.state is None:
        return f"`{method.name}` is declared outside the states, where the paper's mDef does not look"
    assigned = assigned_variables(body_term(world.program, method))
    kept = [parameter for parameter, _ in method.parameters if parameter in assigned]
    return f"`{kept[0]}` is assigned to, so its value cannot be substituted" if kept else ""


def waits_for(world: World, thread: Thread) -> str:
    """Say what a thread waits for, or give "" if it can move or has ended."""
    if thread.term.form is Form.VALUE or pending_step(world, thread):
        return ""
    _, redex = decompose(thread.term)
    if redex.form is Form.JOIN_THREADS:
        return "every other thread to end"
    if world.is_fsj:
        return _awaited_lock_or_state(world, thread, _call_in(redex))
    method: Method = redex.label if redex.form is Form.NEW else mt.callee(world, redex)[0]
    return _awaited_counters(world, world.effect_of(method))


def _awaited_counters(world: World, effect: Effect) -> str:
    """Name the conditions of (callⁿ) that γ fails for an effect, and the threads that are in the way."""
    unmet = []
    for root in by_name(effect.roots):
        counter, wanted = world.gamma[root], "=" if root in effect.phi else "≥"
        if counter < 0 or (counter and root in effect.phi):
            holders = [f"thread {one.number}" for one in world.threads if root in one.effect.roots]
            unmet.append(f"γ({root}) {wanted} 0 (it is {counter}, held by {joined(holders)})")
    return " and ".join(unmet)


def _awaited_lock_or_state(world: World, thread: Thread, call: Expr) -> str:
    """Name what an FSJ call waits for: its receiver's lock, a state that has the method, or both."""
    receiver = call.values[0]
    holders = [one for one in world.threads if one is not thread and receiver in fsj.locked_by(one.term)]
    unmet = [f"the lock of {receiver}, which thread {one.number} holds" for one in holders]
    if fsj.m_def(world, call) is None:
        unmet.append(f"a state of {receiver} that has the method, since {_m_def(world, call)}")
    return ", and for ".join(unmet)


def _call_in(redex: Expr) -> Expr:
    """Give the call that a redex is, or that it holds inside `unlock`."""
    return redex.parts[0] if redex.form is Form.UNLOCK else redex


def _m_def(world: World, call: Expr) -> str:
    """Write out the lookup of a call's method in its receiver's present state."""
    target, method = world.heap[call.values[0]], fsj.m_def(world, call)
    cls, name = (call.label[0], call.label[1].name) if call.form is Form.SUPER else (target.cls, call.label)
    return f"mDef({name}, {cls}, {target.state or 'no state'}) {f'= {method}' if method else 'is undefined'}"

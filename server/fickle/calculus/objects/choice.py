"""Decides which rule a thread's next step is by. These are the side conditions of the rules."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...check.model.symbols import Class
from ...machine.runtime.heap import MESSAGE
from ...machine.runtime.outcomes import Halt, Verdict
from . import fickle_mt as mt
from . import fsj, ours
from .state import Rule, Thread, World
from .terms import Context, Expr, Form, decompose, value

_INDEXING = (Form.ELEMENT, Form.SET_ELEMENT)
_DEREFERENCING = (*_INDEXING, Form.FIELD, Form.SET_FIELD, Form.LENGTH, Form.CALL, Form.SPAWN_RUN, Form.THROW)
_JUMP_TARGETS = {Form.RETURN: Form.RET, Form.BREAK: Form.TURN, Form.CONTINUE: Form.TURN}
_NULL_POINTER = "NullPointerException"
ILL_TYPED = (TypeError, KeyError, AttributeError)
"""What a rule raises on the wrong kind of value, in a program that is run despite its errors."""


class PendingStep(NamedTuple):
    """The step that a thread would take next: `rule` rewrites `redex`, which stands in `context`."""

    context: Context
    redex: Expr
    rule: Rule
    failure: Halt | None = None
    """The failure with which the step ends the program, if it does."""


def pending_step(world: World, thread: Thread) -> PendingStep | None:
    """Give a thread's next step without taking it, or None if it must wait or, in FSJ, has become a value."""
    context, redex = decompose(thread.term)
    try:
        step = _step_at(world, thread, context, redex)
    except Halt as halt:
        return _failing_step(context, redex, halt, "assert" if halt.verdict is Verdict.ASSERTION else "stuck")
    except ILL_TYPED:
        return _failing_step(context, redex, wrong_type(), "stuck")
    # FSJ borrows rules from Fickle_MT. Its own are those whose names begin with `R-`.
    if step and world.is_fsj and not step.rule.name.startswith("R-"):
        return step._replace(rule=step.rule._replace(is_ours=True))
    return step


def wrong_type() -> Halt:
    """Make the failure that stands for one of the `ILL_TYPED` exceptions."""
    return Halt(Verdict.STUCK, "an operation has met a value of the wrong type")


def _step_at(world: World, thread: Thread, context: Context, redex: Expr) -> PendingStep | None:
    """Give the step for a redex in its context, or None if no rule applies yet. Raise `Halt` if it fails.

    A `throw`, `return`, `break` or `continue` is rewritten together with the enclosing term that it leaves.
    """
    if fault := _fault(world, redex):
        return _faulting_step(world, context, redex, world.program.table.built_ins[fault])
    if redex.form is Form.THROW:
        thrown = world.heap[redex.values[0]]
        depth = _depth_of_handler(context, thrown.cls)
        if depth is None:
            return _exc(context, redex, thrown.cls, thrown.fields[MESSAGE])
    elif target := _JUMP_TARGETS.get(redex.form):
        depth = max((at for at, (outer, _) in enumerate(context) if outer.form is target), default=None)
        if depth is None:
            raise Halt(Verdict.STUCK, "there is nothing here to leave")
    else:
        depth = len(context)
    entry = RULES[redex.form]
    rule = entry if isinstance(entry, Rule) else entry(world, thread, redex)
    path = [*[outer for outer, _ in context], redex]
    return rule and PendingStep(context[:depth], path[depth], rule)


def _rule_for_field(world: World, thread: Thread, redex: Expr) -> Rule:
    """Choose the rule that reads or writes a field or attribute. Raise `Halt` if the object lacks it."""
    target = world.heap[redex.values[0]]
    if redex.label not in target.slots_with(redex.label):
        raise _missing_member(world, redex, "attribute" if target.cls.has_states else "field")
    if redex.form is Form.FIELD and redex.label in target.attributes:
        return fsj.r_attr
    access = mt.field if redex.form is Form.FIELD else mt.assign_field
    return access._replace(actions=0) if redex.label == MESSAGE else access


def _rule_for_call(world: World, thread: Thread, call: Expr) -> Rule | None:
    """Choose the rule for a call, or give None if it must wait for γ, a lock or a state."""
    method, receiver, _ = mt.callee(world, call)
    if method is None:
        raise _missing_member(world, call, "method")
    if receiver and world.heap[receiver].cls.has_states and not method.is_constructor:
        if _may_enter(world, thread, call):
            return fsj.r_invk_1
        return fsj.r_invk_2 if receiver in fsj.locked_by(thread.term) else None
    effect = world.effect_of(method)
    claims = len(thread.stack) < 2 and effect.roots
    if claims and not mt.can_claim(world, effect):
        return None
    return mt.call_n if claims else mt.call_s


def _rule_for_unlock(world: World, thread: Thread, redex: Expr) -> Rule | None:
    """Give (R-UNLOCK) once the waiting call can be entered, and None until then."""
    return fsj.r_unlock if _may_enter(world, thread, redex.parts[0]) else None


def _rule_for_return(world: World, thread: Thread, redex: Expr) -> Rule:
    """Choose the rule that ends a call, by whether the call holds a lock, an effect or nothing."""
    if redex.label.method.is_constructor:
        return ours.constructed
    return fsj.r_ret if redex.label.holds_lock else mt.ret_n if redex.label.holds_effect else mt.ret_s


def _rule_for_new(world: World, thread: Thread, redex: Expr) -> Rule | None:
    """Choose a paper's rule if the constructor has its form, else ours. Give None if it must wait for γ."""
    if redex.label.is_trivial_constructor:
        return mt.new
    if world.is_fsj and fsj.first_state(world, redex.label):
        # On the machine, each of the constructor's statements is an action too.
        statements = fsj.constructor_statements(world, redex.label)
        return fsj.r_new._replace(actions=fsj.r_new.actions + len(statements))
    may_start = len(thread.stack) > 1 or mt.can_claim(world, world.effect_of(redex.label))
    return ours.construct if may_start else None


def _rule_for_join(world: World, thread: Thread, redex: Expr) -> Rule | None:
    """Give (join) once every other thread has ended: Fickle_MT has removed it, or in FSJ it is a value."""
    others = [other for other in world.threads if other is not thread]
    return ours.join if all(world.is_fsj and other.term.form is Form.VALUE for other in others) else None


def _rule_for_assert(world: World, thread: Thread, redex: Expr) -> Rule:
    """Give the rule for an assertion that holds, and raise `Halt` for one that does not."""
    if redex.values[0]:
        return ours.assertion
    assert redex.span
    raise Halt(Verdict.ASSERTION, f"the assertion `{' '.join(redex.span.text.split())[:200]}` is false")


def _no_rule(world: World, thread: Thread, redex: Expr) -> Rule:
    """Raise the `Halt` that says why a `WRONG` term cannot run."""
    raise Halt(Verdict.STUCK, redex.label)


RULES: dict[Form, Rule | Callable[[World, Thread, Expr], Rule | None]] = {
    Form.VALUE: lambda world, thread, redex: None if world.is_fsj else mt.val,
    Form.SEQUENCE: lambda world, thread, redex: fsj.r_seq if world.is_fsj else mt.seq,
    Form.FIELD: _rule_for_field, Form.SET_FIELD: _rule_for_field, Form.NEW: _rule_for_new,
    Form.CALL: _rule_for_call, Form.SUPER: _rule_for_call, Form.STATIC: _rule_for_call, Form.WRONG: _no_rule,
    Form.UNLOCK: _rule_for_unlock, Form.RET: _rule_for_return, Form.ASSERT: _rule_for_assert,
    Form.THIS: mt.this, Form.VARIABLE: mt.variable, Form.SET_VARIABLE: mt.assign_variable, Form.IF: mt.cond,
    Form.RECLASSIFY: mt.rec, Form.SPAWN: mt.spawn, Form.TRANSITION: fsj.r_trans, Form.SPAWN_RUN: fsj.r_spawn,
    Form.DECLARE: ours.declare, Form.OPERATOR: ours.operator, Form.SHORT_CIRCUIT: ours.short_circuit,
    Form.JOIN: ours.class_name, Form.MODIFY: ours.modify, Form.INSTANCE_OF: ours.instance_of,
    Form.NEW_ARRAY: ours.new_array, Form.ELEMENT: ours.element, Form.SET_ELEMENT: ours.assign_element,
    Form.LENGTH: ours.length, Form.PRINT: ours.print_line, Form.TRY: ours.leave_try, Form.THROW: ours.catch,
    Form.LOOP: ours.loop, Form.TURN: ours.next_turn, Form.CONTINUE: ours.next_turn,
    Form.BREAK: ours.leave_loop, Form.RETURN: ours.early_return, Form.JOIN_THREADS: _rule_for_join,
}  # fmt: skip
"""For each form of redex, its one rule, or a function that chooses the rule (None if none applies)."""


def _may_enter(world: World, thread: Thread, call: Expr) -> bool:
    """Whether no other thread holds the receiver's lock, and the receiver's present state has the method."""
    others = [other for other in world.threads if other is not thread]
    is_locked = any(call.values[0] in fsj.locked_by(other.term) for other in others)
    return not is_locked and fsj.m_def(world, call) is not None


def _missing_member(world: World, redex: Expr, kind: str) -> Halt:
    """Make the failure for a receiver that lacks the field, attribute or method that the redex names."""
    address = redex.values[0]
    target = world.heap[address]
    state = f" in `{target.state}`" if target.state else ""
    return Halt(Verdict.STUCK, f"{address}, of class `{target.cls}`{state}, has no {kind} `{redex.label}`")


def _fault(world: World, redex: Expr) -> str | None:
    """Name the built-in exception that a redex throws for `null`, a bad index or size, or a zero divisor."""
    values = redex.values
    if redex.form in _DEREFERENCING and values[0] is None:
        return _NULL_POINTER
    is_outside = redex.form in _INDEXING and not 0 <= values[1] < len(world.heap[values[0]].elements)
    if is_outside or (redex.form is Form.NEW_ARRAY and values[0] < 0):
        return "IndexOutOfBoundsException"
    is_division = redex.form is Form.OPERATOR and redex.label in ("/", "%")
    return "ArithmeticException" if is_division and values[1] == 0 else None


def _depth_of_handler(context: Context, thrown: Class) -> int | None:
    """Give the index in the context of the innermost `try` that catches the class `thrown`, if one does."""
    for depth in reversed(range(len(context))):
        outer, _ = context[depth]
        if outer.form is Form.TRY and ours.handler_index(outer, thrown) is not None:
            return depth
    return None


def _faulting_step(world: World, context: Context, redex: Expr, thrown: Class) -> PendingStep:
    """Give the step that turns a redex into the `throw` of a new `thrown`, or fails if nothing catches it."""

    def throw(world: World, thread: Thread, redex: Expr) -> Expr:
        return Expr(Form.THROW, (value(world.allocate(world.blank_object(thrown))),), span=redex.span)

    if _depth_of_handler(context, thrown) is not None:
        return PendingStep(context, redex, Rule("raise", throw, is_ours=True, actions=0))
    step = _exc(context, redex, thrown, "")
    return step._replace(rule=step.rule._replace(is_ours=world.is_fsj or thrown.name != _NULL_POINTER))


def _exc(context: Context, redex: Expr, thrown: Class, message: str) -> PendingStep:
    """Give the step (exc), in which an uncaught exception ends the program. The paper has it for `null`."""
    halt = Halt(Verdict.EXCEPTION, f"uncaught {thrown}{f': {message}' if message else ''}")
    return _failing_step(context, redex, halt, "exc")


def _failing_step(context: Context, redex: Expr, halt: Halt, rule_name: str) -> PendingStep:
    """Give a step that ends the program by raising `halt` when it is taken."""

    def fail(world: World, thread: Thread, redex: Expr) -> Expr:
        raise halt

    return PendingStep(context, redex, Rule(rule_name, fail, is_ours=True, actions=0), halt)

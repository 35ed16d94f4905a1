"""Which rule a thread's next step is by: the rules' side conditions."""

from __future__ import annotations

from typing import NamedTuple

from ...check.model.symbols import Class
from ...machine.runtime.heap import MESSAGE
from ...machine.runtime.outcomes import Halt, Verdict
from . import fickle_mt as mt
from . import fsj, ours
from .state import Rule, Thread, World
from .terms import Context, Expr, Form, decompose, value

_UNCONDITIONAL = {
    Form.THIS: mt.this, Form.VARIABLE: mt.variable, Form.SET_VARIABLE: mt.assign_variable,
    Form.SEQUENCE: mt.seq, Form.IF: mt.cond, Form.RECLASSIFY: mt.rec, Form.SPAWN: mt.spawn,
    Form.TRANSITION: fsj.r_trans, Form.SPAWN_RUN: fsj.r_spawn,
    Form.DECLARE: ours.declare, Form.OPERATOR: ours.operator, Form.SHORT_CIRCUIT: ours.short_circuit,
    Form.JOIN: ours.class_name, Form.MODIFY: ours.modify, Form.INSTANCE_OF: ours.instance_of,
    Form.PRINT: ours.print_line, Form.ASSERT: ours.assertion, Form.NEW_ARRAY: ours.new_array,
    Form.ELEMENT: ours.element, Form.SET_ELEMENT: ours.assign_element, Form.LENGTH: ours.length,
    Form.LOOP: ours.loop, Form.TURN: ours.next_turn, Form.TRY: ours.leave_try,
}  # fmt: skip
_JUMPS = {
    Form.RETURN: (Form.RET, ours.early_return),
    Form.BREAK: (Form.TURN, ours.leave_loop),
    Form.CONTINUE: (Form.TURN, ours.next_turn),
}
_INDEXING = (Form.ELEMENT, Form.SET_ELEMENT)
_DEREFERENCING = (*_INDEXING, Form.FIELD, Form.SET_FIELD, Form.LENGTH, Form.CALL, Form.SPAWN_RUN, Form.THROW)
_NULL_POINTER = "NullPointerException"
ILL_TYPED = (TypeError, KeyError, AttributeError)
"""What a rule raises on the wrong kind of value, in a program that is run despite its errors."""


class Move(NamedTuple):
    context: Context
    redex: Expr
    rule: Rule
    ends: bool = False
    """The program fails in this step."""


def next_move(w: World, t: Thread) -> Move | None:
    """None if the thread must wait or, in FSJ, has become a value."""
    context, redex = decompose(t.term)
    try:
        move = _move(w, t, context, redex)
    except Halt as halt:
        return _ending(context, redex, halt, "assert" if halt.verdict is Verdict.ASSERTION else "stuck")
    except ILL_TYPED:
        return _ending(context, redex, wrong_type(), "stuck")
    if move and w.is_fsj and not move.rule.name.startswith("R-"):
        return move._replace(rule=move.rule._replace(is_ours=True))
    return move


def wrong_type() -> Halt:
    return Halt(Verdict.STUCK, "an operation has met a value of the wrong type")


def _move(w: World, t: Thread, context: Context, r: Expr) -> Move | None:
    if fault := _fault(w, r):
        return _raise(w, context, r, w.program.table.built_ins[fault])
    if r.form is Form.THROW:
        thrown = w.heap[r.values[0]]
        depth = _catcher(context, thrown.cls)
        if depth is None:
            return _exc(context, r, thrown.cls, thrown.fields[MESSAGE])
        return Move(context[:depth], context[depth][0], ours.catch)
    if r.form in _JUMPS:
        target, jump = _JUMPS[r.form]
        depths = [depth for depth, (outer, _) in enumerate(context) if outer.form is target]
        if not depths:
            raise Halt(Verdict.STUCK, "there is nothing here to leave")
        return Move(context[: depths[-1]], context[depths[-1]][0], jump)
    found = _rule(w, t, r)
    return found and Move(context, r, found)


def _rule(w: World, t: Thread, r: Expr) -> Rule | None:
    match r.form:
        case Form.VALUE:
            return None if w.is_fsj else mt.val
        case Form.SEQUENCE if w.is_fsj:
            return fsj.r_seq
        case Form.FIELD | Form.SET_FIELD:
            target = w.heap[r.values[0]]
            if r.label not in target.holder_of(r.label):
                raise _missing(w, r, "attribute" if target.cls.has_states else "field")
            if r.form is Form.FIELD and r.label in target.attributes:
                return fsj.r_attr
            access = mt.field if r.form is Form.FIELD else mt.assign_field
            return access._replace(actions=0) if r.label == MESSAGE else access
        case Form.CALL | Form.SUPER | Form.STATIC:
            return _call(w, t, r)
        case Form.UNLOCK:
            return fsj.r_unlock if _may_enter(w, t, r.parts[0]) else None
        case Form.RET:
            return fsj.r_ret if r.label.locks else mt.ret_n if r.label.counts else mt.ret_s
        case Form.NEW if r.label.does_nothing:
            return mt.new
        case Form.NEW if w.is_fsj and fsj.first_state(w, r.label):
            return fsj.r_new
        case Form.NEW:
            return ours.construct if len(t.stack) > 1 or mt.admits(w, w.effect_of(r.label)) else None
        case Form.ASSERT if not r.values[0]:
            assert r.span
            raise Halt(Verdict.ASSERTION, f"the assertion `{' '.join(r.span.text.split())[:200]}` is false")
        case Form.WRONG:
            raise Halt(Verdict.STUCK, r.label)
    return _UNCONDITIONAL[r.form]


def _call(w: World, t: Thread, r: Expr) -> Rule | None:
    method, receiver, _ = mt.callee(w, r)
    if method is None:
        raise _missing(w, r, "method")
    if receiver and w.heap[receiver].cls.has_states and not method.is_constructor:
        if _may_enter(w, t, r):
            return fsj.r_invk_1
        return fsj.r_invk_2 if receiver in fsj.locked_by(t.term) else None
    effect = w.effect_of(method)
    if len(t.stack) >= 2 or not effect.roots:
        found = mt.call_s
    elif mt.admits(w, effect):
        found = mt.call_n
    else:
        return None
    return found._replace(is_ours=r.form is not Form.CALL)


def _may_enter(w: World, t: Thread, call: Expr) -> bool:
    """No other thread holds the lock, and the present state has the method."""
    is_locked = any(call.values[0] in fsj.locked_by(other.term) for other in w.threads if other is not t)
    return not is_locked and fsj.m_def(w, call) is not None


def _missing(w: World, r: Expr, kind: str) -> Halt:
    target = w.heap[r.values[0]]
    state = f" in `{target.state}`" if target.state else ""
    return Halt(Verdict.STUCK, f"{r.values[0]}, of class `{target.cls}`{state}, has no {kind} `{r.label}`")


def _fault(w: World, r: Expr) -> str | None:
    """The exception that a redex raises, if it does."""
    values = r.values
    if r.form in _DEREFERENCING and values[0] is None:
        return _NULL_POINTER
    is_outside = r.form in _INDEXING and not 0 <= values[1] < len(w.heap[values[0]].elements)
    if is_outside or (r.form is Form.NEW_ARRAY and values[0] < 0):
        return "IndexOutOfBoundsException"
    is_division = r.form is Form.OPERATOR and r.label in ("/", "%")
    return "ArithmeticException" if is_division and values[1] == 0 else None


def _catcher(context: Context, thrown: Class) -> int | None:
    for depth in reversed(range(len(context))):
        outer = context[depth][0]
        if outer.form is Form.TRY and ours.handler_for(outer, thrown) is not None:
            return depth
    return None


def _raise(w: World, context: Context, r: Expr, thrown: Class) -> Move:
    def throw(w: World, t: Thread, r: Expr) -> Expr:
        return Expr(Form.THROW, (value(w.allocate(w.initial(thrown))),), span=r.span)

    if _catcher(context, thrown) is not None:
        return Move(context, r, Rule("raise", throw, is_ours=True, actions=0))
    move = _exc(context, r, thrown, "")
    return move._replace(rule=move.rule._replace(is_ours=w.is_fsj or thrown.name != _NULL_POINTER))


def _exc(context: Context, r: Expr, thrown: Class, message: str) -> Move:
    """(exc), of Fickle_MT's Figure 4, which has it for `null` only."""
    halt = Halt(Verdict.EXCEPTION, f"uncaught {thrown}{f': {message}' if message else ''}")
    return _ending(context, r, halt, "exc")


def _ending(context: Context, r: Expr, halt: Halt, name: str) -> Move:
    def end(w: World, t: Thread, r: Expr) -> Expr:
        raise halt

    return Move(context, r, Rule(name, end, is_ours=True, actions=0), ends=True)

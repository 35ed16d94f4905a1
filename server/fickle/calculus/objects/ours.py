"""Rules for what neither calculus has: locals, operators, arrays, constructors, loops and exceptions."""

from __future__ import annotations

from typing import Any

from ...check.model import arithmetic
from ...check.model.symbols import Class
from ...machine.runtime.outcomes import Halt, Verdict
from .fickle_mt import give_back, take
from .state import Array, Thread, World, rule
from .terms import ASSIGNMENT_TO, UNIT, Activation, Address, Expr, Form, decompose, sequence, value


def _shown(w: World, given: Any) -> str:
    return str(w.heap[given].cls) if isinstance(given, Address) else arithmetic.show(given)


def _take_room(w: World, cells: int) -> None:
    w.room -= cells
    if w.room < 0:
        raise Halt(Verdict.INCOMPLETE, "stopped at the bound on the size of arrays and strings")


@rule("declare", ours=True)
def declare(w: World, t: Thread, r: Expr) -> Expr:
    t.stack[-1][r.label.name] = r.values[0]
    return UNIT


@rule("op", ours=True)
def operator(w: World, t: Thread, r: Expr) -> Expr:
    if len(r.parts) == 1:
        return value(arithmetic.UNARY[r.label](*r.values))
    result = arithmetic.BINARY[r.label](*r.values)
    _take_room(w, len(result) if isinstance(result, str) else 0)
    return value(result)


@rule("short-circuit", ours=True)
def short_circuit(w: World, t: Thread, r: Expr) -> Expr:
    return r.parts[1 if r.parts[0].label == (r.label == "&&") else 0]


@rule("class", ours=True, actions=1)
def class_name(w: World, t: Thread, r: Expr) -> Expr:
    """ι + v → "C" + v"""
    side, *later = r.label
    parts = list(r.parts)
    parts[side] = value(_shown(w, parts[side].label))
    return Expr(Form.JOIN if later else Form.OPERATOR, tuple(parts), later or "+", r.span)


@rule("modify", ours=True)
def modify(w: World, t: Thread, r: Expr) -> Expr:
    """p += e → p := p + e, and p++ → (p := p + 1) - 1"""
    (place, written), (*found, amount) = r.label, r.parts
    changed = Expr(Form.OPERATOR, (place._replace(parts=tuple(found)), amount), written[0], r.span)
    assigned = Expr(ASSIGNMENT_TO[place.form], (*found, changed), place.label, r.span)
    undo = {"++": "-", "--": "+"}.get(written)
    return Expr(Form.OPERATOR, (assigned, amount), undo, r.span) if undo else assigned


@rule("instanceof", ours=True, actions=1)
def instance_of(w: World, t: Thread, r: Expr) -> Expr:
    return value(r.values[0] is not None and w.heap[r.values[0]].cls.is_subclass_of(r.label))


@rule("print", ours=True, actions=1)
def print_line(w: World, t: Thread, r: Expr) -> Expr:
    w.output.append(_shown(w, r.values[0]))
    return UNIT


@rule("assert", ours=True)
def assertion(w: World, t: Thread, r: Expr) -> Expr:
    return UNIT


@rule("new-array", ours=True, actions=1)
def new_array(w: World, t: Thread, r: Expr) -> Expr:
    (of, initial), (size,) = r.label, r.values
    _take_room(w, size)
    return value(w.allocate(Array(of, [initial] * size)))


@rule("element", ours=True, actions=1)
def element(w: World, t: Thread, r: Expr) -> Expr:
    array, index = r.values
    return value(w.heap[array].elements[index])


@rule(":=e", ours=True, actions=1)
def assign_element(w: World, t: Thread, r: Expr) -> Expr:
    array, index, given = r.values
    w.heap[array].elements[index] = given
    return r.parts[2]


@rule("length", ours=True)
def length(w: World, t: Thread, r: Expr) -> Expr:
    return value(len(w.heap[r.values[0]].elements))


@rule("construct", ours=True, actions=2)
def construct(w: World, t: Thread, r: Expr) -> Expr:
    """(new) and the call of the constructor, which takes γ or the lock as a method does."""
    cls, effect = r.label.owner, w.effect_of(r.label)
    counts = len(t.stack) == 1 and bool(effect.roots)
    if counts:
        take(w, t, effect)
    return w.enter(t, r, Activation(r.label, w.allocate(w.initial(cls)), counts, cls.has_states), r.values)


@rule("loop", ours=True, actions=1)
def loop(w: World, t: Thread, r: Expr) -> Expr:
    """while (c) b → if c then turn(b); while (c) b"""
    condition, body, *update = r.parts
    turn = Expr(Form.TURN, (body, sequence([*update, r], r.span)), span=r.span)
    return Expr(Form.IF, (condition, turn, UNIT), span=r.span)


@rule("next", ours=True)
def next_turn(w: World, t: Thread, r: Expr) -> Expr:
    """turn(v); e → e, and likewise turn(C[continue]); e"""
    return r.parts[1]


@rule("break", ours=True)
def leave_loop(w: World, t: Thread, r: Expr) -> Expr:
    """turn(C[break]); e → ()"""
    return UNIT


@rule("return", ours=True)
def early_return(w: World, t: Thread, r: Expr) -> Expr:
    """ret(C[return v]) → ret(v)"""
    return r._replace(parts=decompose(r)[1].parts)


@rule("try", ours=True)
def leave_try(w: World, t: Thread, r: Expr) -> Expr:
    """try v catch … → v"""
    return r.parts[0]


def handler_for(attempt: Expr, thrown: Class) -> int | None:
    fitting = [i for i, (cls, _) in enumerate(attempt.label) if cls and thrown.is_subclass_of(cls)]
    return fitting[0] if fitting else None


@rule("catch", ours=True)
def catch(w: World, t: Thread, r: Expr) -> Expr:
    """try C[throw ι] catch (c x) e → e. The calls in C give up their frames, γ and locks."""
    context, throw = decompose(r)
    for outer, _ in context:
        if outer.form is Form.RET:
            t.stack.pop()
            if outer.label.counts:
                give_back(w, t)
    index = handler_for(r, w.heap[throw.values[0]].cls)
    assert index is not None
    t.stack[-1][r.label[index][1]] = throw.values[0]
    return r.parts[index + 1]

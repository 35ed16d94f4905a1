"""Figure 4 of Damiani, Giachino, Giannini and Cazzola, *On State Classes and their Dynamic Semantics*."""

from __future__ import annotations

from ...check.model.symbols import Method
from ...check.statej.selection import select, states_of
from ...machine.runtime.outcomes import Halt, Verdict
from .fickle_mt import leave
from .lowering import body_term
from .state import Thread, World, rule
from .terms import Activation, Address, Expr, Form, decompose, sequence, value


def locked_by(term: Expr) -> set[Address]:
    """The receivers of its `ret`s, but for the one that it has unlocked."""
    context, redex = decompose(term)
    running = [one.label for one in [*[outer for outer, _ in context], redex] if one.form is Form.RET]
    unlocked = {redex.parts[0].values[0]} if redex.form is Form.UNLOCK else set()
    return {one.receiver for one in running if one.locks} - unlocked


def m_def(w: World, call: Expr) -> Method | None:
    """mDef(m, D, S), for the state that the receiver is in. `super` looks from the superclass."""
    receiver = w.heap[call.values[0]]
    if call.form is Form.SUPER:
        return select(call.label[0], receiver.state, call.label[1].name)
    return select(receiver.cls, receiver.state, call.label)


def first_state(w: World, constructor: Method) -> str | None:
    """The S of a constructor that has FSJ's form, C(x̄) { this!!S(x̄) }."""
    body = body_term(w.program, constructor)
    given = [part.label if part.form is Form.VARIABLE else None for part in body.parts[1:]]
    has_form = body.form is Form.TRANSITION and given == [name for name, _ in constructor.parameters]
    return str(body.label) if has_form else None


def _set_state(w: World, address: Address, state: str, given: tuple[Expr, ...]) -> Expr:
    target = w.heap[address]
    names = [name for name, _ in states_of(target.cls)[state].attributes]
    if len(names) != len(given):
        raise Halt(Verdict.STUCK, f"`{state}` is given the wrong number of attributes")
    target.state = state
    target.attributes = {name: part.label for name, part in zip(names, given, strict=True)}
    return value(address)


def _invoke(w: World, t: Thread, call: Expr) -> Expr:
    method, (receiver, *arguments) = m_def(w, call), call.values
    assert method
    return w.enter(t, call, Activation(method, receiver, locks=True), arguments)


@rule("R-ATTR", actions=1)
def r_attr(w: World, t: Thread, r: Expr) -> Expr:
    """ι.f → H(ι)(f)"""
    return value(w.heap[r.values[0]].attributes[r.label])


@rule("R-SEQ")
def r_seq(w: World, t: Thread, r: Expr) -> Expr:
    """ι; s → s"""
    return sequence(list(r.parts[1:]), r.span)


@rule("R-NEW", actions=3)
def r_new(w: World, t: Thread, r: Expr) -> Expr:
    """new C(ῑ) → ι, in the state that the constructor names"""
    state = first_state(w, r.label)
    assert state
    return _set_state(w, w.allocate(w.initial(r.label.owner)), state, r.parts)


@rule("R-TRANS", actions=1)
def r_trans(w: World, t: Thread, r: Expr) -> Expr:
    """ι!!S(ῑ) → ι"""
    return _set_state(w, r.values[0], r.label, r.parts[1:])


@rule("R-SPAWN", actions=1)
def r_spawn(w: World, t: Thread, r: Expr) -> Expr:
    """spawn(ι) → ι, beside the new thread ι.run()"""
    w.start({}, Expr(Form.CALL, r.parts, "run", r.span))
    return r.parts[0]


@rule("R-INVK-1", actions=1)
def r_invk_1(w: World, t: Thread, r: Expr) -> Expr:
    """ι.m(ῑ) → ret(ι, m, e[this := ι, x̄ := ῑ])"""
    return _invoke(w, t, r)


@rule("R-INVK-2", actions=1)
def r_invk_2(w: World, t: Thread, r: Expr) -> Expr:
    """ι.m(ῑ) → unlock(ι.m(ῑ))"""
    return Expr(Form.UNLOCK, (r,), span=r.span)


@rule("R-UNLOCK", actions=1)
def r_unlock(w: World, t: Thread, r: Expr) -> Expr:
    """unlock(ι.m(ῑ)) → ret(ι, m, e[this := ι, x̄ := ῑ])"""
    return _invoke(w, t, r.parts[0])


@rule("R-RET")
def r_ret(w: World, t: Thread, r: Expr) -> Expr:
    """ret(ι, m, ι₀) → ι₀"""
    return leave(t, r)

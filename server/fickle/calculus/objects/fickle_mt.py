"""Figures 3 and 4 of Damiani, Dezani-Ciancaglini and Giannini, *On Re-classification and Multi-threading*.

`choice.py` has the side conditions that decide which rule applies.
"""

from __future__ import annotations

from typing import Any

from ...check.model.effects import NO_EFFECT, Effect
from ...check.model.symbols import Method
from .state import Thread, World, rule
from .terms import Activation, Address, Expr, Form, sequence, value


def callee(w: World, call: Expr) -> tuple[Method, Address | None, list[Any]]:
    """M(P, c, m) for the class that the receiver has now, with the receiver and the arguments."""
    if call.form is Form.STATIC:
        return call.label, None, call.values
    receiver, *arguments = call.values
    method = call.label[1] if call.form is Form.SUPER else w.heap[receiver].cls.find_method(call.label)
    return method, receiver, arguments


def admits(w: World, effect: Effect) -> bool:
    """The condition of (callⁿ): γ is 0 on φ, and at least 0 on ψ."""
    return all(w.gamma[c] == 0 for c in effect.phi) and all(w.gamma[c] >= 0 for c in effect.psi)


def take(w: World, t: Thread, effect: Effect) -> None:
    w.gamma |= dict.fromkeys(effect.phi, -1) | {c: w.gamma[c] + 1 for c in effect.psi}
    t.effect = effect


def give_back(w: World, t: Thread) -> None:
    w.gamma |= dict.fromkeys(t.effect.phi, 0) | {c: w.gamma[c] - 1 for c in t.effect.psi}
    t.effect = NO_EFFECT


def leave(t: Thread, r: Expr) -> Expr:
    """Pop the frame. A constructor gives its object."""
    t.stack.pop()
    return value(r.label.receiver) if r.label.method.is_constructor else r.parts[0]


@rule("callˢ", actions=1)
def call_s(w: World, t: Thread, r: Expr) -> Expr:
    """ι.m(v) → returnˢ(e)"""
    method, receiver, arguments = callee(w, r)
    return w.enter(t, r, Activation(method, receiver), arguments)


@rule("callⁿ", actions=1)
def call_n(w: World, t: Thread, r: Expr) -> Expr:
    """ι.m(v) → returnⁿ(e)"""
    method, receiver, arguments = callee(w, r)
    take(w, t, w.effect_of(method))
    return w.enter(t, r, Activation(method, receiver, counts=True), arguments)


@rule("retˢ")
def ret_s(w: World, t: Thread, r: Expr) -> Expr:
    """returnˢ(v) → v"""
    return leave(t, r)


@rule("retⁿ")
def ret_n(w: World, t: Thread, r: Expr) -> Expr:
    """returnⁿ(v) → v"""
    give_back(w, t)
    return leave(t, r)


@rule("new", actions=1)
def new(w: World, t: Thread, r: Expr) -> Expr:
    """new c → ι"""
    return value(w.allocate(w.initial(r.label.owner)))


@rule("rec", actions=1)
def rec(w: World, t: Thread, r: Expr) -> Expr:
    """this⇓c → ι, which keeps the fields of R(c)"""
    this, changed = t.stack[-1]["this"], w.initial(r.label)
    of_states = {name for name, field in r.label.all_fields().items() if field.owner.is_state}
    changed.fields |= {name: w.heap[this].fields[name] for name in changed.fields if name not in of_states}
    w.heap[this] = changed
    return value(this)


@rule(":=v")
def assign_variable(w: World, t: Thread, r: Expr) -> Expr:
    """x := v → v"""
    t.stack[-1][r.label] = r.parts[0].label
    return r.parts[0]


@rule(":=f", actions=1)
def assign_field(w: World, t: Thread, r: Expr) -> Expr:
    """ι.f := v → v"""
    address, given = r.values
    w.heap[address].holder_of(r.label)[r.label] = given
    return r.parts[1]


@rule("spawn", actions=1)
def spawn(w: World, t: Thread, r: Expr) -> Expr:
    """spawn(e) → true, beside the new thread ⟨ρ[this : null], Θ₀, e⟩"""
    w.start(t.stack[-1] | {"this": None}, r.parts[0])
    return value(True)


@rule("val")
def val(w: World, t: Thread, r: Expr) -> Expr:
    """A thread that is a value goes away."""
    w.threads = [other for other in w.threads if other is not t]
    return r


# The paper lists the redexes below, but does not print their rules.


@rule("var")
def variable(w: World, t: Thread, r: Expr) -> Expr:
    """x → ρ(x)"""
    return value(t.stack[-1][r.label])


@rule("this")
def this(w: World, t: Thread, r: Expr) -> Expr:
    """this → ρ(this)"""
    return value(t.stack[-1]["this"])


@rule("field", actions=1)
def field(w: World, t: Thread, r: Expr) -> Expr:
    """ι.f → χ(ι)(f)"""
    return value(w.heap[r.parts[0].label].holder_of(r.label)[r.label])


@rule("seq")
def seq(w: World, t: Thread, r: Expr) -> Expr:
    """v; e → e"""
    return sequence(list(r.parts[1:]), r.span)


@rule("cond")
def cond(w: World, t: Thread, r: Expr) -> Expr:
    """if v then e₁ else e₂ → e₁ or e₂"""
    return r.parts[1 if r.parts[0].label else 2]

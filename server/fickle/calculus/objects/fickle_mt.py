"""The rules of Fickle_MT, one function each. `choice.py` has the side conditions that decide which applies.

They are Figures 3 and 4 of Damiani, Dezani-Ciancaglini and Giannini, *On Re-classification and
Multi-threading*. A method's effect ⟨φ, ψ⟩ names the root classes whose objects it may re-classify (φ) and
those whose objects it may call (ψ). A thread's outermost call claims its effect in the counters γ, and waits
until it can.
"""

from __future__ import annotations

from typing import Any

from ...check.model.effects import NO_EFFECT, Effect
from ...check.model.symbols import Method
from .state import Thread, World, rule
from .terms import Activation, Address, Expr, Form, sequence, value


def callee(world: World, call: Expr) -> tuple[Method, Address | None, list[Any]]:
    """Give the method that a call runs, its receiver (None if it is static) and its arguments.

    The method is M(P, c, m) for the class c that the receiver has at this moment.
    """
    if call.form is Form.STATIC:
        return call.label, None, call.values
    receiver, *arguments = call.values
    if call.form is Form.SUPER:
        _, method = call.label
        return method, receiver, arguments
    return world.heap[receiver].cls.find_method(call.label), receiver, arguments


def can_claim(world: World, effect: Effect) -> bool:
    """Whether the side condition of (callⁿ) holds: γ is 0 on all of φ, and at least 0 on all of ψ."""
    gamma = world.gamma
    return all(gamma[root] == 0 for root in effect.phi) and all(gamma[root] >= 0 for root in effect.psi)


def claim_effect(world: World, thread: Thread, effect: Effect) -> None:
    """Enter an effect in γ for the thread: each root of φ becomes -1, and each of ψ goes up by one."""
    world.gamma |= dict.fromkeys(effect.phi, -1) | {root: world.gamma[root] + 1 for root in effect.psi}
    thread.effect = effect


def release_effect(world: World, thread: Thread) -> None:
    """Take the effect that the thread holds out of γ again."""
    effect, thread.effect = thread.effect, NO_EFFECT
    world.gamma |= dict.fromkeys(effect.phi, 0) | {root: world.gamma[root] - 1 for root in effect.psi}


def leave_body(thread: Thread, redex: Expr) -> Expr:
    """Pop the frame of a finished call and give its result."""
    thread.stack.pop()
    return redex.parts[0]


@rule("callˢ", actions=1)
def call_s(world: World, thread: Thread, redex: Expr) -> Expr:
    """Enter a method without touching γ: ι.m(v) → returnˢ(e)."""
    method, receiver, arguments = callee(world, redex)
    return world.enter_body(thread, redex, Activation(method, receiver), arguments)


@rule("callⁿ", actions=1)
def call_n(world: World, thread: Thread, redex: Expr) -> Expr:
    """Claim the method's effect in γ and enter the method: ι.m(v) → returnⁿ(e)."""
    method, receiver, arguments = callee(world, redex)
    claim_effect(world, thread, world.effect_of(method))
    return world.enter_body(thread, redex, Activation(method, receiver, holds_effect=True), arguments)


@rule("retˢ")
def ret_s(world: World, thread: Thread, redex: Expr) -> Expr:
    """Return from a call that holds no effect: returnˢ(v) → v."""
    return leave_body(thread, redex)


@rule("retⁿ")
def ret_n(world: World, thread: Thread, redex: Expr) -> Expr:
    """Release the call's effect and return from it: returnⁿ(v) → v."""
    release_effect(world, thread)
    return leave_body(thread, redex)


@rule("new", actions=1)
def new(world: World, thread: Thread, redex: Expr) -> Expr:
    """Allocate an object whose constructor has nothing to do: new c → ι."""
    return value(world.allocate(world.blank_object(redex.label.owner)))


@rule("rec", actions=1)
def rec(world: World, thread: Thread, redex: Expr) -> Expr:
    """Re-classify the receiver, which keeps the fields of its root class R(c): this⇓c → ι."""
    this, changed = thread.stack[-1]["this"], world.blank_object(redex.label)
    reset = {name for name, field in redex.label.all_fields().items() if field.owner.is_state}
    changed.fields |= {name: world.heap[this].fields[name] for name in changed.fields if name not in reset}
    world.heap[this] = changed
    return value(this)


@rule(":=v")
def assign_variable(world: World, thread: Thread, redex: Expr) -> Expr:
    """Store a value in a variable of the top frame: x := v → v."""
    thread.stack[-1][redex.label] = redex.values[0]
    return redex.parts[0]


@rule(":=f", actions=1)
def assign_field(world: World, thread: Thread, redex: Expr) -> Expr:
    """Store a value in a field or attribute: ι.f := v → v."""
    address, given = redex.values
    world.heap[address].slots_with(redex.label)[redex.label] = given
    return redex.parts[1]


@rule("spawn", actions=1)
def spawn(world: World, thread: Thread, redex: Expr) -> Expr:
    """Start the thread ⟨ρ[this : null], Θ₀, e⟩ with a copy of the top frame: spawn(e) → true."""
    world.start_thread(thread.stack[-1] | {"this": None}, redex.parts[0], redex.label)
    return value(True)


@rule("val")
def val(world: World, thread: Thread, redex: Expr) -> Expr:
    """Remove a thread whose term has become a value."""
    world.threads = [other for other in world.threads if other is not thread]
    return redex


# The paper lists the redexes below, but does not print their rules.


@rule("var")
def variable(world: World, thread: Thread, redex: Expr) -> Expr:
    """Read a variable from the top frame: x → ρ(x)."""
    return value(thread.stack[-1][redex.label])


@rule("this")
def this(world: World, thread: Thread, redex: Expr) -> Expr:
    """Read the receiver from the top frame: this → ρ(this)."""
    return value(thread.stack[-1]["this"])


@rule("field", actions=1)
def field(world: World, thread: Thread, redex: Expr) -> Expr:
    """Read a field from the heap: ι.f → χ(ι)(f)."""
    return value(world.heap[redex.values[0]].slots_with(redex.label)[redex.label])


@rule("seq")
def seq(world: World, thread: Thread, redex: Expr) -> Expr:
    """Drop the value of a finished statement: v; e → e."""
    return sequence(list(redex.parts[1:]), redex.span)


@rule("cond")
def cond(world: World, thread: Thread, redex: Expr) -> Expr:
    """Choose a branch: if v then e₁ else e₂ → e₁ if v is true, and e₂ otherwise."""
    condition, then, otherwise = redex.parts
    return then if condition.label else otherwise

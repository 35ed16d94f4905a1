"""The rules of FSJ, the calculus of StateJ, one function each. `choice.py` has their side conditions.

They are Figure 4 of Damiani, Giachino, Giannini and Cazzola, *On State Classes and their Dynamic Semantics*.
There is no table of locks: a thread holds an object's lock while its term has a `ret` for that object.
"""

from __future__ import annotations

from ...check.model.symbols import Method
from ...check.statej.selection import select, states_of
from ...machine.runtime.outcomes import Halt, Verdict
from .fickle_mt import leave_body, seq
from .lowering import body_term
from .state import Thread, World, rule
from .terms import Activation, Address, Expr, Form, decompose, running_calls, value


def locked_by(term: Expr) -> set[Address]:
    """Give the objects whose locks are held by the thread that runs `term`.

    They are the receivers of its `ret` terms, except for one on which it waits inside `unlock`.
    """
    _, redex = decompose(term)
    activations = [call.label for call in running_calls(term)]
    unlocked = {redex.parts[0].values[0]} if redex.form is Form.UNLOCK else set()
    return {one.receiver for one in activations if one.holds_lock} - unlocked


def m_def(world: World, call: Expr) -> Method | None:
    """Find mDef(m, D, S), the method that a call runs in the receiver's present state, if there is one.

    For a `super` call the search begins at the superclass.
    """
    receiver = world.heap[call.values[0]]
    if call.form is Form.SUPER:
        superclass, method = call.label
        return select(superclass, receiver.state, method.name)
    return select(receiver.cls, receiver.state, call.label)


def first_state(world: World, constructor: Method) -> str | None:
    """Give the state S of a constructor in FSJ's form, C(x̄) { this!!S(x̄) }, or None for any other.

    FSJ runs no superclass's constructor. That makes no difference if those that StateJ runs only set states.
    """
    *before, last = _statements(world, constructor)
    given = [part.label if part.form is Form.VARIABLE else None for part in last.parts[1:]]
    if last.form is not Form.TRANSITION or given != [name for name, _ in constructor.parameters]:
        return None
    if not all(_calls_constructor(one) for one in before):
        return None
    inherited = constructor_statements(world, constructor)[:-1]
    is_unseen = [
        (_calls_constructor(one) or one.form is Form.TRANSITION) and not one.parts[1:] for one in inherited
    ]
    return str(last.label) if all(is_unseen) else None


def _calls_constructor(statement: Expr) -> bool:
    """Whether a statement is `super(…)`."""
    return statement.form is Form.SUPER and statement.label[1].is_constructor


def _statements(world: World, constructor: Method) -> list[Expr]:
    """List the statements of a constructor's own body, as terms."""
    body = body_term(world.program, constructor)
    return list(body.parts) if body.form is Form.SEQUENCE else [body]


def constructor_statements(world: World, constructor: Method) -> list[Expr]:
    """List what a constructor runs, with each `super(…)` followed by the statements that it runs in turn."""
    found = []
    for statement in _statements(world, constructor):
        found.append(statement)
        if _calls_constructor(statement):
            found += constructor_statements(world, statement.label[1])
    return found


def _set_state(world: World, address: Address, state: str, given: tuple[Expr, ...]) -> Expr:
    """Put an object in a state whose attributes get the values `given`, and give the object as a term."""
    target = world.heap[address]
    names = [name for name, _ in states_of(target.cls)[state].attributes]
    if len(names) != len(given):
        raise Halt(Verdict.STUCK, f"`{state}` is given the wrong number of attributes")
    target.state = state
    target.attributes = {name: part.label for name, part in zip(names, given, strict=True)}
    return value(address)


def _invoke(world: World, thread: Thread, call: Expr) -> Expr:
    """Enter the method that the receiver's state has for the call, taking the receiver's lock."""
    method, (receiver, *arguments) = m_def(world, call), call.values
    assert method
    return world.enter_body(thread, call, Activation(method, receiver, holds_lock=True), arguments)


@rule("R-ATTR", actions=1)
def r_attr(world: World, thread: Thread, redex: Expr) -> Expr:
    """Read an attribute of the object's present state: ι.f → H(ι)(f)."""
    return value(world.heap[redex.values[0]].attributes[redex.label])


r_seq = seq._replace(name="R-SEQ")
"""Drop the value of a finished statement, just as Fickle_MT does: ι; s → s."""


@rule("R-NEW", actions=2)
def r_new(world: World, thread: Thread, redex: Expr) -> Expr:
    """Allocate an object in the state that its constructor names: new C(ῑ) → ι."""
    state = first_state(world, redex.label)
    assert state
    return _set_state(world, world.allocate(world.blank_object(redex.label.owner)), state, redex.parts)


@rule("R-TRANS", actions=1)
def r_trans(world: World, thread: Thread, redex: Expr) -> Expr:
    """Move an object to a state, with new attributes: ι!!S(ῑ) → ι."""
    return _set_state(world, redex.values[0], redex.label, redex.parts[1:])


@rule("R-SPAWN", actions=1)
def r_spawn(world: World, thread: Thread, redex: Expr) -> Expr:
    """Start the thread ι.run(): spawn(ι) → ι."""
    world.start_thread({}, Expr(Form.CALL, redex.parts, "run", redex.span))
    return redex.parts[0]


@rule("R-INVK-1", actions=1)
def r_invk_1(world: World, thread: Thread, redex: Expr) -> Expr:
    """Lock the receiver and enter a method that its state has: ι.m(ῑ) → ret(ι, m, e[this := ι, x̄ := ῑ])."""
    return _invoke(world, thread, redex)


@rule("R-INVK-2", actions=1)
def r_invk_2(world: World, thread: Thread, redex: Expr) -> Expr:
    """Give up the receiver's lock to wait for a state that has the method: ι.m(ῑ) → unlock(ι.m(ῑ))."""
    return Expr(Form.UNLOCK, (redex,), span=redex.span)


@rule("R-UNLOCK", actions=1)
def r_unlock(world: World, thread: Thread, redex: Expr) -> Expr:
    """Take the lock back and enter the method: unlock(ι.m(ῑ)) → ret(ι, m, e[this := ι, x̄ := ῑ])."""
    return _invoke(world, thread, redex.parts[0])


@rule("R-RET")
def r_ret(world: World, thread: Thread, redex: Expr) -> Expr:
    """Return from a call, which ends its hold on the lock: ret(ι, m, ι₀) → ι₀."""
    return leave_body(thread, redex)

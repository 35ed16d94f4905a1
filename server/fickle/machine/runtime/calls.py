"""The rules for calls and returns, with Fickle_MT's counters γ and StateJ's locks.

Generated code calls these by name, with the machine `m`, the thread `t` and its own operation `op`. `frame`
is the callee's first registers: the receiver, or None, and then the arguments. A rule gives the operation
that the thread runs next, or raises `Waiting` if the call cannot start yet.

A *top-level call* is one that the main program or the body of a `spawn` makes itself. Only such a call tests
and changes γ. A StateJ object keeps in its slot 0 whether it is locked.
"""

from __future__ import annotations

from typing import Any

from ...check.model.effects import Effect, by_name
from ...check.model.symbols import Class, Method
from ...source.limits import MAX_CALL_DEPTH
from ...source.wording import joined
from .code import Code, Op, Registers, Step
from .heap import Instance, describe
from .outcomes import Halt, Verdict, Waiting
from .rules import missing_member, null_pointer
from .state import Machine, Thread


def call(m: Machine, t: Thread, op: Op, frame: Registers) -> Op:
    """Call the method that `op` names, in the class that the receiver has after the arguments have run."""
    receiver = frame[0]
    if receiver is None:
        raise null_pointer(m, op, f"the method `{op.member_name}`")
    if receiver.shape.has_lock:
        return _call_with_lock(m, t, op, frame, receiver)
    code = receiver.shape.methods[op.member_name]
    if code is None:
        raise missing_member(receiver, op, "method")
    return enter(m, t, op, frame, code)


def call_known(m: Machine, t: Thread, op: Op, frame: Registers) -> Op:
    """Call the method that the compiler has chosen: a static one, or one that `super` names.

    On a StateJ object with states, `super` still chooses among the superclass's bodies by the present state.
    """
    assert isinstance(op.callee, Method)
    if op.shape and frame[0].shape.has_lock:
        return _call_with_lock(m, t, op, frame, frame[0])
    return enter(m, t, op, frame, m.image.code(op.callee))


def new(m: Machine, t: Thread, op: Op, frame: Registers) -> Op:
    """Apply (new): create an object, and enter its constructor if that has anything to do.

    A StateJ object is locked while its constructor runs. The constructor gives the object as its value.
    """
    shape = op.shape
    assert shape
    code = m.image.code(op.callee) if isinstance(op.callee, Method) else None
    if code and not t.stack and _blocking_roots(m, code.effect):
        raise Waiting
    made = frame[0] = m.allocate(shape, shape.initial.copy())
    if m.trace:
        m.note("new", t, op, f"creates {describe(made)}")
    if code is None:
        t.registers[op.result] = made
        return op.resume
    entry = enter(m, t, op, frame, code)
    if shape.has_lock:
        made.values[0], t.locks[made] = True, len(t.stack)
    return entry


def enter(m: Machine, t: Thread, op: Op, frame: Registers, code: Code) -> Op:
    """Enter `code` by (calls), or by (calln), which takes γ, for a top-level call with a non-empty effect.

    A method whose last action calls itself on the same receiver reuses its place on the stack.
    """
    stack = t.stack
    if len(frame) != code.arity:
        raise Halt(Verdict.STUCK, f"`{code.title}` is given the wrong number of arguments", op.span)
    takes_gamma = not stack and m.synchronised and code.effect.roots
    if takes_gamma:
        if _blocking_roots(m, code.effect):
            raise Waiting
        m.adjust_gamma(code.effect, +1)
        t.held = code.effect
    if m.trace:
        _note_call(m, t, op, frame, code, bool(takes_gamma))
    if not (op.is_tail and frame[0] is t.registers[0] and _is_same_method(code, op.code)):
        if len(stack) >= MAX_CALL_DEPTH:
            raise Halt(Verdict.INCOMPLETE, f"calls are nested more than {MAX_CALL_DEPTH:,} deep", op.span)
        stack.append((t.registers, op))
    frame += code.padding
    t.registers = frame
    return code.entry


def _is_same_method(callee: Code, caller: Code) -> bool:
    """Tell whether two bodies are one method. In StateJ those of one name are, in whatever state."""
    one, other = callee.method, caller.method
    return callee is caller or bool(one and other and one.name == other.name and (one.state or other.state))


def ret(m: Machine, t: Thread, op: Op, value: Any) -> Op:
    """Return `value` to the caller by (rets), or by (retn), which gives back γ. A lock is given back too."""
    if m.trace:
        _note_return(m, t, op, value)
    if t.held or t.locks:
        m.release(t)
    registers, caller = t.stack.pop()
    registers[caller.result] = value
    t.registers = registers
    return caller.resume


def join(m: Machine, t: Thread, op: Op) -> None:
    """Take the step of `join()`, which waits until every other thread has ended."""
    if len(m.threads) > 1:
        raise Waiting
    m.note("join", t, op, "gets past `join()`, since every other thread has ended")


def _blocking_roots(m: Machine, effect: Effect) -> list[Class]:
    """List the roots whose counters keep a call with this effect from starting.

    A call may start when γ is 0 for each root in φ, and is not negative for any in ψ.
    """
    gamma = m.gamma
    return [root for root in effect.roots if (count := gamma.get(root)) and (count < 0 or root in effect.phi)]


def _body_for_state(m: Machine, op: Op, receiver: Instance) -> Code | None:
    """Give the body that the call has in the receiver's present state, or None if it has none there.

    A `super` call looks among the superclass's bodies.
    """
    shape = m.image.shape(op.shape.cls, receiver.shape.state) if op.shape and op.shape.cls else receiver.shape
    return shape.methods[op.member_name]


def _call_with_lock(m: Machine, t: Thread, op: Op, frame: Registers, receiver: Instance) -> Op:
    """Call a method of a StateJ object with states, by the rules of StateJ's Figure 4.

    The call waits while another thread holds the lock. If the method has a body in the present state, the
    thread takes the lock and enters it, by (R-INVK-1) or, after giving the lock up, (R-UNLOCK). If it has
    none the thread waits, and first gives up the lock if it holds it, which is the step (R-INVK-2).
    """
    holds = receiver in t.locks and not t.has_yielded_lock
    if receiver.values[0] and not holds:
        raise Waiting
    code = _body_for_state(m, op, receiver)
    if code is None:
        if receiver.shape.cls and receiver.shape.cls.find_method(op.member_name) is None:
            raise missing_member(receiver, op, "method")
        if not holds:
            raise Waiting
        receiver.values[0], t.has_yielded_lock = False, True
        if m.trace:
            m.note("wait", t, op, f"gives up the lock of {describe(receiver)} to wait for `{op.member_name}`")
        return op
    entry = enter(m, t, op, frame, code)
    receiver.values[0], t.has_yielded_lock = True, False
    t.locks.setdefault(receiver, len(t.stack))
    return entry


def must_wait(m: Machine, t: Thread) -> bool:
    """Tell whether a thread cannot take its next step just now.

    This looks at no other thread, since schedulers ask often.
    """
    op = t.op
    if op.step is not Step.CALL and op.step is not Step.NEW:
        return op.step is Step.JOIN and len(m.threads) > 1
    receiver = subject_of(t)
    if isinstance(receiver, Instance) and receiver.shape.has_lock:
        if receiver.values[0]:
            return t.has_yielded_lock or receiver not in t.locks
        return _body_for_state(m, op, receiver) is None
    code = None if t.stack else callee_of(m, op, receiver)
    return code is not None and bool(_blocking_roots(m, code.effect))


def subject_of(t: Thread) -> object:
    """Give the value that the thread's next step reads, writes or calls, or None if there is none."""
    return t.op.subject(t.registers) if t.op.subject else None


def callee_of(m: Machine, op: Op, receiver: object) -> Code | None:
    """Give the body that a call or `new` would run now, or None if it would run none."""
    if isinstance(op.callee, Method):
        return m.image.code(op.callee)
    return receiver.shape.methods[op.member_name] if isinstance(receiver, Instance) else None


def obstacle(m: Machine, t: Thread) -> str | None:
    """Say what keeps a thread from its next step, as in "waits to call …". Give None if nothing does."""
    if not must_wait(m, t):
        return None
    if t.op.step is Step.JOIN:
        others = [str(other.id) for other in m.threads if other is not t]
        return f"waits in `join()` for thread{'s' * (len(others) > 1)} {joined(others)} to end"
    receiver = subject_of(t)
    if isinstance(receiver, Instance) and receiver.shape.has_lock:
        return _lock_obstacle(m, t.op, receiver)
    code = callee_of(m, t.op, receiver)
    assert code
    counters = ", ".join(f"γ({root}) = {m.gamma[root]}" for root in by_name(_blocking_roots(m, code.effect)))
    return f"waits to call `{code.title}`, with the effect {code.effect}, while {counters}"


def _lock_obstacle(m: Machine, op: Op, receiver: Instance) -> str:
    """Say why a call on a StateJ object waits: for another state, or for the holder of its lock."""
    state = f"`{receiver.shape.state}`" if receiver.shape.state else "no state yet"
    wanted = f"waits to call `{op.member_name}` on {describe(receiver)}, which is in {state}"
    if not receiver.values[0]:
        return f"{wanted}, where it is not available"
    holder = next(other for other in m.threads if receiver in other.locks and receiver in held_locks(other))
    return f"{wanted} and locked by thread {holder.id}"


def held_locks(t: Thread) -> list[Instance]:
    """List the objects whose locks the thread holds, without one that it has given up in order to wait."""
    yielded = subject_of(t) if t.has_yielded_lock else None
    return [locked for locked in t.locks if locked is not yielded]


def held_locks_clause(t: Thread) -> str:
    """Give "; it holds the lock of …", to add to what is said of a thread, or "" if it holds none."""
    locks = ", ".join(map(describe, held_locks(t)))
    return f"; it holds the lock of {locks}" if locks else ""


def deadlock(m: Machine) -> Halt:
    """Make the ending for a machine whose threads all wait. It reports what each waits for and holds."""
    halt = Halt(Verdict.DEADLOCK, "every remaining thread is waiting")
    halt.threads = [t.report(situation=f"{obstacle(m, t)}{held_locks_clause(t)}") for t in m.threads]
    return halt


def _gamma_clause(m: Machine, effect: Effect, sign: int) -> str:
    """Give "; γ(A) = 1, …" for the effect's roots, with the counters as `adjust_gamma` would leave them.

    A `sign` of 0 shows them as they are.
    """
    after = {root: m.gamma[root] + (-sign if root in effect.phi else sign) for root in by_name(effect.roots)}
    return "; " + ", ".join(f"γ({root}) = {count}" for root, count in after.items())


def _note_call(m: Machine, t: Thread, op: Op, frame: Registers, code: Code, takes_gamma: bool) -> None:
    """Add the start of a call to the trace. If it takes γ, it must already have done so."""
    receiver, *arguments = frame
    on = f" on {describe(receiver)}" if receiver else ""
    text = f"calls {code.title}({', '.join(map(describe, arguments))}){on}"
    rule = "calln" if takes_gamma else "unlock" if t.has_yielded_lock else "calls"
    m.note(rule, t, op, text + (_gamma_clause(m, code.effect, 0) if takes_gamma else ""))


def _note_return(m: Machine, t: Thread, op: Op, value: Any) -> None:
    """Add a return to the trace, before the frame is left, with γ as it will be afterwards."""
    method = op.code.method
    gives = f" {describe(value)}" if method and method.result.name != "void" else ""
    held = t.held if len(t.stack) == 1 else None
    gamma = _gamma_clause(m, held, -1) if held else ""
    m.note("retn" if held else "rets", t, op, f"returns{gives} from {op.code.title}{gamma}")

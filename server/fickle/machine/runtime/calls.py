"""The reduction rules for calls and returns, with Fickle_MT's counter γ and StateJ's locks.

`frame` is the callee's first registers: the receiver, or None, and then the arguments.
"""

from __future__ import annotations

from typing import Any

from ...check.model.effects import Effect, by_name
from ...check.model.symbols import Class, Method
from ...source.limits import MAX_CALL_DEPTH
from .code import Code, Op, Registers, Step
from .heap import Instance, describe
from .outcomes import Halt, Verdict, Waiting
from .rules import missing_member, null_pointer
from .state import Machine, Thread


def call(m: Machine, t: Thread, op: Op, frame: Registers) -> Op:
    """Dispatch on the class that the receiver has now, after the arguments."""
    receiver = frame[0]
    if receiver is None:
        raise null_pointer(m, op, f"the method `{op.name}`")
    if receiver.shape.has_lock:
        return _invoke(m, t, op, frame, receiver)
    code = receiver.shape.methods[op.name]
    if code is None:
        raise missing_member(receiver, op, "method")
    return enter(m, t, op, frame, code)


def call_known(m: Machine, t: Thread, op: Op, frame: Registers) -> Op:
    """A static method, or `super`."""
    assert isinstance(op.callee, Method)
    if op.shape and frame[0].shape.has_lock:
        return _invoke(m, t, op, frame, frame[0])
    return enter(m, t, op, frame, m.image.code(op.callee))


def new(m: Machine, t: Thread, op: Op, frame: Registers) -> Op:
    """(new), and the call of the constructor, which gives the object as its value."""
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
    """(calls), or (calln) for a call that top-level code makes with a non-empty effect."""
    stack = t.stack
    if len(frame) != code.arity:
        raise Halt(Verdict.STUCK, f"`{code.title}` is given the wrong number of arguments", op.span)
    counts = not stack and m.synchronised and code.effect.roots
    if counts:
        if _blocking_roots(m, code.effect):
            raise Waiting
        m.count(code.effect, +1)
        t.held = code.effect
    if m.trace:
        _note_call(m, t, op, frame, code, bool(counts))
    if not (op.is_tail and frame[0] is t.registers[0] and _is_itself(code, op.code)):
        if len(stack) >= MAX_CALL_DEPTH:
            raise Halt(Verdict.INCOMPLETE, f"calls are nested more than {MAX_CALL_DEPTH:,} deep", op.span)
        stack.append((t.registers, op))
    frame += code.padding
    t.registers = frame
    return code.entry


def _is_itself(callee: Code, caller: Code) -> bool:
    """In StateJ the bodies of one name, in whatever state, are one method."""
    one, other = callee.method, caller.method
    return callee is caller or bool(one and other and one.name == other.name and (one.state or other.state))


def ret(m: Machine, t: Thread, op: Op, value: Any) -> Op:
    """(rets), or (retn), which gives back γ."""
    if m.trace:
        _note_return(m, t, op, value)
    if t.held or t.locks:
        m.release(t)
    registers, caller = t.stack.pop()
    registers[caller.result] = value
    t.registers = registers
    return caller.resume


def _blocking_roots(m: Machine, effect: Effect) -> list[Class]:
    """A call may start when γ is 0 on φ, and not negative on ψ."""
    gamma = m.gamma
    return [root for root in effect.roots if (count := gamma.get(root)) and (count < 0 or root in effect.phi)]


def _selected(m: Machine, op: Op, receiver: Instance) -> Code | None:
    """The body for the receiver's present state: for `super`, among the superclass's."""
    shape = m.image.shape(op.shape.cls, receiver.shape.state) if op.shape and op.shape.cls else receiver.shape
    return shape.methods[op.name]


def _invoke(m: Machine, t: Thread, op: Op, frame: Registers, receiver: Instance) -> Op:
    """(R-INVK-1), (R-INVK-2) and (R-UNLOCK) of StateJ's Figure 4."""
    holds = receiver in t.locks and not t.has_yielded_lock
    if receiver.values[0] and not holds:
        raise Waiting
    code = _selected(m, op, receiver)
    if code is None:
        if receiver.shape.cls and receiver.shape.cls.find_method(op.name) is None:
            raise missing_member(receiver, op, "method")
        if not holds:
            raise Waiting
        receiver.values[0], t.has_yielded_lock = False, True
        if m.trace:
            m.note("wait", t, op, f"gives up the lock of {describe(receiver)} to wait for `{op.name}`")
        return op
    entry = enter(m, t, op, frame, code)
    receiver.values[0], t.has_yielded_lock = True, False
    t.locks.setdefault(receiver, len(t.stack))
    return entry


def must_wait(m: Machine, t: Thread) -> bool:
    """Whether a thread cannot take its next step. It looks at no other thread, since schedulers ask often."""
    op = t.op
    if op.step is not Step.CALL and op.step is not Step.NEW:
        return False
    receiver = subject_of(t)
    if isinstance(receiver, Instance) and receiver.shape.has_lock:
        if receiver.values[0]:
            return t.has_yielded_lock or receiver not in t.locks
        return _selected(m, op, receiver) is None
    code = None if t.stack else callee_of(m, op, receiver)
    return code is not None and bool(_blocking_roots(m, code.effect))


def subject_of(t: Thread) -> object:
    return t.op.subject(t.registers) if t.op.subject else None


def callee_of(m: Machine, op: Op, receiver: object) -> Code | None:
    """The body that a call or `new` would run now."""
    if isinstance(op.callee, Method):
        return m.image.code(op.callee)
    return receiver.shape.methods[op.name] if isinstance(receiver, Instance) else None


def obstacle(m: Machine, t: Thread) -> str | None:
    """What keeps a thread from its next step, if anything does."""
    if not must_wait(m, t):
        return None
    receiver = subject_of(t)
    if isinstance(receiver, Instance) and receiver.shape.has_lock:
        return _lock_obstacle(m, t.op, receiver)
    code = callee_of(m, t.op, receiver)
    assert code
    counters = ", ".join(f"γ({root}) = {m.gamma[root]}" for root in by_name(_blocking_roots(m, code.effect)))
    return f"waits to call `{code.title}`, with the effect {code.effect}, while {counters}"


def _lock_obstacle(m: Machine, op: Op, receiver: Instance) -> str:
    state = f"`{receiver.shape.state}`" if receiver.shape.state else "no state yet"
    wanted = f"waits to call `{op.name}` on {describe(receiver)}, which is in {state}"
    if not receiver.values[0]:
        return f"{wanted}, where it is not available"
    holder = next(other for other in m.threads if receiver in other.locks and receiver in held_locks(other))
    return f"{wanted} and locked by thread {holder.id}"


def held_locks(t: Thread) -> list[Instance]:
    yielded = subject_of(t) if t.has_yielded_lock else None
    return [locked for locked in t.locks if locked is not yielded]


def holding(t: Thread) -> str:
    """A clause to add to what is said of a thread, if it holds any lock."""
    locks = ", ".join(map(describe, held_locks(t)))
    return f"; it holds the lock of {locks}" if locks else ""


def deadlock(m: Machine) -> Halt:
    halt = Halt(Verdict.DEADLOCK, "every remaining thread is waiting")
    halt.threads = [t.report(situation=f"{obstacle(m, t)}{holding(t)}") for t in m.threads]
    return halt


def _gamma(m: Machine, effect: Effect, sign: int) -> str:
    after = {root: m.gamma[root] + (-sign if root in effect.phi else sign) for root in by_name(effect.roots)}
    return "; " + ", ".join(f"γ({root}) = {count}" for root, count in after.items())


def _note_call(m: Machine, t: Thread, op: Op, frame: Registers, code: Code, counts: bool) -> None:
    on = f" on {describe(frame[0])}" if frame[0] else ""
    text = f"calls {code.title}({', '.join(map(describe, frame[1:]))}){on}"
    rule = "calln" if counts else "unlock" if t.has_yielded_lock else "calls"
    m.note(rule, t, op, text + (_gamma(m, code.effect, 0) if counts else ""))


def _note_return(m: Machine, t: Thread, op: Op, value: Any) -> None:
    method = op.code.method
    gives = f" {describe(value)}" if method and method.result.name != "void" else ""
    held = t.held if len(t.stack) == 1 else None
    m.note(
        "retn" if held else "rets",
        t,
        op,
        f"returns{gives} from {op.code.title}" + (_gamma(m, held, -1) if held else ""),
    )

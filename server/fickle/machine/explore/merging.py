"""Runs a thread past the steps that no other thread can observe.

Such a step commutes with every step of every other thread and never blocks one, so taking it at once
loses no failure and no output. Giving back γ or a lock counts too: it only lets others go on sooner.
"""

from __future__ import annotations

from ...check.model.symbols import Method
from ..runtime.code import Op, Step
from ..runtime.heap import Instance
from ..runtime.outcomes import Waiting
from ..runtime.state import Machine, Thread

_LONGEST_RUN = 1_000
"""So that a loop with no observable step comes to a state that can be seen to repeat."""

_NEVER_OBSERVED = (Step.START, Step.RETURN, Step.TURN, Step.SPAWN)
_MAY_PUBLISH = (Step.WRITE, Step.SPAWN, Step.RECLASSIFY)


def advance(machine: Machine, thread: Thread, merges: bool) -> None:
    """One step, and with `merges` the unobservable ones after it. Only the first raises `Waiting`."""
    shared_up_to = machine.allocated
    for taken in range(_LONGEST_RUN if merges else 1):
        op = thread.op
        if taken and len(machine.threads) > 1 and _is_observable(machine, thread, op, shared_up_to):
            return
        if op.step in _MAY_PUBLISH and not _is_fresh(
            op.subject and op.subject(thread.registers), shared_up_to
        ):
            shared_up_to = machine.allocated
        try:
            machine.step(thread)
        except Waiting:
            if taken:
                return
            raise
        if thread.is_done:
            return


def _is_fresh(subject: object, shared_up_to: int) -> bool:
    """Created in this run of steps, and since then nothing has been handed to a shared object or thread."""
    return type(subject) is Instance and subject.serial > shared_up_to


def _is_observable(machine: Machine, thread: Thread, op: Op, shared_up_to: int) -> bool:
    step = op.step
    if step in _NEVER_OBSERVED:
        return False
    if step is Step.PRINT:
        return True
    subject = op.subject(thread.registers) if op.subject else None
    if (step is Step.CALL or step is Step.NEW) and not thread.stack and _counts(machine, op, subject):
        return True
    if type(subject) is not Instance or subject.serial > shared_up_to:
        return False
    shape, trusted = subject.shape, machine.image.is_well_typed
    if shape.has_lock:
        holds = subject in thread.locks and not thread.has_yielded_lock
        is_guarded = step is Step.CALL or step is Step.RECLASSIFY or op.name in shape.guarded
        return step is not Step.SHOW and not (holds and is_guarded and trusted)
    if step is Step.CALL or step is Step.SHOW:
        root = shape.cls and shape.cls.root
        return not trusted or (root is not None and not (thread.held and root in thread.held.roots))
    return True


def _counts(machine: Machine, op: Op, receiver: object) -> bool:
    """Whether a top-level call tests and sets γ."""
    code = machine.image.code(op.callee) if isinstance(op.callee, Method) else None
    if code is None and type(receiver) is Instance and receiver.shape.cls:
        code = receiver.shape.methods[op.name]
    return machine.synchronised and code is not None and bool(code.effect.roots)

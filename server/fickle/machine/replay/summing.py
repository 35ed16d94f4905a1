"""Sums up, in one line, a call of a StateJ method that touches only its receiver.

The receiver is locked meanwhile, so the steps inside bear on other threads only through what they leave
behind. A semaphore's `acquire` thus becomes

    calls Sem.acquire() on Sem#2: POSITIVE(1) → ZERO
"""

from __future__ import annotations

from typing import NamedTuple

from ..runtime.calls import subject_of
from ..runtime.code import Op, Step
from ..runtime.heap import LOCK, Instance, describe
from ..runtime.state import Machine, Thread


class Summary(NamedTuple):
    """A call that has returned, and has touched only its receiver."""

    event: int
    """The index of the event with which the call began."""
    outcome: str
    """What it changed and gave, to be added to the text of that event."""


class _OpenCall(NamedTuple):
    """A call that has not yet returned, with its receiver's state and fields as they were at the start."""

    event: int
    op: Op
    depth: int
    receiver: Instance
    state: str
    fields: dict[str, str]


class CallWatcher:
    """Takes the steps of one turn of a thread, and finds the calls in it that can be summed up."""

    def __init__(self, machine: Machine, thread: Thread) -> None:
        self._machine, self._thread = machine, thread
        self._open: list[_OpenCall] = []
        """The calls that have touched only their receiver so far, outermost first."""
        self.summary: Summary | None = None
        """The call from which the last step has returned, if it can be summed up."""

    def forget(self) -> None:
        """Give up on the calls that are open, because something else of note has happened in them."""
        self._open.clear()

    def step(self, event: int) -> None:
        """Take one step, whose first event will have the index `event`. This may raise `Halt`."""
        machine, thread = self._machine, self._thread
        op, depth, subject = thread.op, len(thread.stack), subject_of(thread)
        self.summary = None
        is_private = op.step in (Step.TURN, Step.RETURN)
        if self._open and not (is_private or subject is self._open[-1].receiver):
            self.forget()
        if op.step is Step.CALL and isinstance(subject, Instance) and subject.shape.has_lock:
            # A call that takes the place of its caller's frame returns for both.
            call = _OpenCall(event, op, depth + 1, subject, _state(subject), _fields(subject))
            machine.step(thread)
            if thread.has_yielded_lock:
                self.forget()
            elif len(thread.stack) > depth:
                self._open.append(call)
        elif op.step is Step.RETURN and self._open and self._open[-1].depth == depth:
            call = self._open.pop()
            # The result is read straight after the return, before the caller can reuse its register.
            machine.step(thread, 0)
            self.summary = Summary(call.event, _outcome(call, op, thread.registers[call.op.result]))
            while not (thread.is_done or thread.op.step):
                machine.step(thread, 0)
        else:
            machine.step(thread)


def _outcome(call: _OpenCall, last: Op, result: object) -> str:
    """Say how the receiver has changed since a call began, and what its `last` operation has returned."""
    state, fields, method = _state(call.receiver), _fields(call.receiver), last.code.method
    parts = [f"{call.state} → {state}"] if state != call.state else []
    parts += [f"{name} {old} → {fields[name]}" for name, old in call.fields.items() if old != fields[name]]
    if method and method.result.name != "void":
        parts.append(f"returns {describe(result)}")
    return f": {', '.join(parts)}" if parts else ", which changes nothing"


def _state(one: Instance) -> str:
    """Write an object's state with the values of its attributes, as in `POSITIVE(1)`."""
    attributes = ", ".join(map(describe, one.values[one.shape.kept :]))
    return (one.shape.state or "no state") + (f"({attributes})" if attributes else "")


def _fields(one: Instance) -> dict[str, str]:
    """Give the values of the fields that an object has in every state."""
    slots = one.shape.slots.items()
    return {name: describe(one.values[at]) for name, at in slots if name != LOCK and at < one.shape.kept}

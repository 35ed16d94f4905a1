"""Tells the steps that no other thread can observe. docs/search.md has the argument for each kind.

Such a step commutes with every step of every other thread and never blocks one, so a thread takes it at once.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..runtime.calls import callee_of
from ..runtime.code import Op, Shape, Step
from ..runtime.heap import Instance
from ..runtime.snapshot import NEVER_SHARED, SHARED
from ..runtime.state import Machine, Thread

_NEVER_OBSERVED = (Step.START, Step.RETURN, Step.TURN, Step.SPAWN)


class NotFrozenError(Exception):
    """A field that was taken to be frozen is written after all, so the search must start again."""


class Merging:
    def __init__(self, keeps_fairness: bool) -> None:
        self._keeps_fairness = keeps_fairness
        self._written: set[str | Shape] = set()
        """The fields, and the types of array, that are written in an object that is or has been shared."""
        self._relied_on: set[str | Shape] = set()
        """Those of the rest whose reads have been merged."""
        self._last_calls: dict[tuple[int, int], Op] = {}
        """By how many registers and variables their frames keep."""

    def start_again(self) -> None:
        self._relied_on.clear()

    def is_observable(self, machine: Machine, thread: Thread) -> bool:
        op = thread.op
        step = op.step
        if thread.held and self._keeps_fairness:
            return True
        if step in _NEVER_OBSERVED:
            return False
        if step is Step.PRINT:
            return True
        subject = op.subject(thread.registers) if op.subject else None
        if (step is Step.CALL or step is Step.NEW) and not thread.stack and _counts(machine, op, subject):
            return True
        if type(subject) is not Instance or subject.serial != SHARED:
            return False
        shape, trusted = subject.shape, machine.image.is_well_typed
        if step is Step.READ and trusted and self._is_frozen(shape, op.name):
            return False
        if shape.has_lock:
            holds = subject in thread.locks and not thread.has_yielded_lock
            is_guarded = step is Step.CALL or step is Step.RECLASSIFY or op.name in shape.guarded
            return step is not Step.CLASS and not (holds and is_guarded and trusted)
        if step is Step.CALL or step is Step.CLASS:
            root = shape.cls and shape.cls.root
            return not trusted or (root is not None and not (thread.held and root in thread.held.roots))
        return True

    def step(self, machine: Machine, thread: Thread) -> None:
        """Take one, and keep track of what it writes and shares. Raises `NotFrozenError`."""
        op = thread.op
        step = op.step
        subject = None
        if (step is Step.WRITE or step is Step.RECLASSIFY) and op.subject:
            subject = op.subject(thread.registers)
        started = machine.started
        if type(subject) is not Instance or subject.serial >= NEVER_SHARED:
            machine.step(thread)
            if machine.started != started:
                _share(machine.threads[-1].registers)
            elif op.is_tail and op.code.method is None and thread.stack and machine.image.is_well_typed:
                self._forget_origin(thread)
            return
        if step is Step.WRITE:
            field = op.name or subject.shape
            self._written.add(field)
            if field in self._relied_on:
                raise NotFrozenError
        machine.step(thread)
        if subject.serial == SHARED:
            _share(subject.values)

    def _forget_origin(self, thread: Thread) -> None:
        """A thread in its last top-level call only ends afterwards, so any such call can stand for it."""
        registers, call = thread.stack[0]
        kind = call.result, call.variables.register if call.variables else 0
        thread.stack[0] = registers, self._last_calls.setdefault(kind, call)

    def _is_frozen(self, shape: Shape, name: str) -> bool:
        field = name or shape
        if field in self._written or (name and shape.slots.get(name, shape.kept) >= shape.kept):
            return False
        self._relied_on.add(field)
        return True


def _share(values: Iterable[object]) -> None:
    pending = [values]
    while pending:
        for value in pending.pop():
            if type(value) is Instance and value.serial != SHARED:
                value.serial = SHARED
                pending.append(value.values)


def _counts(machine: Machine, op: Op, receiver: object) -> bool:
    """Whether a top-level call tests and sets γ."""
    code = callee_of(machine, op, receiver)
    return machine.synchronised and code is not None and bool(code.effect.roots)

"""Tells which steps no other thread can observe. docs/search.md has the argument for each kind.

Such a step commutes with every step of every other thread and never blocks one, so it is *merged* with the
step before it. A field, or a type of array, is *frozen* if it is never written in an object that is or has
been shared between threads. The search assumes that of each until it meets such a write.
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
    """What a search has learnt about frozen fields, which it keeps when it starts again."""

    def __init__(self, keeps_fairness: bool) -> None:
        self._keeps_fairness = keeps_fairness
        self._written: set[str | Shape] = set()
        """The fields, and the types of array, that are known not to be frozen."""
        self._relied_on: set[str | Shape] = set()
        """The fields and types of array whose reads have been merged, because they seemed frozen."""
        self._last_calls: dict[tuple[int, int], Op] = {}
        """One last call of top-level code for each layout of frame, which stands for all the others."""

    def start_again(self) -> None:
        """Forget which fields were taken to be frozen, but not which are known to be written."""
        self._relied_on.clear()

    def is_observable(self, machine: Machine, thread: Thread) -> bool:
        """Tell whether the thread's next step could affect another thread, or be affected by one."""
        op = thread.op
        step = op.step
        # Calls that overlap can keep γ from ever reaching 0, so starvation needs their single steps.
        if thread.held and self._keeps_fairness:
            return True
        if step in _NEVER_OBSERVED:
            return False
        if step is Step.PRINT:
            return True
        subject = op.subject(thread.registers) if op.subject else None
        is_top_level_call = (step is Step.CALL or step is Step.NEW) and not thread.stack
        if is_top_level_call and _takes_gamma(machine, op, subject):
            return True
        if type(subject) is not Instance or subject.serial != SHARED:
            return False
        shape, is_well_typed = subject.shape, machine.image.is_well_typed
        if step is Step.READ and is_well_typed and self._is_frozen(shape, op.member_name):
            return False
        if shape.has_lock:
            holds = subject in thread.locks and not thread.has_yielded_lock
            is_guarded = step is Step.CALL or step is Step.RECLASSIFY or op.member_name in shape.guarded
            return step is not Step.CLASS and not (holds and is_guarded and is_well_typed)
        if step is Step.CALL or step is Step.CLASS:
            # These depend only on the object's class, which is fixed while the thread has its root in γ.
            root = shape.cls and shape.cls.root
            return not is_well_typed or (root is not None and not (thread.held and root in thread.held.roots))
        return True

    def step(self, machine: Machine, thread: Thread) -> None:
        """Take one step of the thread, and keep track of what it writes and which objects it shares.

        This raises `NotFrozenError` before a write to a field that was taken to be frozen.
        """
        op = thread.op
        step = op.step
        subject = None
        if (step is Step.WRITE or step is Step.RECLASSIFY) and op.subject:
            subject = op.subject(thread.registers)
        started = machine.started
        if type(subject) is not Instance or subject.serial >= NEVER_SHARED:
            machine.step(thread)
            if machine.started != started:
                _mark_shared(machine.threads[-1].registers)
            elif op.is_tail and op.code.method is None and thread.stack and machine.image.is_well_typed:
                self._forget_spawn_site(thread)
            return
        if step is Step.WRITE:
            field = op.member_name or subject.shape
            self._written.add(field)
            if field in self._relied_on:
                raise NotFrozenError
        machine.step(thread)
        if subject.serial == SHARED:
            _mark_shared(subject.values)

    def _forget_spawn_site(self, thread: Thread) -> None:
        """Replace the call in the thread's top-level frame, which is its last, by a standard one.

        The thread only ends after that call, so this makes threads equal that different `spawn`s have
        started.
        """
        registers, call = thread.stack[0]
        layout = call.result, call.variables.register if call.variables else 0
        thread.stack[0] = registers, self._last_calls.setdefault(layout, call)

    def _is_frozen(self, shape: Shape, name: str) -> bool:
        """Tell whether a field, or the array if `name` is empty, seems frozen, and if so rely on it.

        A field that a re-classification resets is never frozen.
        """
        field = name or shape
        if field in self._written or (name and shape.slots.get(name, shape.kept) >= shape.kept):
            return False
        self._relied_on.add(field)
        return True


def _mark_shared(values: Iterable[object]) -> None:
    """Mark every object that the values reach as shared between threads."""
    pending = [values]
    while pending:
        for value in pending.pop():
            if type(value) is Instance and value.serial != SHARED:
                value.serial = SHARED
                pending.append(value.values)


def _takes_gamma(machine: Machine, op: Op, receiver: object) -> bool:
    """Tell whether a call that top-level code makes here would test and change γ."""
    code = callee_of(machine, op, receiver)
    return machine.synchronised and code is not None and bool(code.effect.roots)

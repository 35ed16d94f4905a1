"""Running one schedule: a seeded fair one, or one that was saved."""

from __future__ import annotations

import random
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress

from ...source.limits import deep_recursion
from .calls import deadlock, must_wait, obstacle
from .idling import is_idle
from .outcomes import Halt, Verdict, Waiting
from .state import Machine, Thread
from .waiting_room import WaitingRoom

Turns = list[tuple[int, int]]
"""A schedule: which thread goes next, and for how many atomic steps."""

_TURN_LENGTHS = (1, 1, 1, 2, 2, 3, 5, 8, 20, 60)
_TURN_ALONE = 10_000


class ScheduleMismatchError(Exception):
    """A schedule asks for a step that the program cannot take."""


def fair_turns(machine: Machine, seed: int) -> Iterator[tuple[Thread, int]]:
    """Each thread that can go on is as likely as any other to, so none waits for ever. Raises a deadlock."""
    choose, room = random.Random(seed).choice, WaitingRoom(machine)
    while machine.threads:
        if len(machine.threads) == 1:
            thread, length = machine.threads[0], _TURN_ALONE
        else:
            thread, length = choose(machine.threads), choose(_TURN_LENGTHS)
        if must_wait(machine, thread):
            ready = room.ready()
            thread = choose(ready) if ready else thread
        if thread.is_done or must_wait(machine, thread):
            # Look afresh before giving up: a caller may have stepped a thread out of its turn.
            room = WaitingRoom(machine)
            if not (ready := room.ready()):
                raise deadlock(machine)
            thread = choose(ready)
        room.let_out(thread)
        yield thread, length


@deep_recursion()
def run(
    machine: Machine, seed: int = 0, max_steps: int | None = None, after_turn: Callable[[], object] = tuple
) -> Halt | None:
    """None if all threads end."""
    try:
        for thread, length in fair_turns(machine, seed):
            if max_steps is not None and machine.steps >= max_steps:
                return _out_of_steps(thread, max_steps)
            with suppress(Waiting):
                machine.step(thread, length if max_steps is None else min(length, max_steps - machine.steps))
            after_turn()
    except Halt as halt:
        return halt
    return None


def _steps(number: int) -> str:
    return f"{number:,} step{'s' * (number != 1)}"


def _out_of_steps(thread: Thread, max_steps: int) -> Halt:
    halt = Halt(Verdict.INCOMPLETE, f"the program has not ended after {_steps(max_steps)}")
    halt.threads = [thread.report()]
    return halt


def unless_idle(machine: Machine, halt: Halt | None, may_wait: Collection[str]) -> Halt | None:
    """A run in which only idle servers remain has ended well."""
    is_deadlock = halt is not None and halt.verdict is Verdict.DEADLOCK
    return None if is_deadlock and all(is_idle(machine, one, may_wait) for one in machine.threads) else halt


def standstill(machine: Machine) -> Halt | None:
    """The end of a schedule after which no thread may be able to move."""
    if not all(must_wait(machine, thread) for thread in machine.threads):
        steps = _steps(machine.steps)
        raise ScheduleMismatchError(f"after its {steps} the program has not failed, and can go on")
    return deadlock(machine) if machine.threads else None


@deep_recursion()
def replay(
    machine: Machine,
    turns: Turns,
    max_steps: int | None = None,
    ending: Callable[[Machine], Halt | None] = standstill,
) -> Halt | None:
    """Follow a schedule to its end. Raises `ScheduleMismatchError`."""
    total = sum(length for _, length in turns)
    try:
        for number, length in turns:
            end = machine.steps + length
            while machine.steps < end:
                thread = thread_to_replay(machine, number)
                if max_steps is not None and machine.steps >= max_steps:
                    return _out_of_steps(thread, max_steps)
                with suppress(Waiting):
                    machine.step(thread, min(end, max_steps or end) - machine.steps)
    except Halt as halt:
        if machine.steps < total:
            raise ScheduleMismatchError(
                f"the program ends early, at step {machine.steps}: {halt.message}"
            ) from None
        return halt
    return ending(machine)


def thread_to_replay(machine: Machine, number: int) -> Thread:
    thread = next((thread for thread in machine.threads if thread.id == number), None)
    problem = obstacle(machine, thread) if thread else "is not running"
    if problem or thread is None:
        raise ScheduleMismatchError(f"step {machine.steps + 1} is for thread {number}, which {problem}")
    return thread

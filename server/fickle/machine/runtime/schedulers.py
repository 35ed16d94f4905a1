"""Runs one schedule: a fair one that is drawn from a seed, or one that was saved.

A *turn* of a schedule is a number of atomic steps that one thread takes in a row.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress

from ...source.limits import deep_recursion
from .allowance import AllowanceError
from .calls import deadlock, must_wait, obstacle
from .idling import is_idle
from .outcomes import Halt, Verdict, Waiting
from .state import Machine, Thread
from .waiting_room import WaitingRoom

Turns = list[tuple[int, int]]
"""A schedule: for each turn, the number of its thread and how many atomic steps that takes."""

_TURN_LENGTHS = (1, 1, 1, 2, 2, 3, 5, 8, 20, 60)
_TURN_LENGTH_ALONE = 10_000


class ScheduleMismatchError(Exception):
    """A schedule asks for a step that the program cannot take."""


def add_turn(turns: Turns, thread: int, length: int) -> None:
    """Add steps to the end of a schedule. If the last turn is the same thread's, it grows by them."""
    if turns and turns[-1][0] == thread:
        length += turns.pop()[1]
    turns.append((thread, length))


def fair_turns(machine: Machine, seed: int) -> Iterator[tuple[Thread, int]]:
    """Yield, until all threads have ended, a thread that can go on and a length for its turn.

    The caller takes the steps. The choice is random and can fall on any thread that can go on, so none is
    passed over for ever. If none can go on, this raises the deadlock as a `Halt`.
    """
    choose, room = random.Random(seed).choice, WaitingRoom(machine)
    while machine.threads:
        if len(machine.threads) == 1:
            thread, length = machine.threads[0], _TURN_LENGTH_ALONE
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
    """Run the program by the seed's fair schedule. Give why it halts, or None if all threads end.

    `after_turn` is called after each turn, and can stop the run by raising.
    """
    try:
        for thread, length in fair_turns(machine, seed):
            if max_steps is not None and machine.steps >= max_steps:
                return _out_of_steps(thread, max_steps)
            with suppress(Waiting):
                machine.step(thread, length if max_steps is None else min(length, max_steps - machine.steps))
            after_turn()
    except Halt as halt:
        return halt
    except AllowanceError as error:
        ending = Halt(Verdict.INCOMPLETE, str(error))
        ending.threads = [thread.report()]
        return ending
    return None


def _counted_steps(number: int) -> str:
    """Write a number of steps in words, such as "1 step" or "1,200 steps"."""
    return f"{number:,} step{'s' * (number != 1)}"


def _out_of_steps(thread: Thread, max_steps: int) -> Halt:
    """Make the ending for a run that has used up `max_steps`, showing the thread that was to go next."""
    halt = Halt(Verdict.INCOMPLETE, f"the program has not ended after {_counted_steps(max_steps)}")
    halt.threads = [thread.report()]
    return halt


def unless_idle(machine: Machine, halt: Halt | None, may_wait: Collection[str]) -> Halt | None:
    """Give `halt`, or None if it is a deadlock in which only idle servers remain, which is a good end."""
    is_deadlock = halt is not None and halt.verdict is Verdict.DEADLOCK
    return None if is_deadlock and all(is_idle(machine, one, may_wait) for one in machine.threads) else halt


def standstill(machine: Machine) -> Halt | None:
    """Give the ending of a schedule whose steps are all taken: a deadlock, or None if all threads ended.

    If some thread can still move, this raises `ScheduleMismatchError`.
    """
    if not all(must_wait(machine, thread) for thread in machine.threads):
        steps = _counted_steps(machine.steps)
        raise ScheduleMismatchError(f"after its {steps} the program has not failed, and can go on")
    return deadlock(machine) if machine.threads else None


@deep_recursion()
def replay(
    machine: Machine,
    turns: Turns,
    max_steps: int | None = None,
    ending: Callable[[Machine], Halt | None] = standstill,
) -> Halt | None:
    """Follow a schedule to its end. Give why the program halts, or None if it ends well.

    If the last step does not halt it, `ending` decides. This raises `ScheduleMismatchError` if a step cannot
    be taken, or if the program halts before the last.
    """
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
            problem = f"the program ends early, at step {machine.steps}: {halt.message}"
            raise ScheduleMismatchError(problem) from None
        return halt
    except AllowanceError as error:
        return Halt(Verdict.INCOMPLETE, str(error))
    return ending(machine)


def scheduled_steps(machine: Machine, turns: Turns) -> Iterator[tuple[int, Thread]]:
    """Yield, for each atomic step of a schedule, the index of its turn and its thread.

    The caller takes each step before it asks for the next. This raises `ScheduleMismatchError` if one cannot
    be taken.
    """
    for index, (number, length) in enumerate(turns):
        for _ in range(length):
            yield index, thread_to_replay(machine, number)


def thread_to_replay(machine: Machine, number: int) -> Thread:
    """Give the thread with this number, or raise `ScheduleMismatchError` if it cannot take a step."""
    thread = machine.thread(number)
    problem = obstacle(machine, thread) if thread else "is not running"
    if problem or thread is None:
        raise ScheduleMismatchError(f"step {machine.steps + 1} is for thread {number}, which {problem}")
    return thread

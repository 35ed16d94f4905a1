"""Takes needless steps and switches of threads out of a schedule, so that there are fewer to read.

A *turn* is a number of steps that one thread takes in a row. A *lap* is a stretch of one that changes nothing
and brings the thread back to where it was, as when it polls a flag. Tidying does not change the state in
which a schedule ends.
"""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress

from ...source.limits import deep_recursion
from ..runtime.calls import subject_of
from ..runtime.code import Step
from ..runtime.heap import Instance
from ..runtime.image import Image
from ..runtime.outcomes import Halt
from ..runtime.schedulers import Turns, add_turn, thread_to_replay
from ..runtime.state import CLASS, Event, Machine, Thread
from .dependence import Location
from .naming import READING_RULES
from .schedule_file import Schedule

_QUIET_STEPS = (Step.START, Step.TURN, Step.READ, Step.CLASS, Step.CALL)
"""The kinds of step that write nothing."""
_LONGEST_LAP = 10_000


@deep_recursion()
def tidied(image: Image, schedule: Schedule) -> Schedule:
    """Give a schedule that ends as this one does, with no needless laps and with fewer turns."""
    machine, turns = Machine(image, lambda line: None, schedule.synchronised), list(schedule.turns)
    with suppress(Halt):
        for index, (number, length) in enumerate(turns):
            turns[index] = number, _take_turn_without_laps(machine, thread_to_replay(machine, number), length)
    return _with_fewer_switches(image, schedule._replace(turns=turns))


def _take_turn_without_laps(machine: Machine, thread: Thread, length: int) -> int:
    """Take a turn of `length` steps, leaving out each lap after the first, and give its new length.

    The search lets a thread poll hundreds of times, where once would do.
    """
    # For each depth of frame: the step at which the thread first stood at each operation with each set of
    # values, since it last changed anything.
    visits: dict[int, dict[object, int]] = defaultdict(dict)
    taken = 0
    while taken < length:
        op, depth = thread.op, len(thread.stack)
        visits.pop(depth + 1, None)
        if op.step not in (*_QUIET_STEPS, Step.RETURN) or len(visits[depth]) > _LONGEST_LAP:
            visits.clear()
        elif lap := taken - visits[depth].setdefault((op, *thread.registers[: op.height]), taken):
            length = taken + (length - taken) % lap
            if taken == length:
                break
        machine.step(thread)
        taken += 1
    return length


def _with_fewer_switches(image: Image, schedule: Schedule) -> Schedule:
    """Give the schedule with each quiet turn put off, so that it joins its thread's next turn.

    A turn is quiet if it only reads what nobody writes later. The repeating turns of starvation stay as they
    are.
    """
    before_cycle = schedule.turns[: schedule.cycle_start]
    last_turns = {thread: index for index, (thread, _) in enumerate(before_cycle)}
    if len(last_turns) == len(before_cycle):
        return schedule
    quiet = _quiet_turns(image, schedule.synchronised, before_cycle)
    turns: Turns = []
    put_off: dict[int, int] = {}
    for index, (thread, own) in enumerate(before_cycle):
        length = own + put_off.pop(thread, 0)
        if index in quiet and index < last_turns[thread]:
            put_off[thread] = length
        else:
            add_turn(turns, thread, length)
    cycle_start = None if schedule.cycle_start is None else len(turns)
    return schedule._replace(turns=turns + schedule.turns[len(before_cycle) :], cycle_start=cycle_start)


def _quiet_turns(image: Image, synchronised: bool, turns: Turns) -> set[int]:
    """Run the turns, and give the indexes of those that only read what nobody writes later.

    A turn is not quiet if it makes a call that changes γ, the table that keeps threads apart, or if it
    touches an object that has a lock.
    """
    quiet = set(range(len(turns)))
    readers: dict[Location, set[int]] = {}
    index = 0

    def hear(event: Event) -> None:
        """Note a read, or strike out the turns that a write or another effect shows not to be quiet."""
        if event.location:
            target, key = event.location
            if event.rule in READING_RULES:
                readers.setdefault((target.serial, key), set()).add(index)
            else:
                quiet.difference_update(readers.pop((target.serial, key), ()))
        elif event.rule not in ("loop", "calls"):
            quiet.discard(index)

    machine = Machine(image, lambda line: None, synchronised, hear)
    with suppress(Halt):
        for index, (number, length) in enumerate(turns):
            thread = thread_to_replay(machine, number)
            for _ in range(length):
                subject = subject_of(thread)
                has_lock = isinstance(subject, Instance) and subject.shape.has_lock
                if has_lock or thread.op.step not in _QUIET_STEPS:
                    quiet.discard(index)
                elif isinstance(subject, Instance):
                    readers.setdefault((subject.serial, CLASS), set()).add(index)
                machine.step(thread)
    return quiet

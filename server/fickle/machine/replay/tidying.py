"""Takes needless steps and switches of threads out of a schedule, so that there are fewer to read."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress

from ...source.limits import deep_recursion
from ..runtime.calls import subject_of
from ..runtime.code import Step
from ..runtime.heap import Instance
from ..runtime.image import Image
from ..runtime.outcomes import Halt
from ..runtime.schedulers import Turns, thread_to_replay
from ..runtime.state import CLASS, Event, Machine, Thread
from .dependence import READS, Cell
from .schedule_file import Schedule

_QUIET = (Step.START, Step.TURN, Step.READ, Step.CLASS, Step.CALL)
_LONGEST_LAP = 10_000


@deep_recursion()
def tidied(image: Image, schedule: Schedule) -> Schedule:
    machine, turns = Machine(image, lambda line: None, schedule.synchronised), list(schedule.turns)
    with suppress(Halt):
        for index, (number, length) in enumerate(turns):
            turns[index] = number, _take_turn(machine, thread_to_replay(machine, number), length)
    return _with_fewer_switches(image, schedule._replace(turns=turns))


def _take_turn(machine: Machine, thread: Thread, length: int) -> int:
    """Gives the steps that it needs. The search lets a thread poll hundreds of times, where once would do."""
    visits: dict[int, dict[object, int]] = defaultdict(dict)
    """By the depth of its frame: when the thread was where, with which values, since it changed anything."""
    taken = 0
    while taken < length:
        op, depth = thread.op, len(thread.stack)
        visits.pop(depth + 1, None)
        if op.step not in (*_QUIET, Step.RETURN) or len(visits[depth]) > _LONGEST_LAP:
            visits.clear()
        elif lap := taken - visits[depth].setdefault((op, *thread.registers[: op.height]), taken):
            length = taken + (length - taken) % lap
            if taken == length:
                break
        machine.step(thread)
        taken += 1
    return length


def _with_fewer_switches(image: Image, schedule: Schedule) -> Schedule:
    """A turn that only reads what nobody writes later can be put off, so it joins its thread's next."""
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
            turns.append((thread, length + (turns.pop()[1] if turns and turns[-1][0] == thread else 0)))
    cycle_start = None if schedule.cycle_start is None else len(turns)
    return schedule._replace(turns=turns + schedule.turns[len(before_cycle) :], cycle_start=cycle_start)


def _quiet_turns(image: Image, synchronised: bool, turns: Turns) -> set[int]:
    quiet = set(range(len(turns)))
    readers: dict[Cell, set[int]] = {}
    index = 0

    def hear(event: Event) -> None:
        if event.cell:
            target, key = event.cell
            if event.rule in READS:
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
                if thread.op.step not in _QUIET or (isinstance(subject, Instance) and subject.shape.has_lock):
                    quiet.discard(index)
                elif isinstance(subject, Instance):
                    readers.setdefault((subject.serial, CLASS), set()).add(index)
                machine.step(thread)
    return quiet

"""Checks that the end of a schedule that was saved for starvation can still be repeated for ever."""

from __future__ import annotations

from ..runtime.calls import must_wait
from ..runtime.schedulers import thread_to_replay
from ..runtime.snapshot import Snapshots, draft
from ..runtime.state import Machine
from .schedule_file import Schedule


def flaw_in_cycle(machine: Machine, schedule: Schedule) -> str | None:
    """Runs a schedule that is known to fit on a new machine, and says why nobody starves in it."""
    start = schedule.cycle_start
    for number, length in schedule.turns[:start]:
        for _ in range(length):
            machine.step(thread_to_replay(machine, number))
    cycle = [] if start is None else schedule.turns[start:]
    snapshots = Snapshots()
    before = snapshots.capture([draft(thread) for thread in machine.threads])
    able = _able(machine)
    for number, length in cycle:
        for _ in range(length):
            machine.step(thread_to_replay(machine, number))
            able |= _able(machine)
    if freed := able & {one.thread for one in schedule.caught}:
        return f"thread {min(freed)} can go on"
    if snapshots.capture([draft(thread) for thread in machine.threads]) != before:
        return "its last steps no longer lead back to where they began"
    moved = {number for number, _ in cycle}
    # A thread younger than one that ends takes that one's place in a later round, and moves then.
    oldest_ended = min(moved - {thread.id for thread in machine.threads}, default=machine.started + 1)
    if cycle and (passed_over := [number for number in able - moved if number < oldest_ended]):
        return f"it is not fair to thread {min(passed_over)}"
    return None


def _able(machine: Machine) -> set[int]:
    return {thread.id for thread in machine.threads if not must_wait(machine, thread)}

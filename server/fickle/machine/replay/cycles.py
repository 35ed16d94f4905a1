"""Checks that the end of a schedule that was saved for starvation can still be repeated for ever."""

from __future__ import annotations

from ..runtime.calls import must_wait
from ..runtime.image import Image
from ..runtime.schedulers import scheduled_steps
from ..runtime.snapshot import Snapshots, draft
from ..runtime.state import Machine
from .schedule_file import Schedule
from .stalls import holding_place


def flaw_in_cycle(image: Image, schedule: Schedule) -> str | None:
    """Say why the last turns of a schedule are no cycle that starves a thread, or give None if they are.

    They must keep each caught thread waiting or in its loop, lead back to where they began, and be fair. The
    caller must already know that the program can follow the schedule.
    """
    machine, start = Machine(image, lambda line: None, schedule.synchronised), schedule.cycle_start
    for _, thread in scheduled_steps(machine, schedule.turns[:start]):
        machine.step(thread)
    cycle = [] if start is None else schedule.turns[start:]
    snapshots = Snapshots()
    before = snapshots.capture([draft(thread) for thread in machine.threads])
    able = _able(machine)
    looping = {one.thread: one for one in schedule.caught if one.in_loop}
    loops = {one: holding_place(one, looping[one.id]) for one in machine.threads if one.id in looping}
    for _, thread in scheduled_steps(machine, cycle):
        machine.step(thread)
        if thread in loops and holding_place(thread, looping[thread.id]) != loops[thread]:
            return f"thread {thread.id} leaves its loop"
        able |= _able(machine)
    if freed := able & {one.thread for one in schedule.caught if not one.in_loop}:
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
    """Give the numbers of the threads that can take a step now."""
    return {thread.id for thread in machine.threads if not must_wait(machine, thread)}

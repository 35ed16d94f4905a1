"""Finds and describes what holds the threads that a saved hang or starvation says are caught."""

from __future__ import annotations

from collections.abc import Sequence

from ...source.wording import joined
from ...syntax.nodes import Name, Node
from ..runtime.code import Op, Step
from ..runtime.idling import is_idle
from ..runtime.outcomes import WHOLE_METHOD, Caught, Verdict
from ..runtime.state import Machine, Thread
from .schedule_file import Schedule


def loop_caught_in(thread: Thread, caught: Caught) -> tuple[Op, Node] | None:
    """Give the operation of the frame in which a thread is caught, and the loop there that catches it.

    For a method that calls itself, its name stands for the loop. If an edit has moved a loop, that frame's
    outermost is taken. Give None if the frame is gone or in no loop.
    """
    if thread.is_done or caught.depth > len(thread.stack):
        return None
    op = thread.op_at(caught.depth)
    if caught.offset == WHOLE_METHOD:
        method = op.code.method
        return (op, method.decl.name) if method and method.decl else None
    loops = [loop for loop in op.loops if loop.start == caught.offset] or op.loops
    return (op, loops[0]) if loops else None


def holding_place(thread: Thread, caught: Caught) -> object:
    """Give a value that stays equal for as long as a caught thread stays in its loop, or at its call."""
    if not caught.in_loop:
        return not thread.is_done and (thread.op, len(thread.stack))
    _, loop = loop_caught_in(thread, caught) or (None, None)
    # A StateJ method that calls itself may go on in its body for another state.
    return loop.text if isinstance(loop, Name) else loop


def situation_in_loop(verdict: Verdict, caught: Caught) -> str:
    """Say what a thread that is caught or starved in a loop does, to follow the words "thread 2"."""
    loop = "this method, which keeps calling itself" if caught.offset == WHOLE_METHOD else "this loop"
    return f"never leaves {loop}" if verdict is Verdict.HANG else f"can stay for ever in {loop}"


def headline(machine: Machine, schedule: Schedule) -> str:
    """Give the words that head the report of a hang or of starvation, once `machine` has replayed it."""
    if schedule.verdict is Verdict.STARVATION and schedule.caught:
        return f"{_who_starves(machine, schedule)}, even under a fair scheduler"
    if not schedule.caught:
        return "from here on the program can no longer end, although other schedules let it"
    is_one = len(schedule.caught) == 1
    said = f"{_named(schedule.caught)} never get{'s' * is_one} any further, whatever happens next"
    if endless := [one for one in schedule.caught if one.is_never_left]:
        said += f". No run ever leaves the loop{'s' * (len(endless) > 1)} of {_named(endless)}"
        said += "; a loop that is meant to go on for ever is written `while (true)`, with no way out"
    return said


def _who_starves(machine: Machine, schedule: Schedule) -> str:
    """Say which threads wait or loop for ever. It is a livelock if that is all that the program does."""
    looping = [one for one in schedule.caught if one.in_loop]
    waiting = [one for one in schedule.caught if not one.in_loop]
    loop = f"{_named(looping)} can go round {'a loop' if len(looping) == 1 else 'their loops'} for ever"
    if looping and _only_these_run(machine, schedule, {one.thread for one in looping}):
        return f"a livelock, in which {loop}"
    clauses = [loop] * bool(looping) + [f"{_named(waiting)} can wait for ever"] * bool(waiting)
    has_others = len(machine.threads) > len(schedule.caught)
    return " and ".join(clauses) + " while others keep running" * has_others


def _only_these_run(machine: Machine, schedule: Schedule, numbers: set[int]) -> bool:
    """Tell whether all other threads are idle or in `join()`, and stay so all round the schedule's cycle."""
    others = [thread for thread in machine.threads if thread.id not in numbers]
    return all(number in numbers for number, _ in schedule.turns[schedule.cycle_start :]) and all(
        thread.op.step is Step.JOIN or is_idle(machine, thread, schedule.may_wait) for thread in others
    )


def _named(threads: Sequence[Caught]) -> str:
    """Name threads in words, such as "thread 2" or "threads 2 and 3"."""
    return f"thread{'s' * (len(threads) > 1)} {joined([str(one.thread) for one in threads])}"

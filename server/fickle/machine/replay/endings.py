"""Replaying up to a failure. A hang or starvation stops nothing, so the schedule says whose it is."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from ...source.limits import deep_recursion
from ...source.wording import joined
from ...syntax.nodes import Loop
from ..runtime import schedulers
from ..runtime.calls import holding, must_wait, obstacle
from ..runtime.code import Op, Step
from ..runtime.idling import is_idle
from ..runtime.image import Image
from ..runtime.outcomes import Caught, Frame, Halt, ThreadReport, Verdict
from ..runtime.schedulers import ScheduleMismatchError
from ..runtime.state import Machine, Thread
from .cycles import flaw_in_cycle
from .schedule_file import Schedule

_TRIAL_STEPS = 5_000


def replay(machine: Machine, schedule: Schedule, max_steps: int | None = None) -> Halt | None:
    return schedulers.replay(machine, schedule.turns, max_steps, partial(ending_of, schedule=schedule))


@deep_recursion()
def require_fit(image: Image, schedule: Schedule) -> None:
    """Replay it without output. Raises `ScheduleMismatchError` unless it ends as it did when saved."""
    machine = Machine(image, lambda line: None, schedule.synchronised)
    require_same_ending(schedule, replay(machine, schedule))
    if schedule.verdict is Verdict.HANG and _recovers(machine, schedule):
        raise ScheduleMismatchError("it was saved for the verdict `hang`, and now the program gets further")
    if schedule.verdict is Verdict.STARVATION and (
        flaw := flaw_in_cycle(Machine(image, lambda line: None, schedule.synchronised), schedule)
    ):
        raise ScheduleMismatchError(f"it was saved for the verdict `starvation`, and now {flaw}")


def require_same_ending(schedule: Schedule, ending: Halt | None) -> None:
    if ending is None or ending.verdict is not schedule.verdict:
        now = f"`{ending.verdict}`" if ending else "no failure"
        raise ScheduleMismatchError(
            f"it was saved for the verdict `{schedule.verdict}`, and now ends in {now}"
        )


def ending_of(machine: Machine, schedule: Schedule) -> Halt | None:
    """How the run stands after the schedule's last step. Raises `ScheduleMismatchError`."""
    if schedule.verdict not in (Verdict.HANG, Verdict.STARVATION) or not machine.threads:
        return schedulers.standstill(machine)
    caught = {one.thread: _caught_report(machine, one) for one in schedule.caught}
    halt = Halt(schedule.verdict, _summary(schedule))
    halt.threads = [*caught.values()] + [
        thread.report(situation=_situation(machine, thread, schedule.may_wait))
        for thread in machine.threads
        if thread.id not in caught
    ]
    return halt


def _summary(schedule: Schedule) -> str:
    numbers = [str(one.thread) for one in schedule.caught]
    if not numbers:
        return "from here on the program can no longer end, although other schedules let it"
    is_one = len(numbers) == 1
    who = f"thread{'s' * (not is_one)} {joined(numbers)}"
    if schedule.verdict is Verdict.STARVATION:
        return f"{who} can wait for ever while others keep running, even under a fair scheduler"
    return f"{who} never get{'s' * is_one} any further, whatever happens next"


def _situation(machine: Machine, thread: Thread, may_wait: Collection[str] = ()) -> str:
    waits = obstacle(machine, thread) or "keeps running"
    return f"is idle: it {waits}" if is_idle(machine, thread, may_wait) else waits + holding(thread)


def _caught_report(machine: Machine, caught: Caught) -> ThreadReport:
    thread = next((one for one in machine.threads if one.id == caught.thread), None)
    if thread and not caught.in_loop and thread.op.step in (Step.CALL, Step.NEW):
        waits = obstacle(machine, thread) or f"is about to wait for `{thread.op.name}`"
        return thread.report(situation=waits + holding(thread))
    if thread and caught.in_loop and (found := loop_of(thread, caught)):
        op, loop = found
        outer = thread.report().frames[len(thread.stack) - caught.depth + 1 :]
        frames = [Frame(op.code.title, op.code.span(loop)), *outer]
        return ThreadReport(thread.id, frames, "never leaves this loop" + holding(thread))
    place = "in its loop" if caught.in_loop else "at a call"
    raise ScheduleMismatchError(f"at its end thread {caught.thread} is no longer {place}")


def loop_of(thread: Thread, caught: Caught) -> tuple[Op, Loop] | None:
    """The operation of the frame that is in the loop, and the loop: the outermost if an edit has moved it."""
    if thread.is_done or caught.depth > len(thread.stack):
        return None
    op = thread.stack[caught.depth][1] if caught.depth < len(thread.stack) else thread.op
    loops = [loop for loop in op.loops if loop.start == caught.offset] or op.loops
    return (op, loops[0]) if loops else None


def _recovers(machine: Machine, schedule: Schedule) -> bool:
    """Whether one short fair run disproves the hang, as it usually does once the program is mended."""

    def place(thread: Thread, caught: Caught) -> object:
        if caught.in_loop:
            return (found := loop_of(thread, caught)) and found[1]
        return not thread.is_done and (thread.op, len(thread.stack))

    threads = {thread.id: thread for thread in machine.threads}
    places = {one.thread: (one, place(threads[one.thread], one)) for one in schedule.caught}
    try:
        for _, (thread, _) in zip(range(_TRIAL_STEPS), schedulers.fair_turns(machine, 0), strict=False):
            if not must_wait(machine, thread):
                machine.step(thread)
            if thread.id in places and place(thread, places[thread.id][0]) != places[thread.id][1]:
                return True
    except Halt:
        return False
    return not machine.threads

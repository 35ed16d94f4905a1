"""Replays a saved schedule up to its failure, and checks that the program still fails in that way.

A crash or a deadlock stops the run by itself. A hang or starvation stops nothing, so the schedule says which
threads are caught, and the ending is made from that.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from functools import partial
from itertools import islice

from ...source.limits import deep_recursion
from ..runtime import schedulers
from ..runtime.calls import held_locks_clause, must_wait, obstacle
from ..runtime.code import Step
from ..runtime.idling import is_idle
from ..runtime.image import Image
from ..runtime.outcomes import Caught, Frame, Halt, ThreadReport, Verdict
from ..runtime.schedulers import ScheduleMismatchError
from ..runtime.state import Machine, Thread
from .cycles import flaw_in_cycle
from .schedule_file import Schedule
from .stalls import headline, holding_place, loop_caught_in, situation_in_loop

_TRIAL_STEPS = 5_000


def replay(machine: Machine, schedule: Schedule, max_steps: int | None = None) -> Halt | None:
    """Follow a saved schedule on a new machine. Give how it fails, or None if all threads end.

    This raises `ScheduleMismatchError` if the program cannot follow it.
    """
    return schedulers.replay(machine, schedule.turns, max_steps, partial(ending_of, schedule=schedule))


@deep_recursion()
def require_fit(image: Image, schedule: Schedule) -> None:
    """Replay a schedule without output, and raise `ScheduleMismatchError` unless it fails as when saved.

    A hang must also outlast a short trial run, and starvation must still have its fair cycle.
    """
    machine = Machine(image, lambda line: None, schedule.synchronised)
    require_same_ending(schedule, replay(machine, schedule))
    if schedule.verdict is Verdict.HANG and _gets_further(machine, schedule):
        raise ScheduleMismatchError("it was saved for the verdict `hang`, and now the program gets further")
    if schedule.verdict is Verdict.STARVATION and (flaw := flaw_in_cycle(image, schedule)):
        raise ScheduleMismatchError(f"it was saved for the verdict `starvation`, and now {flaw}")


def require_same_ending(schedule: Schedule, ending: Halt | None) -> None:
    """Raise `ScheduleMismatchError` unless a replay's ending has the verdict that was saved."""
    if ending is None or ending.verdict is not schedule.verdict:
        now = f"`{ending.verdict}`" if ending else "no failure"
        raise ScheduleMismatchError(
            f"it was saved for the verdict `{schedule.verdict}`, and now ends in {now}"
        )


def ending_of(machine: Machine, schedule: Schedule) -> Halt | None:
    """Give the ending of a run that has taken the schedule's last step without halting.

    That is the saved hang or starvation, a deadlock, or None if all threads have ended. This raises
    `ScheduleMismatchError` if the threads do not stand as the verdict needs.
    """
    if schedule.verdict not in (Verdict.HANG, Verdict.STARVATION) or not machine.threads:
        return schedulers.standstill(machine)
    caught = {one.thread: _caught_report(machine, one, schedule.verdict) for one in schedule.caught}
    halt = Halt(schedule.verdict, headline(machine, schedule))
    halt.threads = [*caught.values()] + [
        thread.report(situation=_situation(machine, thread, schedule.may_wait))
        for thread in machine.threads
        if thread.id not in caught
    ]
    return halt


def _situation(machine: Machine, thread: Thread, may_wait: Collection[str]) -> str:
    """Say whether a thread that is not caught is idle, waits or keeps running."""
    waits = obstacle(machine, thread) or "keeps running"
    return f"is idle: it {waits}" if is_idle(machine, thread, may_wait) else waits + held_locks_clause(thread)


def _caught_report(machine: Machine, caught: Caught, verdict: Verdict) -> ThreadReport:
    """Report where a caught thread waits or loops. Raise `ScheduleMismatchError` if it does not do so."""
    thread = machine.thread(caught.thread)
    if thread and not caught.in_loop and thread.op.step in (Step.CALL, Step.NEW, Step.JOIN):
        waits = obstacle(machine, thread) or f"is about to wait for `{thread.op.member_name}`"
        return thread.report(situation=waits + held_locks_clause(thread))
    if thread and caught.in_loop and (found := loop_caught_in(thread, caught)):
        op, loop = found
        outer = thread.report().frames[len(thread.stack) - caught.depth + 1 :]
        frames = [Frame(op.code.title, op.code.span(loop)), *outer]
        return ThreadReport(thread.id, frames, situation_in_loop(verdict, caught) + held_locks_clause(thread))
    place = "in its loop" if caught.in_loop else "at a call"
    raise ScheduleMismatchError(f"at its end thread {caught.thread} is no longer {place}")


def _gets_further(machine: Machine, schedule: Schedule) -> bool:
    """Run on fairly for a short while from a saved hang, and tell whether that disproves the hang.

    It does if a caught thread leaves its place or the program ends, as is usual once the program is mended.
    """
    caught = {one.thread: one for one in schedule.caught}
    places = {one: holding_place(one, caught[one.id]) for one in machine.threads if one.id in caught}
    with suppress(Halt):
        for thread, _ in islice(schedulers.fair_turns(machine, 0), _TRIAL_STEPS):
            if not must_wait(machine, thread):
                machine.step(thread)
            if thread in places and holding_place(thread, caught[thread.id]) != places[thread]:
                return True
        return not machine.threads
    return False

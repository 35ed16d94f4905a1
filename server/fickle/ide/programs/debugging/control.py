"""Moves a debugged run forwards and backwards until there is a reason to stop.

The run moves one operation at a time, on a `Timeline`. A *step* here is the user's: into, over or out of a
call. A *filter* is a kind of event at which the user has asked to stop.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ....machine.replay.copying import copy_machine
from ....machine.replay.endings import ending_of
from ....machine.replay.schedule_file import Schedule
from ....machine.runtime.calls import deadlock, must_wait
from ....machine.runtime.code import Step
from ....machine.runtime.heap import describe
from ....machine.runtime.outcomes import Halt, Thrown, Verdict
from ....machine.runtime.schedulers import unless_idle
from ....machine.runtime.state import Machine, Thread
from ....source.place import Span
from ...records import RefusedError
from .breakpoints import Breakpoints
from .naming import NamingTimeline

RECLASSIFICATION, THROWN, FAILURE = "reclassification", "thrown", "uncaught"
"""The filters: stop before each re-classification, at each exception, or when the program fails."""

_TITLES = {Verdict.STUCK: "missing member", Verdict.INCOMPLETE: "limit"}
_TIME_ALONE = 10_000
"""For so many operations a step runs only its own thread, which may then be spinning until another moves."""


class Stop(NamedTuple):
    """A place at which the run has stopped, and why."""

    reason: str
    """The reason, as the Debug Adapter Protocol names it."""
    thread: int
    machine: Machine
    """The state to show. For an exception this is a copy from before the stack unwound."""
    title: str = ""
    text: str = ""
    span: Span | None = None
    """Where the thread is, if that is more exact than its next operation."""


@dataclass(slots=True)
class Goal:
    """A step's end: its thread starts a statement no deeper than `deepest`, or returns from `depth`."""

    thread: int
    depth: int
    deepest: float
    since: int
    """The time at which the step began."""
    reason: str = "step"

    def is_met(self, thread: Thread) -> bool:
        """Tell whether the step is over, now that this thread has just run an operation."""
        depth = len(thread.stack)
        return thread.id == self.thread and (
            depth < self.depth or (thread.op.starts_statement and depth <= self.deepest)
        )


@dataclass(slots=True)
class _Scheduler:
    """The fair scheduler, and where it left the run. It can go on from there after a detour into the past."""

    future: Iterator[Thread]
    machine: Machine
    time: int
    branches: int


class Control:
    """Chooses which thread of a debugged run goes next, and decides when to stop."""

    def __init__(
        self,
        timeline: NamingTimeline,
        breakpoints: Breakpoints,
        seed: int,
        replayed: Schedule | None,
        may_wait: tuple[str, ...],
    ) -> None:
        self.timeline = timeline
        self.filters: set[str] = set()
        self._breakpoints = breakpoints
        self._seed = seed
        self._may_wait = may_wait
        self._replayed = replayed
        """The saved schedule, if any. Only its future is then followed, whichever thread is stepped."""
        self._scheduler: _Scheduler | None = None
        self._thrown: Stop | None = None
        """The stop for an exception that the last operation threw, if the filters ask for one."""

    @property
    def is_over(self) -> bool:
        """Tell whether the program has halted, or all its threads have ended."""
        return bool(self.timeline.halt) or not self.timeline.machine.threads

    @property
    def failure(self) -> Halt | None:
        """Give why the program has halted, or None if it has not or only idle servers remain."""
        return unless_idle(self.timeline.machine, self.timeline.halt, self._may_wait)

    def forwards(self, goal: Goal | None, most: int, write: Callable[[str], None]) -> Stop | None:
        """Run on to a breakpoint, a filter or the goal, and give that stop. `write` takes each printed line.

        Give None if the run is over first, or has run `most` operations.
        """
        timeline = self.timeline
        catcher = timeline.machine.thread(self._thrown.thread) if self._thrown and not self.is_over else None
        self._thrown = None
        # The last stop showed the throw, but the thread has already come to its handler.
        if catcher and (stop := self._stop_on_arrival(catcher, goal)):
            return stop
        for _ in range(0 if self.is_over else most):
            try:
                thread = self._next_thread(goal)
            except Halt as halt:
                timeline.halt = halt
                return self._stop_at_failure(halt)
            self._tick(thread, goal)
            for line in timeline.printed:
                write(line)
            if timeline.halt:
                return self._stop_at_failure(timeline.halt) or self._thrown
            if stop := self._thrown or self._stop_on_arrival(thread, goal):
                return stop
            if self.is_over:
                break
        return None

    def backwards(self, thread: Thread | None) -> Stop:
        """Go back to the thread's previous statement, passing over deeper calls, and give that stop.

        With no thread, go back to the last breakpoint or filter that applied. If there is no such place, stop
        at the program's first statement.
        """
        timeline, was_at_throw, self._thrown = self.timeline, self._thrown is not None, None
        if thread:
            number, depth = thread.id, len(thread.stack)

            def is_previous(one: Thread) -> bool:
                # Before its first statement, a thread goes back to the `spawn` that started it.
                if timeline.machine.started < number:
                    return one.op.step is Step.SPAWN
                return one.id == number and one.op.starts_statement and len(one.stack) <= depth

            found = timeline.go_back_to_last(is_previous, timeline.last_moved(number))
            stop = found and Stop("step", found.id, timeline.machine)
        else:
            # One operation both throws and comes to the handler, so it can be two stops.
            stop = None if was_at_throw or timeline.halt else self._last_throw()
            if not stop and (found := timeline.go_back_to_last(self._is_stop, timeline.time)):
                stop = self._stop_on_arrival(found, None) or self._last_throw()
        return stop or self.forwards(self.entry(), _TIME_ALONE, lambda line: None) or self.here("entry")

    def entry(self) -> Goal:
        """Give the goal of stopping at the first statement of the main program."""
        return Goal(thread=1, depth=0, deepest=0, since=0, reason="entry")

    def here(self, reason: str, preferred: int = 0) -> Stop:
        """Make a stop at the present time, in the preferred thread or, if that is gone, in the oldest."""
        machine = self.timeline.machine
        return Stop(reason, (machine.thread(preferred) or machine.threads[0]).id, machine)

    def _tick(self, thread: Thread, goal: Goal | None = None) -> None:
        """Run one operation of a thread, noting an exception if the filters ask for that.

        If a call that is being stepped over reuses its caller's frame, the goal is changed to wait for its
        return.
        """
        timeline, op, registers, depth = self.timeline, thread.op, thread.registers, len(thread.stack)
        timeline.on_throw = self._note_throw if THROWN in self.filters else None
        timeline.tick(thread)
        timeline.on_throw = None
        has_reused_frame = op.is_tail and thread.registers is not registers and len(thread.stack) == depth
        if has_reused_frame and goal and (goal.thread, goal.deepest) == (thread.id, depth):
            # What runs at this depth from now on is the call that is being stepped over.
            goal.deepest -= 1

    def _is_stop(self, thread: Thread) -> bool:
        """Tell whether a breakpoint or a filter applies to the operation that this thread has just run."""
        is_throw = THROWN in self.filters and self.timeline.has_thrown
        return is_throw or self._stop_on_arrival(thread, None) is not None

    def _last_throw(self) -> Stop | None:
        """Give the stop for an exception that the last operation threw, or None if there is none to stop at.

        The operation is run again, to see the stack before it unwound.
        """
        timeline = self.timeline
        if THROWN in self.filters and timeline.time and timeline.has_thrown:
            timeline.go_back(timeline.time - 1)
            if thread := timeline.upcoming():
                self._tick(thread)
        return self._thrown

    def _next_thread(self, goal: Goal | None) -> Thread:
        """Choose the thread to run next: the stepped one, or else the logged one, or the scheduler's.

        This raises `Halt` in a deadlock, and at the end of a saved schedule.
        """
        timeline = self.timeline
        chosen = timeline.upcoming()
        if self._replayed and chosen is None:
            raise ending_of(timeline.machine, self._replayed) or deadlock(timeline.machine)
        # Stopping on entry is no step, and leaves the run to the scheduler.
        if goal and goal.reason == "step" and not self._replayed and timeline.time < goal.since + _TIME_ALONE:
            stepped = timeline.machine.thread(goal.thread)
            chosen = stepped if stepped and not must_wait(timeline.machine, stepped) else chosen
        return chosen or self._ask_scheduler()

    def _ask_scheduler(self) -> Thread:
        """Give the fair scheduler's next thread. If the run has gone elsewhere, start a new scheduler."""
        timeline, scheduler, self._scheduler = self.timeline, self._scheduler, None
        if scheduler and (scheduler.time, scheduler.branches) == (timeline.time, timeline.branches):
            timeline.machine = scheduler.machine
        else:
            future = timeline.fair_future(self._seed + timeline.time)
            scheduler = _Scheduler(future, timeline.machine, time=timeline.time, branches=timeline.branches)
        thread = next(scheduler.future)
        scheduler.time, self._scheduler = timeline.time + 1, scheduler
        return thread

    def _stop_on_arrival(self, thread: Thread, goal: Goal | None) -> Stop | None:
        """Give the stop that is due where a thread has just arrived, or None.

        That can be a breakpoint, a re-classification that is about to happen, or the end of a step.
        """
        machine, op = self.timeline.machine, thread.op
        if thread.is_done:
            other = next((one for one in machine.threads if one.op.starts_statement), None)
            return Stop("step", other.id, machine) if other and goal and goal.thread == thread.id else None
        try:
            if self._breakpoints.stops(thread):
                return Stop("breakpoint", thread.id, machine)
        except RefusedError as error:
            text = f"The breakpoint's condition has no answer: {error}."
            return Stop("breakpoint", thread.id, machine, title="a faulty condition", text=text)
        if op.step is Step.RECLASSIFY and RECLASSIFICATION in self.filters:
            change = f"become {op.shape.name}" if op.shape else f"move to {op.member_name}"
            text = f"{describe(thread.registers[0])} is about to {change}"
            title = "re-classification" if op.shape else "transition"
            return Stop("exception", thread.id, machine, title=title, text=text)
        # A step off the end of a thread goes on to the next statement of any other.
        if goal and (goal.is_met(thread) or (op.starts_statement and not machine.thread(goal.thread))):
            return Stop(goal.reason, thread.id, machine)
        return None

    def _note_throw(self, thread: Thread, thrown: Thrown) -> None:
        """Make the stop for an exception, on a copy of the machine, since its stack is about to unwind."""
        before, _ = copy_machine(self.timeline.machine)
        title = str(thrown.exception)
        text = f"{describe(thrown.exception)} is thrown" + (f": {thrown.cause}" if thrown.cause else "")
        self._thrown = Stop("exception", thread.id, before, title=title, text=text, span=thrown.span)

    def _stop_at_failure(self, halt: Halt) -> Stop | None:
        """Give the stop that shows the program's failure, if it has failed and the filters ask for that."""
        if FAILURE not in self.filters or not self.failure:
            return None
        machine, thread = self.timeline.machine, halt.threads[0].thread
        title = _TITLES.get(halt.verdict, halt.verdict)
        return Stop("exception", thread, machine, title=title, text=halt.message, span=halt.span)

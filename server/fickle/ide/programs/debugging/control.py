"""Moving a run forwards and backwards until there is a reason to stop."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ....machine.replay.copying import copy_machine
from ....machine.replay.endings import ending_of
from ....machine.replay.schedule_file import Schedule
from ....machine.replay.timeline import Timeline
from ....machine.runtime.calls import deadlock, must_wait
from ....machine.runtime.code import Step
from ....machine.runtime.heap import describe
from ....machine.runtime.outcomes import Halt, Thrown, Verdict
from ....machine.runtime.schedulers import unless_idle
from ....machine.runtime.state import Machine, Thread
from ....source.place import Span
from ...records import RefusedError
from .breakpoints import Breakpoints

RECLASSIFICATION, THROWN, FAILURE = "reclassification", "thrown", "uncaught"

_TITLES = {Verdict.STUCK: "missing member", Verdict.INCOMPLETE: "limit"}
_ALONE = 10_000
"""A step runs only its own thread for this long. After that it may be spinning until another one moves."""


class Stop(NamedTuple):
    reason: str
    """As the protocol names it."""
    thread: int
    machine: Machine
    title: str = ""
    text: str = ""
    span: Span | None = None
    """Where the thread is, if that is more exact than its next operation."""


@dataclass(slots=True)
class Goal:
    """A step: until a thread starts a statement no deeper than `deepest`, or has returned from `depth`."""

    thread: int
    depth: int
    deepest: float
    since: int
    reason: str = "step"

    def is_met(self, thread: Thread) -> bool:
        depth = len(thread.stack)
        return thread.id == self.thread and (
            depth < self.depth or (thread.op.starts_statement and depth <= self.deepest)
        )


@dataclass(slots=True)
class _Schedule:
    """The scheduler, and where it left the run. It can go on from there after a detour into the past."""

    future: Iterator[Thread]
    machine: Machine
    time: int
    branches: int


class Control:
    def __init__(
        self,
        timeline: Timeline,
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
        """With one, only the recorded future is followed, whichever thread is stepped."""
        self._schedule: _Schedule | None = None
        self._thrown: Stop | None = None

    @property
    def is_over(self) -> bool:
        return bool(self.timeline.halt) or not self.timeline.machine.threads

    @property
    def failure(self) -> Halt | None:
        return unless_idle(self.timeline.machine, self.timeline.halt, self._may_wait)

    def forwards(self, goal: Goal | None, most: int, write: Callable[[str], None]) -> Stop | None:
        """None if the run is over, or has run `most` operations."""
        timeline = self.timeline
        catcher = timeline.thread(self._thrown.thread) if self._thrown and not self.is_over else None
        self._thrown = None
        # The last stop showed the throw, but the thread has already come to its handler.
        if catcher and (stop := self._arrival(catcher, goal)):
            return stop
        for _ in range(0 if self.is_over else most):
            try:
                thread = self._next_thread(goal)
            except Halt as halt:
                timeline.halt = halt
                return self._failure(halt)
            self._tick(thread, goal)
            for line in timeline.printed:
                write(line)
            if timeline.halt:
                return self._failure(timeline.halt) or self._thrown
            if stop := self._thrown or self._arrival(thread, goal):
                return stop
            if self.is_over:
                break
        return None

    def backwards(self, thread: Thread | None) -> Stop:
        """To a thread's last statement that is no deeper than this one; with none, the last stop."""
        timeline, was_at_throw, self._thrown = self.timeline, self._thrown is not None, None
        if thread:
            number, depth = thread.id, len(thread.stack)

            def is_previous(one: Thread) -> bool:
                if timeline.machine.started < number:
                    return one.op.step is Step.SPAWN
                return one.id == number and one.op.starts_statement and len(one.stack) <= depth

            found = timeline.go_back_to_last(is_previous, timeline.last_moved(number))
            stop = found and Stop("step", found.id, timeline.machine)
        else:
            # One operation both throws and comes to the handler, so it can be two stops.
            stop = None if was_at_throw or timeline.halt else self._last_throw()
            if not stop and (found := timeline.go_back_to_last(self._is_stop, timeline.time)):
                stop = self._arrival(found, None) or self._last_throw()
        return stop or self.forwards(self.entry(), _ALONE, lambda line: None) or self.here("entry")

    def entry(self) -> Goal:
        return Goal(1, 0, 0, 0, "entry")

    def here(self, reason: str, preferred: int = 0) -> Stop:
        machine = self.timeline.machine
        return Stop(reason, (self.timeline.thread(preferred) or machine.threads[0]).id, machine)

    def _tick(self, thread: Thread, goal: Goal | None = None) -> None:
        timeline, op, registers, depth = self.timeline, thread.op, thread.registers, len(thread.stack)
        timeline.on_throw = self._note_throw if THROWN in self.filters else None
        timeline.tick(thread)
        timeline.on_throw = None
        has_reused_frame = op.is_tail and thread.registers is not registers and len(thread.stack) == depth
        if has_reused_frame and goal and (goal.thread, goal.deepest) == (thread.id, depth):
            # What runs at this depth from now on is the call that is being stepped over.
            goal.deepest -= 1

    def _is_stop(self, thread: Thread) -> bool:
        is_throw = THROWN in self.filters and self.timeline.has_thrown
        return is_throw or self._arrival(thread, None) is not None

    def _last_throw(self) -> Stop | None:
        """Run the last operation again, to see the stack before it unwound, if it threw."""
        timeline = self.timeline
        if THROWN in self.filters and timeline.time and timeline.has_thrown:
            timeline.go_back(timeline.time - 1)
            if thread := timeline.upcoming():
                self._tick(thread)
        return self._thrown

    def _next_thread(self, goal: Goal | None) -> Thread:
        timeline = self.timeline
        chosen = timeline.upcoming()
        if self._replayed and chosen is None:
            raise ending_of(timeline.machine, self._replayed) or deadlock(timeline.machine)
        # Stopping on entry is no step, and leaves the run to the scheduler.
        if goal and goal.reason == "step" and not self._replayed and timeline.time < goal.since + _ALONE:
            stepped = timeline.thread(goal.thread)
            chosen = stepped if stepped and not must_wait(timeline.machine, stepped) else chosen
        return chosen or self._scheduled()

    def _scheduled(self) -> Thread:
        timeline, schedule, self._schedule = self.timeline, self._schedule, None
        if schedule and (schedule.time, schedule.branches) == (timeline.time, timeline.branches):
            timeline.machine = schedule.machine
        else:
            future = timeline.fair_future(self._seed + timeline.time)
            schedule = _Schedule(future, timeline.machine, timeline.time, timeline.branches)
        thread = next(schedule.future)
        schedule.time, self._schedule = timeline.time + 1, schedule
        return thread

    def _arrival(self, thread: Thread, goal: Goal | None) -> Stop | None:
        machine, op = self.timeline.machine, thread.op
        if thread.is_done:
            others = [one for one in machine.threads if one.op.starts_statement]
            return (
                Stop("step", others[0].id, machine) if others and goal and goal.thread == thread.id else None
            )
        try:
            if self._breakpoints.stops(thread):
                return Stop("breakpoint", thread.id, machine)
        except RefusedError as error:
            text = f"The breakpoint's condition has no answer: {error}."
            return Stop("breakpoint", thread.id, machine, "a faulty condition", text)
        if op.step is Step.RECLASSIFY and RECLASSIFICATION in self.filters:
            change = f"become {op.shape.name}" if op.shape else f"move to {op.name}"
            text = f"{describe(thread.registers[0])} is about to {change}"
            return Stop(
                "exception", thread.id, machine, "re-classification" if op.shape else "transition", text
            )
        # A step off the end of a thread goes on to the next statement of any other.
        if goal and (goal.is_met(thread) or (op.starts_statement and not self.timeline.thread(goal.thread))):
            return Stop(goal.reason, thread.id, machine)
        return None

    def _note_throw(self, thread: Thread, thrown: Thrown) -> None:
        """The stack is about to unwind, so what the user sees is a copy."""
        before = copy_machine(self.timeline.machine)[0]
        text = f"{describe(thrown.exception)} is thrown" + (f": {thrown.cause}" if thrown.cause else "")
        self._thrown = Stop("exception", thread.id, before, str(thrown.exception), text, thrown.span)

    def _failure(self, halt: Halt) -> Stop | None:
        if FAILURE not in self.filters or not self.failure:
            return None
        return Stop(
            "exception",
            halt.threads[0].thread,
            self.timeline.machine,
            _TITLES.get(halt.verdict, halt.verdict),
            halt.message,
            halt.span,
        )

"""Moving a run forwards and backwards until there is a reason to stop."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..machine.calls import deadlock, must_wait
from ..machine.code import Step
from ..machine.copying import copy_machine
from ..machine.heap import describe
from ..machine.outcomes import Halt, Thrown
from ..machine.state import Machine, Thread
from ..machine.timeline import Timeline
from ..source.place import Span
from .breakpoints import Breakpoints

RECLASSIFICATION, THROWN, FAILURE = "reclassification", "thrown", "uncaught"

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


class Goal(NamedTuple):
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


class Control:
    def __init__(self, timeline: Timeline, breakpoints: Breakpoints, seed: int, is_replay: bool) -> None:
        self.timeline = timeline
        self.filters: set[str] = set()
        self._breakpoints = breakpoints
        self._seed = seed
        self._is_replay = is_replay
        """Then only the recorded future is followed, whichever thread is stepped."""
        self._future: Iterator[Thread] | None = None
        self._thrown: Stop | None = None

    @property
    def is_over(self) -> bool:
        return bool(self.timeline.halt) or not self.timeline.machine.threads

    def forwards(self, goal: Goal | None, most: int, write: Callable[[str], None]) -> Stop | None:
        """None if the run is over, or has run `most` operations."""
        timeline = self.timeline
        timeline.machine.on_throw = self._note_throw if THROWN in self.filters else None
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
            timeline.tick(thread)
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
        """To a thread's last statement that is no deeper than this one; with none, the last breakpoint."""
        timeline, self._future, self._thrown = self.timeline, None, None
        if thread:
            number, depth = thread.id, len(thread.stack)
            found = timeline.go_back_to_last(
                lambda one: one.id == number and one.op.starts_statement and len(one.stack) <= depth,
                timeline.last_moved(number),
            )
            stop = found and Stop("step", number, timeline.machine)
        else:
            found = timeline.go_back_to_last(lambda one: self._arrival(one, None) is not None, timeline.time)
            stop = found and self._arrival(found, None)
        return stop or self.forwards(self.entry(), _ALONE, lambda line: None) or self.here("entry")

    def entry(self) -> Goal:
        return Goal(1, 0, 0, 0, "entry")

    def here(self, reason: str, preferred: int = 0) -> Stop:
        machine = self.timeline.machine
        return Stop(reason, (self.timeline.thread(preferred) or machine.threads[0]).id, machine)

    def _next_thread(self, goal: Goal | None) -> Thread:
        timeline = self.timeline
        chosen = timeline.upcoming()
        if self._is_replay and chosen is None:
            raise deadlock(timeline.machine)
        if goal and not self._is_replay and timeline.time < goal.since + _ALONE:
            stepped = timeline.thread(goal.thread)
            chosen = stepped if stepped and not must_wait(timeline.machine, stepped) else chosen
        # The first operation is left to the scheduler, so that stopping on entry does not change the run.
        if chosen and timeline.time:
            self._future = None
            return chosen
        if self._future is None:
            self._future = timeline.fair_future(self._seed + timeline.time)
        return next(self._future)

    def _arrival(self, thread: Thread, goal: Goal | None) -> Stop | None:
        machine, op = self.timeline.machine, thread.op
        if thread.is_done:
            return self.here("step") if goal and goal.thread == thread.id and machine.threads else None
        if self._breakpoints.is_at(op):
            return Stop("breakpoint", thread.id, machine)
        if op.step is Step.RECLASSIFY and RECLASSIFICATION in self.filters:
            change = f"become {op.shape.name}" if op.shape else f"move to {op.name}"
            text = f"{describe(thread.registers[0])} is about to {change}"
            return Stop(
                "exception", thread.id, machine, "re-classification" if op.shape else "transition", text
            )
        return Stop(goal.reason, thread.id, machine) if goal and goal.is_met(thread) else None

    def _note_throw(self, thread: Thread, thrown: Thrown) -> None:
        """The stack is about to unwind, so what the user sees is a copy."""
        before = copy_machine(self.timeline.machine)[0]
        text = f"{describe(thrown.exception)} is thrown" + (f": {thrown.cause}" if thrown.cause else "")
        self._thrown = Stop("exception", thread.id, before, str(thrown.exception), text, thrown.span)

    def _failure(self, halt: Halt) -> Stop | None:
        if FAILURE not in self.filters:
            return None
        return Stop(
            "exception", halt.threads[0].thread, self.timeline.machine, halt.verdict, halt.message, halt.span
        )

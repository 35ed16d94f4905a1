"""One debugged run. It goes forwards only in `advance`, a slice at a time, so it needs no thread."""

from __future__ import annotations

import math
import os
from enum import Enum
from typing import NamedTuple

from ....machine.replay.endings import require_fit
from ....machine.replay.schedule_file import Schedule
from ....machine.runtime.outcomes import Halt
from ....machine.runtime.state import Thread
from ....project.analysis import Analysis
from ....source.dialect import Dialect, dialect_of
from ....source.place import Span
from ...records import RefusedError
from ..classes import ClassProgram
from .breakpoints import Breakpoint, Breakpoints
from .control import FAILURE, Control, Goal, Stop
from .expressions import evaluate, parse_expression
from .inspection import Frame, Inspection, Shown
from .naming import NamingTimeline


class Launch(NamedTuple):
    """The program to debug, and how to run it."""

    path: str
    unchecked: bool = False
    seed: int = 0
    synchronised: bool = True
    schedule: Schedule | None = None
    stops_on_entry: bool = False
    ignores_stops: bool = False
    """Whether to run without debugging, so that no breakpoint or filter stops it."""
    may_wait: tuple[str, ...] = ()


class Stride(Enum):
    """A way of stepping. Its value is how much deeper than its present call the thread may stop."""

    OUT = -1
    OVER = 0
    IN = math.inf


class Progress(NamedTuple):
    """What has happened in one slice of the run."""

    printed: list[str]
    stop: Stop | None = None
    is_over: bool = False
    halt: Halt | None = None
    """Why the run is over, unless it has ended well."""


class ListedFrame(NamedTuple):
    """One line of a stack trace, with the number by which to ask for the frame's variables."""

    number: int
    title: str
    span: Span | None


class _Stopped(NamedTuple):
    """A stop, with the means to move on from it and to look at it."""

    control: Control
    stop: Stop
    inspection: Inspection


class Debugger:
    """The debugger of one program, which is either running or stopped once it has been launched.

    Its methods need `deep_recursion`, and raise `RefusedError` for a request that cannot be met. The numbers
    that it gives to frames and values are valid until the run moves.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.filters = {FAILURE}
        """What it stops at besides breakpoints: any of `FAILURE`, `THROWN` and `RECLASSIFICATION`."""
        self.is_running = False
        self._analysis = analysis
        self._breakpoints = Breakpoints()
        self._ignores_stops = False
        self._control: Control | None = None
        self._goal: Goal | None = None
        self._stopped: _Stopped | None = None

    def launch(self, launch: Launch) -> None:
        """Compile the program and set it running, though nothing runs until `advance` is called.

        This raises `ScheduleMismatchError` if a saved schedule does not fit.
        """
        timeline = _timeline_for(self._analysis, launch)
        self._ignores_stops = launch.ignores_stops
        breakpoints = Breakpoints() if launch.ignores_stops else self._breakpoints
        self._control = Control(timeline, breakpoints, launch.seed, launch.schedule, launch.may_wait)
        stops_on_entry = launch.stops_on_entry and not launch.ignores_stops
        self._run_towards(self._control.entry() if stops_on_entry else None)

    def set_breakpoints(self, path: str, wanted: list[Breakpoint]) -> list[Span | str]:
        """Replace a file's breakpoints. Give, for each, the place that it stands at or why it is not set."""
        file, group = self._analysis.class_file(path), self._analysis.group(path)
        if not (file and group):
            return ["This is no program's file."] * len(wanted)
        return self._breakpoints.replace(file, wanted, group.program.table)

    # Moving

    def advance(self, most: int) -> Progress:
        """Run at most `most` operations, and say what has happened. Call this only while `is_running`."""
        assert self._control
        control, printed = self._control, list[str]()
        control.filters = set() if self._ignores_stops else self.filters
        if stop := control.forwards(self._goal, most, printed.append):
            return Progress(printed, stop=self._stop_at(control, stop))
        self.is_running = not control.is_over
        return Progress(printed, is_over=control.is_over, halt=control.failure)

    def resume(self) -> None:
        """Set a stopped program running again, until something stops it."""
        self._require_stop()
        self._run_towards(None)

    def step(self, thread: int, stride: Stride) -> None:
        """Set a stopped program running until this thread has stepped into, over or out of a call."""
        depth, now = len(self._thread(thread).stack), self._require_stop().control.timeline.time
        self._run_towards(Goal(thread=thread, depth=depth, deepest=depth + stride.value, since=now))

    def go_back(self, thread: int | None) -> Stop:
        """Go back one statement in a thread, and give the stop there.

        If `thread` is None, go back to the last breakpoint, or event that an exception filter stops at.
        """
        control = self._require_stop().control
        control.filters = set() if self._ignores_stops else self.filters
        return self._stop_at(control, control.backwards(None if thread is None else self._thread(thread)))

    def pause(self, preferred_thread: int) -> Stop | None:
        """Stop a running program where it is, showing the preferred thread if that exists.

        Give None if the program is not running.
        """
        if self._control and self.is_running and not self._control.is_over:
            return self._stop_at(self._control, self._control.here("pause", preferred_thread))
        return None

    def _run_towards(self, goal: Goal | None) -> None:
        """Leave the present stop and count as running, until the goal, if any, or some other stop."""
        self._goal, self._stopped, self.is_running = goal, None, True

    def _stop_at(self, control: Control, stop: Stop) -> Stop:
        """Count as stopped at `stop`, with new numbers for frames and values, and give it back."""
        inspection = Inspection(stop.machine, control.timeline.object_names)
        self._stopped, self.is_running = _Stopped(control, stop, inspection), False
        return stop

    # Looking

    def last_stop(self) -> Stop:
        """Give the stop at which the program stands."""
        return self._require_stop().stop

    def threads(self) -> dict[int, str]:
        """Give the name of each live thread, by its number. The name says what it runs and waits for."""
        if self._control is None:
            return {}
        inspection = self._stopped.inspection if self._stopped else Inspection(self._control.timeline.machine)
        return {one.id: inspection.thread_name(one) for one in inspection.machine.threads}

    def stack(self, thread: int, start: int = 0, count: int = 0) -> tuple[list[ListedFrame], int]:
        """List `count` of a thread's frames from `start` on, innermost first, and give how many it has.

        A count of 0 means all.
        """
        (_, stop, inspection), owner = self._require_stop(), self._thread(thread)
        frames, listed = owner.frames(), []
        for index, (registers, op) in enumerate(frames[start:][: count or None], start):
            span = (stop.span if (index, thread) == (0, stop.thread) else None) or op.span
            number = inspection.number_frame(Frame(owner, registers, op))
            listed.append(ListedFrame(number, op.code.title, span))
        return listed, len(frames)

    def scopes(self, frame: int | None) -> list[tuple[str, int]]:
        """List the names of a frame's groups of variables, each with its number for `parts`.

        None means the innermost frame of the thread that has stopped.
        """
        return self._require_stop().inspection.scopes(self._frame(frame))

    def parts(self, number: int, start: int = 0, count: int = 0) -> list[tuple[str, Shown]]:
        """List by name the variables, fields or elements of the scope or value that has this number.

        `start` and `count` choose among an array's elements.
        """
        return self._require_stop().inspection.expand(number, start, count)

    def evaluate(self, frame: int | None, expression: str) -> Shown:
        """Evaluate a watch expression in a frame or, with None, where the program has stopped."""
        inspection, where = self._require_stop().inspection, self._frame(frame)
        image = inspection.machine.image
        parsed = parse_expression(expression, image.dialect, image.program.table)
        return inspection.show(evaluate(parsed, dict(where.variables())))

    def _require_stop(self) -> _Stopped:
        """Give the present stop or refuse if the program is not stopped."""
        if self._stopped is None:
            raise RefusedError("the program is not stopped")
        return self._stopped

    def _thread(self, number: int) -> Thread:
        """Give the stopped program's thread with this number, or refuse if there is none."""
        if thread := self.last_stop().machine.thread(number):
            return thread
        raise RefusedError(f"there is no thread {number}")

    def _frame(self, number: int | None) -> Frame:
        """Give the frame with this number or, for None, the innermost one of the thread that has stopped."""
        if number is None:
            thread = self._thread(self.last_stop().thread)
            return Frame(thread, thread.registers, thread.op)
        return self._require_stop().inspection.frame(number)


def _timeline_for(analysis: Analysis, launch: Launch) -> NamingTimeline:
    """Compile the program, and give a timeline at its start whose future is the saved schedule, if any."""
    name = os.path.basename(launch.path)
    if dialect_of(launch.path) in (None, Dialect.SHARING):
        raise RefusedError(f"`{name}` cannot be debugged: only `.fickle`, `.statej` and `.mcl` programs can")
    program = ClassProgram(analysis, launch.path, launch.unchecked, launch.path)
    image = program.image(for_debugging=True)
    program.require_methods(launch.may_wait)
    if image.main is None:
        raise RefusedError(program.without_main(name, "there is nothing to run"))
    if launch.schedule is None:
        return NamingTimeline(image, launch.synchronised)
    require_fit(image, launch.schedule)
    timeline = NamingTimeline(image, launch.schedule.synchronised)
    timeline.record(launch.schedule.turns)
    return timeline

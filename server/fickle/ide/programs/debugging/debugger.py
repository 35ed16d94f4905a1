"""One debugged run. It goes forwards only in `advance`, a slice at a time, so it needs no thread."""

from __future__ import annotations

import math
import os
from enum import Enum
from typing import NamedTuple

from ....machine.replay.endings import require_fit
from ....machine.replay.schedule_file import Schedule
from ....machine.replay.timeline import Timeline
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


class Launch(NamedTuple):
    path: str
    unchecked: bool = False
    seed: int = 0
    synchronised: bool = True
    schedule: Schedule | None = None
    stops_on_entry: bool = False
    ignores_stops: bool = False
    may_wait: tuple[str, ...] = ()


class Stride(Enum):
    """How much deeper than its present call a stepped thread may stop."""

    OUT = -1
    OVER = 0
    IN = math.inf


class Progress(NamedTuple):
    printed: list[str]
    stop: Stop | None
    is_over: bool
    halt: Halt | None
    """Why it is over, unless it has ended well."""


class Call(NamedTuple):
    frame: int
    title: str
    span: Span | None


class Debugger:
    """Needs `deep_recursion`, and raises `RefusedError`. Numbers of frames and values last until it moves."""

    def __init__(self, analysis: Analysis) -> None:
        self.filters = {FAILURE}
        """What it stops at, besides breakpoints."""
        self.is_running = False
        self._analysis = analysis
        self._breakpoints = Breakpoints()
        self._ignores_stops = False
        self._control: Control | None = None
        self._goal: Goal | None = None
        self._stopped: tuple[Stop, Inspection] | None = None

    def launch(self, launch: Launch) -> None:
        """Also raises `ScheduleMismatchError`."""
        timeline = _start_of(self._analysis, launch)
        self._ignores_stops = launch.ignores_stops
        breakpoints = Breakpoints() if launch.ignores_stops else self._breakpoints
        self._control = Control(timeline, breakpoints, launch.seed, launch.schedule, launch.may_wait)
        self._head_for(self._control.entry() if launch.stops_on_entry and not launch.ignores_stops else None)

    def set_breakpoints(self, path: str, wanted: list[Breakpoint]) -> list[Span | str]:
        """Replace a file's. Gives where each has come to rest, or why it is not set."""
        file, group = self._analysis.file(path), self._analysis.group(path)
        if not (file and group):
            return ["This is no program's file."] * len(wanted)
        return self._breakpoints.replace(file, wanted, group.program.table)

    # Moving

    def advance(self, most: int) -> Progress:
        """Run at most so many operations, while `is_running`."""
        assert self._control
        control, printed = self._control, list[str]()
        control.filters = set() if self._ignores_stops else self.filters
        if stop := control.forwards(self._goal, most, printed.append):
            return Progress(printed, self._rest_at(stop), False, None)
        self.is_running = not control.is_over
        return Progress(printed, None, control.is_over, control.failure)

    def resume(self) -> None:
        self._at_rest()
        self._head_for(None)

    def step(self, thread: int, stride: Stride) -> None:
        depth = len(self._thread(thread).stack)
        self._head_for(Goal(thread, depth, depth + stride.value, self._at_rest().timeline.time))

    def go_back(self, thread: int | None) -> Stop:
        """One step of a thread; with none, to the last breakpoint or whatever `filters` asks for."""
        control = self._at_rest()
        control.filters = set() if self._ignores_stops else self.filters
        return self._rest_at(control.backwards(None if thread is None else self._thread(thread)))

    def pause(self, preferred_thread: int) -> Stop | None:
        if self._control and self.is_running and not self._control.is_over:
            return self._rest_at(self._control.here("pause", preferred_thread))
        return None

    def _head_for(self, goal: Goal | None) -> None:
        self._goal, self._stopped, self.is_running = goal, None, True

    def _rest_at(self, stop: Stop) -> Stop:
        self._stopped, self.is_running = (stop, Inspection(stop.machine)), False
        return stop

    def _at_rest(self) -> Control:
        self._looking()
        assert self._control
        return self._control

    # Looking

    def last_stop(self) -> Stop:
        return self._looking()[0]

    def threads(self) -> dict[int, str]:
        """Each one's name, which says what it waits for."""
        if self._control is None:
            return {}
        inspection = self._stopped[1] if self._stopped else Inspection(self._control.timeline.machine)
        return {one.id: inspection.thread_name(one) for one in inspection.machine.threads}

    def stack(self, thread: int, start: int = 0, count: int = 0) -> tuple[list[Call], int]:
        """Some of its calls, innermost first, and how many it has. A count of 0 means all."""
        (stop, inspection), owner = self._looking(), self._thread(thread)
        frames, calls = owner.frames(), []
        for index, (registers, op) in enumerate(frames[start:][: count or None], start):
            span = (stop.span if (index, thread) == (0, stop.thread) else None) or op.span
            calls.append(Call(inspection.number_frame(Frame(owner, registers, op)), op.code.title, span))
        return calls, len(frames)

    def scopes(self, frame: int | None) -> list[tuple[str, int]]:
        """Each with its number for `parts`. No frame means the one that has stopped."""
        return self._looking()[1].scopes(self._frame(frame))

    def parts(self, number: int, start: int = 0, count: int = 0) -> list[tuple[str, Shown]]:
        found = self._looking()[1].expand(number, start, count)
        if found is None:
            raise RefusedError("that value is gone")
        return found

    def evaluate(self, frame: int | None, expression: str) -> Shown:
        inspection, where = self._looking()[1], self._frame(frame)
        image = inspection.machine.image
        parsed = parse_expression(expression, image.dialect, image.program.table)
        return inspection.show(evaluate(parsed, dict(where.variables())))

    def _looking(self) -> tuple[Stop, Inspection]:
        if self._stopped is None:
            raise RefusedError("the program is not stopped")
        return self._stopped

    def _thread(self, number: int) -> Thread:
        for thread in self.last_stop().machine.threads:
            if thread.id == number:
                return thread
        raise RefusedError(f"there is no thread {number}")

    def _frame(self, number: int | None) -> Frame:
        if number is None:
            thread = self._thread(self.last_stop().thread)
            return Frame(thread, thread.registers, thread.op)
        frame = self._looking()[1].frame(number)
        if frame is None:
            raise RefusedError("that frame is gone")
        return frame


def _start_of(analysis: Analysis, launch: Launch) -> Timeline:
    name = os.path.basename(launch.path)
    if dialect_of(launch.path) in (None, Dialect.SHARING):
        raise RefusedError(f"`{name}` cannot be debugged: only `.fickle`, `.statej` and `.mcl` programs can")
    program = ClassProgram(analysis, launch.path, launch.unchecked, launch.path)
    image = program.image(for_debugging=True)
    program.require_methods(launch.may_wait)
    if image.main is None:
        raise RefusedError(f"`{name}` has no top-level statements, so there is nothing to run")
    if launch.schedule is None:
        return Timeline(image, launch.synchronised)
    require_fit(image, launch.schedule)
    timeline = Timeline(image, launch.schedule.synchronised)
    timeline.record(launch.schedule.turns)
    return timeline

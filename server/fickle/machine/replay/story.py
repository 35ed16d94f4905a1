"""A schedule retold for people: why it fails, and which thread did what, and where."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Literal, NamedTuple

from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Span
from ...source.wording import joined
from ..runtime.calls import must_wait, subject_of
from ..runtime.code import Step
from ..runtime.heap import Instance
from ..runtime.idling import is_idle
from ..runtime.image import Image
from ..runtime.outcomes import Halt, ThreadReport
from ..runtime.schedulers import thread_to_replay
from ..runtime.state import CLASS, Event, Thread
from .dependence import READS, Dependence, Read, under_construction
from .folding import Stretch, stretches
from .schedule_file import Schedule
from .watching import Changes, WatchedMachine

MOST_EVENTS = 200
"""Of one fold."""
_MOST_FOLDED_EVENTS = 1_000
_SAYS_NOTHING = ("loop", "rets", "val", "class")

_FICKLE = {"calls": "call^s", "calln": "call^n", "rets": "ret^s", "retn": "ret^n"}
_RULE_NAMES: dict[Dialect | None, dict[str, str]] = {
    Dialect.MCL: {"calls": "meth", "rets": "ret"},
    Dialect.STATEJ: {
        "field": "R-ATTR",
        "new": "R-NEW",
        "rec": "R-TRANS",
        "spawn": "R-SPAWN",
        "calls": "R-INVK-1",
        "wait": "R-INVK-2",
        "unlock": "R-UNLOCK",
        "rets": "R-RET",
    },
}


def rule_name(event: Event, dialect: Dialect | None) -> str:
    """As the dialect's paper names it. A step that no paper has keeps a name of our own."""
    return _RULE_NAMES.get(dialect, _FICKLE).get(event.rule, event.rule)


class Cause(NamedTuple):
    kind: Literal["fails", "waits", "loops", "idle", "wrote"]
    thread: int
    text: str
    """Goes on from "thread 2 "."""
    span: Span | None
    event: int | None
    """The write, or else the thread's last."""


class Fold(NamedTuple):
    """One line that stands for `events[start:end]`, and for those that are left out."""

    kind: str
    thread: int
    text: str
    start: int
    end: int
    left_out: int


class Story(NamedTuple):
    events: list[Event]
    left_out: int
    """How many more events there were."""
    ending: Halt | None
    causes: Sequence[Cause] = ()
    """Each thread of the ending, followed by the writes that brought it there."""
    folds: Sequence[Fold] = ()
    cycle_start: int | None = None
    decisive: Set[int] = frozenset()
    """The events that are writes on which the failure depends."""
    minor: Set[int] = frozenset()
    """The events that a short account passes over. Each turn has a fold, or an event that is not."""
    changes: Mapping[int, Changes] = {}
    objects_left_out: int = 0


@deep_recursion()
def tell(image: Image, schedule: Schedule) -> Story:
    """Replay it without output. Raises `ScheduleMismatchError` unless it ends as it did when saved."""
    return _Teller(Dependence(image, schedule), schedule).story()


class _Teller:
    """The second replay, which knows from the first what matters."""

    def __init__(self, run: Dependence, schedule: Schedule) -> None:
        self._run, self._schedule = run, schedule
        self._decisive = run.decisive_writes()
        self._kept = self._decisive | run.last_reads | set(run.messages.values())
        self._heard: list[Event] = []
        wanted = {read.cell[0] for reads in run.reads.values() for read in reads}
        self._machine = WatchedMachine(run.machine.image, schedule.synchronised, self._heard.append, wanted)
        self._events: list[Event] = []
        self._minor: set[int] = set()
        self._changes: dict[int, Changes] = {}
        self._writes: dict[int, int] = {}
        """The event of each decisive step."""
        self._folds: list[Fold] = []
        self._left_out = self._folded = 0
        self._last_read: object = None
        self._cycle_start: int | None = None

    def story(self) -> Story:
        folds = {one.start: one for one in stretches(self._run, self._schedule.turns, self._kept)}
        machine = self._machine
        for turn, (number, length) in enumerate(self._schedule.turns):
            first, end = len(self._events), machine.steps + length
            if turn == self._schedule.cycle_start:
                self._cycle_start = first
            thread, self._last_read = thread_to_replay(machine, number), None
            span, folded = thread.op.span, len(self._folds)
            while machine.steps < end:
                if machine.steps in folds:
                    self._fold(thread, folds[machine.steps])
                else:
                    self._step(thread, is_told=True)
            if len(self._events) == first:
                text = "ends" if thread.is_done else "goes on"
                self._events.append(Event("val" if thread.is_done else "step", number, span, text))
            if len(self._folds) == folded and self._minor.issuperset(range(first, len(self._events))):
                self._minor.remove(len(self._events) - 1)
        return Story(
            self._events,
            self._left_out,
            self._run.ending,
            [cause for report in self._run.ending.threads for cause in self._causes(report)],
            self._folds,
            self._cycle_start,
            set(self._writes.values()),
            self._minor,
            self._changes,
            machine.allocated - len(machine.followed),
        )

    def _fold(self, thread: Thread, stretch: Stretch) -> None:
        machine, start, left_out = self._machine, len(self._events), self._left_out
        size = stretch.end - stretch.start
        is_told = size <= MOST_EVENTS and self._folded + size <= _MOST_FOLDED_EVENTS
        self._folded += size * is_told
        while machine.steps < stretch.end:
            self._step(thread, is_told or machine.steps in self._decisive)
        left_out = self._left_out - left_out
        if left_out or len(self._events) > start:
            text = self._summary(stretch, left_out + len(self._events) - start)
            self._folds.append(Fold(stretch.kind, thread.id, text, start, len(self._events), left_out))

    def _summary(self, stretch: Stretch, events: int) -> str:
        if stretch.loop and (span := stretch.loop.span):
            return f"repeats the loop on line {span.line_number} ({stretch.turns:,} turns are folded here)"
        if stretch.kind == "setup":
            made = [f"{one.shape.name}#{one.serial}" for one in self._machine.followed]
            made += [""] * (self._machine.allocated - len(made))
            return f"sets up {joined(made)}" if made else "sets up"
        return f"takes {events:,} more step{'s' * (events != 1)}"

    def _step(self, thread: Thread, is_told: bool) -> None:
        machine, step = self._machine, self._machine.steps
        is_building = thread.op.step is Step.NEW or under_construction(thread) is not None
        subject = subject_of(thread) if is_told else None
        try:
            machine.step(thread)
        except Halt as halt:
            self._heard.append(
                Event("fail", thread.id, halt.span or thread.op.span, f"fails: {halt.message}")
            )
        is_statej = machine.image.dialect is Dialect.STATEJ
        heard = [e for e in self._heard if e.rule not in _SAYS_NOTHING or (e.rule == "rets" and is_statej)]
        self._heard.clear()
        if not is_told:
            self._left_out, self._last_read = self._left_out + len(heard), None
            return
        for event in heard:
            if step in self._decisive and event.cell:
                self._writes[step] = len(self._events)
            elif not (step in self._kept and event.cell) and self._is_minor(
                step, event, subject, is_building
            ):
                self._minor.add(len(self._events))
            if (event.thread, event.cell) == self._last_read and event.rule not in READS:
                # The write shows the old value too.
                self._minor.add(len(self._events) - 1)
            self._last_read = (event.thread, event.cell) if event.rule in READS else None
            self._events.append(event._replace(cell=None))
        if heard and any(changes := machine.changes()):
            self._changes[len(self._events) - 1] = changes

    def _is_minor(self, step: int, event: Event, subject: object, is_building: bool) -> bool:
        """With several threads, whatever bears on no other."""
        run = self._run
        if event.rule == "rets" or run.first_spawn is None:
            return event.rule == "rets"
        if event.cell:
            cell = event.cell[0].serial, event.cell[1]
            is_shared = cell in run.shared or cell[1] == CLASS
            return step in run.building or not (cell in run.changed and is_shared)
        if event.rule == "calls" and isinstance(subject, Instance) and not is_building:
            return not (subject.shape.has_lock or (subject.serial, CLASS) in run.changed)
        return event.rule in ("calls", "new", "load")

    def _causes(self, report: ThreadReport) -> Iterator[Cause]:
        machine, number, events = self._run.machine, report.thread, self._events
        thread = next(one for one in machine.threads if one.id == number)
        last = next((at for at in reversed(range(len(events))) if events[at].thread == number), None)
        span, reads = report.frames[0].span, self._run.reads[number]
        caught = next((one for one in self._schedule.caught if one.thread == number), None)
        unwritten = [
            f"{one.name} is {one.value}" for one in reads if one.name and one.written not in self._writes
        ]
        values = f", where {joined(unwritten)}, as from the start" if unwritten else ""
        if not report.situation:
            yield Cause("fails", number, f"fails in `{report.frames[0].title}`{values}", span, last)
        elif is_idle(machine, thread, self._schedule.may_wait) and not caught:
            yield Cause("idle", number, report.situation, span, last)
            return
        elif caught.in_loop if caught else not must_wait(machine, thread):
            yield Cause("loops", number, report.situation + values, span, last)
        else:
            yield Cause("waits", number, report.situation, span, last)
        for read in reads:
            if read.written in self._writes:
                yield self._writer(read, self._writes[read.written])

    def _writer(self, read: Read, index: int) -> Cause:
        event = self._events[index]
        text = f"last set {read.name}, to {read.value}" if read.name else f"made it so ({event.text})"
        return Cause("wrote", event.thread, text, event.span, index)

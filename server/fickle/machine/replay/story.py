"""Retells a failing schedule for people: why it fails, and which thread did what, and where.

A story is a list of *events*, which are lines of a trace and are known by their indexes. A *decisive* event
is a write on which the failure depends, and a *minor* one bears on no other thread. A *fold* is one line that
stands for many events. The events of a long fold are *left out* of the list altogether. A call that
is *summed up* has its outcome in its own event, which is decisive if a write inside it is. The events
inside it are minor.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from pathlib import PurePath
from typing import NamedTuple

from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.wording import joined
from ..runtime.calls import subject_of
from ..runtime.code import Step
from ..runtime.heap import Instance, describe
from ..runtime.image import Image
from ..runtime.outcomes import Halt
from ..runtime.schedulers import thread_to_replay
from ..runtime.state import CLASS, Event, Thread
from .causes import Cause as Cause
from .causes import causes_of
from .dependence import Dependence, under_construction
from .folding import Stretch, stretches
from .naming import READING_RULES, in_names, name_situations
from .schedule_file import Schedule
from .summing import CallWatcher, Summary
from .watching import Changes, WatchedMachine

MOST_STEPS_LISTED_IN_A_FOLD = 200
"""The most steps that a fold may have for its events to be listed."""
_MOST_FOLDED_EVENTS = 1_000
"""The most steps of all folds together whose events are listed."""
_LONGEST_QUOTATION = 50
_QUOTED_STEPS = (Step.CALL, Step.NEW, Step.READ, Step.WRITE, Step.RECLASSIFY)
_UNTOLD_RULES = ("loop", "rets", "val", "class")

_FICKLE_RULE_NAMES = {"calls": "call^s", "calln": "call^n", "rets": "ret^s", "retn": "ret^n"}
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
    """Give an event's rule as the dialect's paper names it. One that no paper has keeps our own name."""
    return _RULE_NAMES.get(dialect, _FICKLE_RULE_NAMES).get(event.rule, event.rule)


class Fold(NamedTuple):
    """One line that stands for `events[start:end]`, and for `left_out` more that are not listed."""

    kind: str
    thread: int
    text: str
    start: int
    end: int
    left_out: int


class Story(NamedTuple):
    """A failing run as it is shown to people. Its other fields refer to the events by index."""

    events: list[Event]
    left_out: int
    """The number of events that happened and are not listed."""
    ending: Halt | None
    causes: Sequence[Cause] = ()
    """A cause for each thread of the ending, each followed by the writes that brought it there."""
    folds: Sequence[Fold] = ()
    cycle_start: int | None = None
    """For starvation, the index of the event from which the rest can repeat for ever."""
    decisive: Set[int] = frozenset()
    """The events that are writes on which the failure depends."""
    minor: Set[int] = frozenset()
    """The events that a short account passes over. Each turn keeps a fold or some other event."""
    changes: Mapping[int, Changes] = {}
    """How objects and γ have changed, under the index of the last event of each step that changed them."""
    objects_left_out: int = 0
    """The number of objects that `changes` does not follow."""
    object_names: Mapping[int, str] = {}
    """The program's own name for each object that has one. The texts of the story already use them."""
    ended: Set[int] = frozenset()
    """The threads that have ended by the time of the failure."""


@deep_recursion()
def tell(image: Image, schedule: Schedule) -> Story:
    """Replay a schedule without output, and give its story.

    This raises `ScheduleMismatchError` unless it ends as it did when saved.
    """
    return _Teller(Dependence(image, schedule), schedule).story()


class _Teller:
    """The second replay of a schedule, which lists its events. The first has shown which matter."""

    def __init__(self, run: Dependence, schedule: Schedule) -> None:
        self._run, self._schedule = run, schedule
        self._decisive = run.decisive_writes()
        self._kept = self._decisive | run.last_reads | set(run.signals.values())
        """The steps whose reads and writes must be shown."""
        self._has_several_files = len({span.source.path for op in set(run.ops) if (span := op.span)}) > 1
        self._heard: list[Event] = []
        locations = [read.location for reads in run.reads.values() for read in reads]
        wanted = {serial for serial, _ in locations}
        self._machine = WatchedMachine(run.machine.image, schedule.synchronised, self._heard.append, wanted)
        self._events: list[Event] = []
        self._minor: set[int] = set()
        self._changes: dict[int, Changes] = {}
        self._writes: dict[int, int] = {}
        """For each decisive step, the index of its event."""
        self._folds: list[Fold] = []
        self._left_out = self._folded = 0
        self._last_read: object = None
        self._just_written: object = None
        """The location of the write that was last shown in this turn, if only minor events have followed."""
        self._cycle_start: int | None = None

    def story(self) -> Story:
        """Replay the whole schedule, and give its story. Call this only once."""
        folds = {one.start: one for one in stretches(self._run, self._schedule.turns, self._kept)}
        machine = self._machine
        for turn, (number, length) in enumerate(self._schedule.turns):
            first, end = len(self._events), machine.steps + length
            if turn == self._schedule.cycle_start:
                self._cycle_start = first
            thread, self._last_read = thread_to_replay(machine, number), None
            folded, calls = len(self._folds), CallWatcher(machine, thread)
            self._just_written = None
            while machine.steps < end:
                if machine.steps in folds:
                    self._fold(thread, calls, folds[machine.steps])
                else:
                    self._step(thread, calls, is_told=True)
            # Every turn must show, so one that has nothing to tell says how far it gets.
            is_dull = len(self._folds) == folded and self._minor.issuperset(range(first, len(self._events)))
            if is_dull or len(self._events) == first:
                self._events.append(_arrival(thread))
        return self._finished()

    def _finished(self) -> Story:
        """Give the story of the steps that have been taken, in the program's own names."""
        run, machine, ending, names = self._run, self._machine, self._run.ending, self._run.object_names
        causes = [
            cause._replace(text=in_names(cause.text, names))
            for report in ending.threads
            for cause in causes_of(report, run, self._schedule, self._events, self._writes)
        ]
        name_situations(ending, names)
        ending.titles = dict(sorted(run.titles.items())) if machine.started > 1 else {}
        # A failure's message may hold any text of the program's own, and is given as it is.
        events = [e if e.rule == "fail" else e._replace(text=in_names(e.text, names)) for e in self._events]
        return Story(
            events=events,
            left_out=self._left_out,
            ending=ending,
            causes=causes,
            folds=[fold._replace(text=in_names(fold.text, names)) for fold in self._folds],
            cycle_start=self._cycle_start,
            decisive=set(self._writes.values()),
            minor=self._minor,
            changes=self._changes,
            objects_left_out=machine.allocated - len(machine.followed),
            object_names=names,
            ended=run.titles.keys() - {thread.id for thread in run.machine.threads},
        )

    def _fold(self, thread: Thread, calls: CallWatcher, stretch: Stretch) -> None:
        """Take the steps of a stretch, and add a fold for them if they have any events.

        If the stretch is long, or many folded events are listed already, only its decisive writes are listed.
        """
        machine, start, left_out_before = self._machine, len(self._events), self._left_out
        size = stretch.end - stretch.start
        is_told = size <= MOST_STEPS_LISTED_IN_A_FOLD and self._folded + size <= _MOST_FOLDED_EVENTS
        self._folded += size * is_told
        if stretch.kind == "long":
            calls.forget()
        while machine.steps < stretch.end:
            self._step(thread, calls, is_told or machine.steps in self._decisive)
        if stretch.kind == "long":
            calls.forget()
        self._just_written = None
        end, left_out = len(self._events), self._left_out - left_out_before
        if left_out or end > start:
            text = self._summary(stretch, left_out + end - start)
            self._folds.append(
                Fold(kind=stretch.kind, thread=thread.id, text=text, start=start, end=end, left_out=left_out)
            )

    def _summary(self, stretch: Stretch, events: int) -> str:
        """Give the text of a fold that has just been run, and that stands for so many events."""
        if stretch.loop and (span := stretch.loop.span):
            folded = f"{stretch.loop_turns:,} turns are folded here"
            file = f" of {PurePath(span.source.path).name}" if self._has_several_files else ""
            return f"repeats the loop on line {span.line_number}{file} ({folded})"
        if stretch.kind == "setup":
            # What is named after the object that holds it goes without saying.
            names, followed = self._run.object_names, self._machine.followed
            made = [describe(one) for one in followed if not {".", "["} & set(names.get(one.serial, ""))]
            made += [""] * (self._machine.allocated - len(followed))
            return f"sets up {joined(made)}" if made else "sets up"
        return f"takes {events:,} more step{'s' * (events != 1)}"

    def _step(self, thread: Thread, calls: CallWatcher, is_told: bool) -> None:
        """Take one step of the thread. If `is_told`, list its events and changes, or else count them.

        Each listed event is marked as decisive or minor if it is.
        """
        machine, step = self._machine, self._machine.steps
        is_building = thread.op.step is Step.NEW or under_construction(thread) is not None
        subject = subject_of(thread) if is_told else None
        try:
            calls.step(len(self._events))
        except Halt as halt:
            span = halt.span or thread.op.span
            self._heard.append(Event(rule="fail", thread=thread.id, span=span, text=f"fails: {halt.message}"))
        is_statej = machine.image.dialect is Dialect.STATEJ
        heard = [e for e in self._heard if e.rule not in _UNTOLD_RULES or (e.rule == "rets" and is_statej)]
        self._heard.clear()
        if not is_told:
            self._left_out, self._last_read = self._left_out + len(heard), None
            calls.forget()
            return
        for event in heard:
            must_show = event.location and step in self._kept
            if must_show and step in self._decisive:
                self._writes[step] = len(self._events)
            elif not must_show and self._is_minor(step, event, subject, is_building):
                self._minor.add(len(self._events))
            if (event.thread, event.location) == self._last_read and event.rule not in READING_RULES:
                # The write shows the old value too.
                self._minor.add(len(self._events) - 1)
            self._last_read = (event.thread, event.location) if event.rule in READING_RULES else None
            if len(self._events) not in self._minor:
                self._just_written = None if event.rule in READING_RULES else event.location
            self._events.append(event._replace(location=None))
            if event.rule == "rets" and calls.summary:
                self._sum_up(calls.summary)
            elif event.rule in ("throw", "catch"):
                calls.forget()
        if heard and any(changes := machine.changes()):
            self._changes[len(self._events) - 1] = changes

    def _sum_up(self, call: Summary) -> None:
        """Let the first event of a call that has just returned stand for all its events, and its folds."""
        event = self._events[call.event]
        self._events[call.event] = event._replace(text=event.text + call.outcome)
        self._minor.update(range(call.event + 1, len(self._events)))
        while self._folds and self._folds[-1].start > call.event:
            self._folds.pop()
        for step, index in reversed(self._writes.items()):
            if index < call.event:
                break
            self._writes[step] = call.event

    def _is_minor(self, step: int, event: Event, subject: object, is_building: bool) -> bool:
        """Tell whether a short account can pass over an event, because it bears on no other thread.

        If there is only one thread, only returns are minor. `subject` is the object that the step acted on,
        and `is_building` says that the step was a `new` or was in a constructor.
        """
        run = self._run
        if event.rule == "rets" or run.first_spawn is None:
            return event.rule == "rets"
        if event.location:
            if event.rule in READING_RULES and event.location == self._just_written:
                return True
            target, key = event.location
            is_shared = (target.serial, key) in run.shared or key == CLASS
            return step in run.building or not (is_shared and (target.serial, key) in run.changed)
        if event.rule == "calls" and isinstance(subject, Instance) and not is_building:
            return not (subject.shape.has_lock or (subject.serial, CLASS) in run.changed)
        return event.rule in ("calls", "new", "load")


def _arrival(thread: Thread) -> Event:
    """Make the event for a turn in which a thread only ends, or only comes to its next step."""
    span = thread.op.span
    if thread.is_done:
        return Event(rule="val", thread=thread.id, span=span, text="ends")
    code = " ".join(span.text.split()) if span and thread.op.step in _QUOTED_STEPS else ""
    text = f"comes to `{code}`" if 0 < len(code) <= _LONGEST_QUOTATION else "goes on"
    return Event(rule="step", thread=thread.id, span=span, text=text)

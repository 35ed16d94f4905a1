"""Replays a failing schedule once, to learn which reads and writes led to the failure.

Steps are the atomic ones, numbered from 0, and a *turn* is the steps that one thread takes in a row. A read
is *decisive* if its value made a thread fail, wait or loop, and so is the write that gave it that value.

In the tally of docs/running.md, `assert tally.n == 2` fails. Its read of `Tally#1.n` is decisive, and so is
thread 1's write of 1 before it. Thread 2's write of the same field, in an earlier turn, is counted too, which
shows the update that was lost.
"""

from __future__ import annotations

from array import array
from collections import defaultdict, deque
from contextlib import suppress
from typing import NamedTuple

from ...source.place import Span
from ...syntax import nodes as n
from ..runtime.calls import must_wait, subject_of
from ..runtime.code import Code, Op, Shape, Step
from ..runtime.heap import Instance, describe
from ..runtime.image import Image
from ..runtime.outcomes import Caught, Halt, Verdict
from ..runtime.schedulers import scheduled_steps
from ..runtime.state import CLASS, Event, Thread
from .copying import copy_machine
from .endings import ending_of, require_same_ending
from .naming import READING_RULES, NamingMachine, title_of
from .schedule_file import Schedule
from .stalls import loop_caught_in

Location = tuple[int, str | int]
"""What a step can read or write: an object's number, with a field's name, an index or `CLASS`."""

_MOST_RECENT_STEPS = 2_000
_LOOK_AHEAD = 200
_MOST_READS = 8


class Read(NamedTuple):
    """A value that a thread has read. If it is an object's class or state, the name is empty."""

    location: Location
    written: int | None
    """The step that last wrote the location, if any did."""
    name: str = ""
    """The location as people read it, such as `Box#1.size`."""
    value: str = ""
    is_reference: bool = False
    left: str = ""
    """The state that a waiting thread needs. `written` moved the object, which is `value`, out of it."""


class _Write(NamedTuple):
    turn: int
    thread: int
    step: int


class _Moment(NamedTuple):
    """One step of a thread: its number, its operation, the depth of its frame, and what it read."""

    step: int
    op: Op
    depth: int
    reads: list[Read]


class Dependence:
    """What one replay of a failing schedule shows about its steps.

    Making it needs `deep_recursion`, and raises `ScheduleMismatchError` unless the run ends as it did when
    saved.
    """

    def __init__(self, image: Image, schedule: Schedule) -> None:
        self.ops: list[Op] = []
        self.depths = array("I")
        """`ops` and `depths` have the operation of each step, and the depth of its frame."""
        self.first_spawn: int | None = None
        self.changed: set[Location] = set()
        """The locations written after the first `spawn`, other than by their object's constructor."""
        self.shared: set[Location] = set()
        """The locations that more than one thread reads or writes."""
        self.signals: dict[tuple[int, Op], int] = {}
        """For each turn and operation, the step of its last write that another thread then read."""
        self.last_reads: set[int] = set()
        """The steps in which the failing expression read something."""
        self.building: set[int] = set()
        """The steps in which a constructor uses its object, before any other thread has."""
        self.titles: dict[int, str] = {}
        """What each thread of the run runs."""
        self._have_called: set[int] = set()
        self._departures: dict[int, dict[Shape, int]] = defaultdict(dict)
        """For each StateJ object, the last step that moved it out of each state, once it was constructed."""
        self._object_users: dict[int, set[int]] = defaultdict(set)
        self._writes: dict[Location, list[_Write]] = defaultdict(list)
        """For each location, its last write in each turn that wrote it."""
        self._first_users: dict[Location, int] = {}
        self._recent: dict[int, deque[_Moment]] = defaultdict(lambda: deque(maxlen=_MOST_RECENT_STEPS))
        self._events: list[Event] = []
        self.machine = NamingMachine(image, schedule.synchronised, self._events.append)
        ending = self._replay(schedule)
        require_same_ending(schedule, ending)
        assert ending
        self.ending = ending
        self.object_names = self.machine.object_names()
        for thread in self.machine.threads:
            self._note_title(thread)
        self._cannot_end = schedule.verdict is Verdict.HANG and not schedule.caught
        """Whether this is a hang in which nobody is caught, as when threads poll by recursion."""
        start = schedule.cycle_start
        self._cycle_step = None if start is None else sum(length for _, length in schedule.turns[:start])
        """For starvation, the step from which the rest can repeat."""
        caught = {one.thread: one for one in schedule.caught}
        blamed = {report.thread for report in ending.threads}
        self.reads = {
            thread.id: self._decisive_reads(thread, caught.get(thread.id))
            for thread in self.machine.threads
            if thread.id in blamed
        }
        """The decisive reads of each thread that the ending reports."""

    def decisive_writes(self) -> set[int]:
        """Give the steps that wrote what the decisive reads saw, and other writes of the same locations.

        Those others are the last in each turn after the first `spawn`, outside constructors. They show lost
        updates.
        """
        reads = [read for some in self.reads.values() for read in some if read.written is not None]
        steps = {read.written for read in reads if read.written is not None}
        if self.first_spawn is not None:
            earlier = {write.step for read in reads for write in self._writes[read.location]}
            steps |= {step for step in earlier - self.building if step > self.first_spawn}
        return steps

    def _replay(self, schedule: Schedule) -> Halt | None:
        """Take all steps of the schedule, recording what each reads and writes, and give the run's ending."""
        for turn, thread in scheduled_steps(self.machine, schedule.turns):
            moment = _Moment(step=len(self.ops), op=thread.op, depth=len(thread.stack), reads=[])
            built = under_construction(thread)
            self._note_title(thread)
            moved = subject_of(thread) if moment.op.step is Step.RECLASSIFY else None
            if isinstance(moved, Instance) and moved.shape.state and moved is not built:
                self._departures[moved.serial][moved.shape] = moment.step
            self.ops.append(moment.op)
            self.depths.append(moment.depth)
            self._recent[thread.id].append(moment)
            if self.first_spawn is None and moment.op.step is Step.SPAWN:
                self.first_spawn = moment.step
            try:
                self.machine.step(thread)
            except Halt as halt:
                return halt
            finally:
                for event in self._events:
                    self._note_access(event, turn, moment, built)
                self._events.clear()
        return ending_of(self.machine, schedule)

    def _note_title(self, thread: Thread) -> None:
        """Record a thread's title when it is first seen, and again at its first call, which says more."""
        is_first_call = thread.op_at(0).step is Step.CALL and thread.id not in self._have_called
        if is_first_call or thread.id not in self.titles:
            self.titles[thread.id] = title_of(self.machine, thread)
        if is_first_call:
            self._have_called.add(thread.id)

    def _note_access(self, event: Event, turn: int, moment: _Moment, built: object) -> None:
        """Record the read or write that an event reports, if it reports one.

        `built` is the object whose constructor the thread was running, or None.
        """
        if event.location is None:
            return
        target, key = event.location
        location = target.serial, key
        if self._first_users.setdefault(location, event.thread) != event.thread:
            self.shared.add(location)
        users = self._object_users[target.serial]
        users.add(event.thread)
        if target is built and len(users) == 1:
            self.building.add(moment.step)
        writes = self._writes[location]
        if event.rule in READING_RULES:
            moment.reads.append(self._describe_read(target, key))
            if location in self.changed and (write := writes[-1]).thread != event.thread:
                self.signals[write.turn, self.ops[write.step]] = write.step
            return
        if writes and writes[-1].turn == turn:
            writes.pop()
        writes.append(_Write(turn=turn, thread=event.thread, step=moment.step))
        if self.first_spawn is not None and target is not built:
            self.changed.add(location)

    def _describe_read(self, target: Instance, key: str | int) -> Read:
        """Describe what a field, an element or the class of an object holds now, and which step wrote it."""
        location, slot = (target.serial, key), key if isinstance(key, int) else target.shape.slots.get(key)
        # A re-classification or transition writes all the slots that it does not keep.
        is_reset = isinstance(key, str) and slot is not None and slot >= target.shape.kept
        sources = [location, (target.serial, CLASS)] if is_reset else [location]
        written = max((self._writes[one][-1].step for one in sources if self._writes[one]), default=None)
        if slot is None:
            return Read(location, written)
        name = describe(target) + (f"[{key}]" if isinstance(key, int) else f".{key}")
        value = target.values[slot]
        return Read(location, written, name=name, value=describe(value), is_reference=type(value) is Instance)

    def _is_telling(self, read: Read) -> bool:
        """Tell whether a read is worth showing. One that only finds an object in a fixed field is not."""
        return read.location in self.changed or not read.is_reference

    def _decisive_reads(self, thread: Thread, caught: Caught | None) -> list[Read]:
        """List the last few reads, one for each location, whose values made a thread fail, wait or loop."""
        reads, span = [], self.ending.span
        if caught and caught.in_loop and self._cycle_step is not None:
            reads = self._cycle_reads(thread, self._cycle_step)
        elif self._cannot_end or (caught and caught.in_loop):
            reads = self._upcoming_reads(thread, caught)
        elif span:
            reads = self._expression_reads(thread, span)
        if thread.op.step and (span or must_wait(self.machine, thread)):
            subject = subject_of(thread)
            if isinstance(subject, Instance) and self._lacks_member_after_change(thread, subject):
                reads.append(self._describe_lack(thread.op, subject))
        latest = list({read.location: read for read in reads}.values())
        return [*filter(self._is_telling, latest[:-1]), *latest[-1:]][-_MOST_READS:]

    def _describe_lack(self, op: Op, subject: Instance) -> Read:
        """Describe the class or state of an object that lacks the member which `op` needs.

        For a call that waits, the write is the last that took the object out of a state with that method.
        There is none if the object is still as its constructor left it.
        """
        read = self._describe_read(subject, CLASS)
        if not (subject.shape.has_lock and op.step is Step.CALL):
            return read
        departures = self._departures[subject.serial]
        if needed := [shape for shape in departures if shape.methods[op.member_name]]:
            last = max(needed, key=departures.__getitem__)
            return Read(read.location, departures[last], value=describe(subject), left=last.state or "")
        return read if departures else Read(read.location, None, value=describe(subject))

    def _lacks_member_after_change(self, thread: Thread, subject: Instance) -> bool:
        """Tell whether `subject` has changed class or state, and lacks the member that the thread needs."""
        op, shape = thread.op, subject.shape
        if shape.cls is None or not self._writes[subject.serial, CLASS]:
            return False
        if op.step is Step.CALL:
            return shape.methods[op.member_name] is None
        return op.step in (Step.READ, Step.WRITE) and op.member_name not in shape.slots

    def _expression_reads(self, thread: Thread, failed: Span) -> list[Read]:
        """List the reads that went into the expression at `failed`, oldest first, and note their steps.

        They are its own, those of the calls in it, and those of the expressions that its locals were given.
        In a loop only the last evaluation of each counts.
        """
        depth, code = len(thread.stack), thread.op.code
        parts, found, in_call = _feeding_spans(code, failed), list[_Moment](), list[_Moment]()
        seen: set[Op] = set()
        for moment in reversed(self._recent[thread.id]):
            if moment.depth < depth or (moment.depth == depth and moment.op.code is not code):
                break
            in_call.append(moment)
            if moment.depth == depth:
                span = moment.op.span if moment.op.step is not Step.START else None
                if moment.op not in seen and any(is_within(span, part) for part in parts):
                    found += in_call
                seen.add(moment.op)
                in_call = []
        telling = [moment.step for moment in found if any(map(self._is_telling, moment.reads))]
        self.last_reads.update(telling[: 4 * _MOST_READS])
        return [read for moment in reversed(found) for read in moment.reads]

    def _cycle_reads(self, thread: Thread, start: int) -> list[Read]:
        """List the telling reads that a starving thread makes from the step `start` on, of others' writes.

        They keep it in its loop, whereas the values at the end of the cycle might let it out.
        """
        moments = self._recent[thread.id]
        own = {moment.step for moment in moments}
        reads = [read for moment in moments if moment.step >= start for read in moment.reads]
        return [read for read in reads if read.written not in own and self._is_telling(read)]

    def _upcoming_reads(self, thread: Thread, caught: Caught | None) -> list[Read]:
        """List the telling reads that the thread would make if it went on alone for a while.

        This runs a copy of the machine. A thread that is caught in a loop is followed only inside that loop.
        """
        machine, _ = copy_machine(self.machine)
        alone, reads = machine.threads[self.machine.threads.index(thread)], list[Read]()

        def hear(event: Event) -> None:
            if event.location and event.rule in READING_RULES:
                reads.append(self._describe_read(*event.location))

        machine.trace = hear
        with suppress(Halt):
            for _ in range(_LOOK_AHEAD):
                has_left_loop = caught and not loop_caught_in(alone, caught)
                if alone.is_done or has_left_loop or must_wait(machine, alone):
                    break
                machine.step(alone)
        first: dict[Location, Read] = {}
        for read in reads:
            first.setdefault(read.location, read)
        return list(filter(self._is_telling, first.values()))


def under_construction(thread: Thread) -> object:
    """Give the object whose constructor the thread's innermost frame runs, or None if it runs none."""
    method = thread.op.code.method
    return thread.registers[0] if method and method.is_constructor else None


def is_within(inner: Span | None, outer: Span) -> bool:
    if inner is None or inner.source is not outer.source:
        return False
    return outer.start <= inner.start and inner.end <= outer.end


def _feeding_spans(code: Code, failed: Span) -> list[Span]:
    """List the span `failed`, and those of the earlier expressions whose values reach it through locals.

    Locals are matched by name, so this may list too many, which only makes a story longer.
    """
    body = getattr(code.anchor, "body", None)
    nodes = list(n.walk(body)) if body else []
    declared = {node.name.text for node in nodes if isinstance(node, n.Declarator)}
    names = {node.text for node in nodes if isinstance(node, n.Name) and is_within(code.span(node), failed)}
    parts = [failed]
    for node in sorted(nodes, key=lambda node: -node.start):
        if isinstance(node, n.Declarator | n.Assign) and node.value:
            target = node.name if isinstance(node, n.Declarator) else node.target
            span = code.span(node.value)
            is_used = isinstance(target, n.Name) and target.text in names and target.text in declared
            if span and is_used and span.start < failed.start:
                parts.append(span)
                names |= {inner.text for inner in n.walk(node.value) if isinstance(inner, n.Name)}
    return parts

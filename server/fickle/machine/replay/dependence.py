"""A first replay of a failing schedule, to learn which reads and writes led to the failure."""

from __future__ import annotations

from array import array
from collections import defaultdict, deque
from contextlib import suppress
from typing import NamedTuple

from ...source.place import Span
from ...syntax import nodes as n
from ..runtime.calls import must_wait, subject_of
from ..runtime.code import Code, Op, Step
from ..runtime.heap import Instance, describe
from ..runtime.image import Image
from ..runtime.outcomes import Caught, Halt, Verdict
from ..runtime.schedulers import thread_to_replay
from ..runtime.state import CLASS, Event, Machine, Thread
from .copying import copy_machine
from .endings import ending_of, loop_of, require_same_ending
from .schedule_file import Schedule

Cell = tuple[int, str | int]
"""An object's number, with a field's name, an index or `CLASS`."""

READS = ("field", "element", "instanceof")
_RECENT = 2_000
_LOOK_AHEAD = 200
_MOST_READS = 8


class Read(NamedTuple):
    cell: Cell
    name: str
    """Such as `Box#1.size`. Empty for a class or state."""
    value: str
    is_reference: bool
    written: int | None
    """The step that last wrote it, if any did."""


class _Moment(NamedTuple):
    step: int
    op: Op
    depth: int
    reads: list[Read]


class Dependence:
    """Steps are the atomic ones, from 0. Needs `deep_recursion`, and raises `ScheduleMismatchError`."""

    def __init__(self, image: Image, schedule: Schedule) -> None:
        self.ops: list[Op] = []
        self.depths = array("I")
        self.first_spawn: int | None = None
        self.changed: set[Cell] = set()
        """What is written after the first `spawn`, other than by its object's constructor."""
        self.shared: set[Cell] = set()
        """What several threads read or write."""
        self.messages: dict[tuple[int, Op], int] = {}
        """For each turn and place, its last write that another thread then read."""
        self.last_reads: set[int] = set()
        """The steps in which the failing expression read."""
        self.building: set[int] = set()
        """The steps of a constructor on its object, while no other thread has used that."""
        self._object_users: dict[int, set[int]] = defaultdict(set)
        self._writes: dict[Cell, list[tuple[int, int, int]]] = defaultdict(list)
        """The last of each turn: turn, thread and step."""
        self._users: dict[Cell, int] = {}
        self._recent: dict[int, deque[_Moment]] = defaultdict(lambda: deque(maxlen=_RECENT))
        self._events: list[Event] = []
        self.machine = Machine(image, lambda line: None, schedule.synchronised, self._events.append)
        ending = self._follow(schedule)
        require_same_ending(schedule, ending)
        assert ending
        self.ending = ending
        self._cannot_end = schedule.verdict is Verdict.HANG and not schedule.caught
        """A hang in which nobody is caught, as when threads poll by recursion."""
        caught = {one.thread: one for one in schedule.caught}
        blamed = {report.thread for report in ending.threads}
        self.reads = {
            thread.id: self._decisive_reads(thread, caught.get(thread.id))
            for thread in self.machine.threads
            if thread.id in blamed
        }
        """For each thread of the ending, the values that made it fail, wait or loop."""

    def decisive_writes(self) -> set[int]:
        """Those that were read, and each turn's last of the same cell, which shows a lost update."""
        reads = [read for some in self.reads.values() for read in some if read.written is not None]
        direct = {read.written for read in reads if read.written is not None}
        return direct | {
            step
            for read in reads
            for _, _, step in self._writes[read.cell]
            if self.first_spawn is not None and step > self.first_spawn and step not in self.building
        }

    def _follow(self, schedule: Schedule) -> Halt | None:
        for turn, (number, length) in enumerate(schedule.turns):
            for _ in range(length):
                thread = thread_to_replay(self.machine, number)
                moment = _Moment(len(self.ops), thread.op, len(thread.stack), [])
                built = under_construction(thread)
                self.ops.append(moment.op)
                self.depths.append(moment.depth)
                self._recent[number].append(moment)
                if self.first_spawn is None and moment.op.step is Step.SPAWN:
                    self.first_spawn = moment.step
                try:
                    self.machine.step(thread)
                except Halt as halt:
                    return halt
                finally:
                    for event in self._events:
                        self._note(event, turn, moment, built)
                    self._events.clear()
        return ending_of(self.machine, schedule)

    def _note(self, event: Event, turn: int, moment: _Moment, built: object) -> None:
        if event.cell is None:
            return
        target, key = event.cell
        cell = target.serial, key
        if self._users.setdefault(cell, event.thread) != event.thread:
            self.shared.add(cell)
        users = self._object_users[target.serial]
        users.add(event.thread)
        if target is built and len(users) == 1:
            self.building.add(moment.step)
        writes = self._writes[cell]
        if event.rule in READS:
            moment.reads.append(self._read(target, key))
            if cell in self.changed and writes[-1][1] != event.thread:
                self.messages[writes[-1][0], self.ops[writes[-1][2]]] = writes[-1][2]
            return
        if writes and writes[-1][0] == turn:
            writes.pop()
        writes.append((turn, event.thread, moment.step))
        if self.first_spawn is not None and target is not built:
            self.changed.add(cell)

    def _read(self, target: Instance, key: str | int) -> Read:
        cell, slot = (target.serial, key), key if isinstance(key, int) else target.shape.slots.get(key)
        # A re-classification or transition writes all the slots that it does not keep.
        is_reset = isinstance(key, str) and slot is not None and slot >= target.shape.kept
        cells = [cell, (target.serial, CLASS)] if is_reset else [cell]
        written = max((self._writes[one][-1][2] for one in cells if self._writes[one]), default=None)
        if slot is None:
            return Read(cell, "", "", False, written)
        name = describe(target) + (f"[{key}]" if isinstance(key, int) else f".{key}")
        value = target.values[slot]
        return Read(cell, name, describe(value), isinstance(value, Instance), written)

    def _is_telling(self, read: Read) -> bool:
        """The way to an object, through fields that never change, says little."""
        return read.cell in self.changed or not read.is_reference

    def _decisive_reads(self, thread: Thread, caught: Caught | None) -> list[Read]:
        reads, span = [], self.ending.span
        if self._cannot_end or (caught and caught.in_loop):
            reads = self._next_turn(thread, caught)
        elif span:
            reads = self._expression_reads(thread, span)
        if thread.op.step and (span or must_wait(self.machine, thread)):
            subject = subject_of(thread)
            if isinstance(subject, Instance) and self._depends_on_class(thread, subject):
                reads.append(self._read(subject, CLASS))
        latest = list({read.cell: read for read in reads}.values())
        return [*filter(self._is_telling, latest[:-1]), *latest[-1:]][-_MOST_READS:]

    def _depends_on_class(self, thread: Thread, subject: Instance) -> bool:
        op, shape = thread.op, subject.shape
        if shape.cls is None or not self._writes[subject.serial, CLASS]:
            return False
        if op.step is Step.CALL:
            return shape.methods[op.name] is None
        return op.step in (Step.READ, Step.WRITE) and op.name not in shape.slots

    def _expression_reads(self, thread: Thread, failed: Span) -> list[Read]:
        """Those of the expression, of the calls in it, and of what its locals were given."""
        depth, code = len(thread.stack), thread.op.code
        parts, found, in_call = _feeding(code, failed), list[_Moment](), list[_Moment]()
        seen: set[Op] = set()
        for moment in reversed(self._recent[thread.id]):
            if moment.depth < depth or (moment.depth == depth and moment.op.code is not code):
                break
            in_call.append(moment)
            if moment.depth == depth:
                span = moment.op.span if moment.op.step is not Step.START else None
                if span and moment.op not in seen and any(_is_within(span, part) for part in parts):
                    found += in_call
                seen.add(moment.op)
                in_call = []
        self.last_reads |= {moment.step for moment in found[: 4 * _MOST_READS] if moment.reads}
        return [read for moment in reversed(found) for read in moment.reads]

    def _next_turn(self, thread: Thread, caught: Caught | None) -> list[Read]:
        """What the thread would read in going on alone, within its loop if it is caught in one."""
        machine = copy_machine(self.machine)[0]
        twin, reads = machine.threads[self.machine.threads.index(thread)], list[Read]()

        def hear(event: Event) -> None:
            if event.cell and event.rule in READS:
                reads.append(self._read(*event.cell))

        machine.trace = hear
        with suppress(Halt):
            for _ in range(_LOOK_AHEAD):
                if twin.is_done or (caught and not loop_of(twin, caught)) or must_wait(machine, twin):
                    break
                machine.step(twin)
        first: dict[Cell, Read] = {}
        for read in reads:
            first.setdefault(read.cell, read)
        return list(filter(self._is_telling, first.values()))


def under_construction(thread: Thread) -> object:
    method = thread.op.code.method
    return thread.registers[0] if method and method.is_constructor else None


def _is_within(inner: Span, outer: Span) -> bool:
    return inner.source is outer.source and outer.start <= inner.start and inner.end <= outer.end


def _feeding(code: Code, failed: Span) -> list[Span]:
    """The expression, and those before it whose values reach it through locals."""
    body = getattr(code.anchor, "body", None)
    nodes = [(node, span) for node in (n.walk(body) if body else ()) if (span := code.span(node))]
    declared = {node.name.text for node, _ in nodes if isinstance(node, n.Declarator)}
    names = {node.text for node, span in nodes if isinstance(node, n.Name) and _is_within(span, failed)}
    parts = [failed]
    for node, _ in sorted(nodes, key=lambda pair: -pair[1].start):
        if isinstance(node, n.Declarator | n.Assign) and node.value:
            target = node.name if isinstance(node, n.Declarator) else node.target
            span = code.span(node.value)
            is_used = isinstance(target, n.Name) and target.text in names and target.text in declared
            if span and is_used and span.start < failed.start:
                parts.append(span)
                names |= {inner.text for inner in n.walk(node.value) if isinstance(inner, n.Name)}
    return parts

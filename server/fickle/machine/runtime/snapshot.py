"""Machine states as values that are equal when they differ only in garbage and addresses.

Objects are numbered in the order of their first mention, and a fixed `Instance` stands for each number. The
same ones are filled in to run from a snapshot, so its values need no translating back. What the threads'
anchors reach is numbered first, so that most steps leave the numbering alone.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...check.model.effects import Effect
from .code import Shape
from .heap import Instance
from .state import Thread

Cells = tuple[Any, ...]

SHARED, ONCE_SHARED, NEVER_SHARED = -1, 0, 1
"""In a search an object's `serial` says who can reach it. A new object's is at least `NEVER_SHARED`."""

_MARKS = (Instance, Shape)


class Part:
    """A thread, or all the objects. Equal parts are one object, which states share."""

    __slots__ = ("anchors", "cells", "held", "mentions", "rank")

    def __init__(self, cells: Cells, held: Effect | None, mentions: Cells, anchors: Cells = ()) -> None:
        self.cells = cells
        self.held = held
        self.mentions = mentions
        """All that bears on the numbering of objects."""
        self.anchors = anchors
        """The objects in a thread's top-level variables, or else the first that it mentions."""
        self.rank = 0
        """The same for threads that differ only in which objects they mention."""


Snapshot = tuple[Part, ...]
"""The threads, and last the objects."""


class Snapshots:
    def __init__(self) -> None:
        self.size = 0
        """Roughly, in words."""
        self._addresses: list[Instance] = []
        self._parts: dict[Cells, Part] = {}
        self._ranks: dict[int, int] = {}

    def capture(self, threads: Sequence[Part]) -> Snapshot:
        """Each is a `draft`, or comes from the snapshot whose objects were restored last."""
        reached = _reach([instance for thread in threads for instance in thread.anchors], {})
        _reach([instance for thread in threads for instance in thread.mentions], reached)
        shared = _shared(threads)
        cells: list[Any] = []
        for one in reached:
            sharing = SHARED if one in shared else NEVER_SHARED if one.serial > 0 else ONCE_SHARED
            cells += (one.shape, sharing, len(one.values), *one.values)
        cells.append(len(reached))
        while len(self._addresses) < len(reached):
            self._addresses.append(object.__new__(Instance))
        address = dict(zip(reached, self._addresses, strict=False)).get
        parts = [
            self.thread(tuple(map(address, one.cells, one.cells)), map(address, one.anchors))
            for one in threads
        ]
        return (*parts, self._heap(tuple(map(address, cells, cells))))

    def capture_in_place(self, thread: Part, before: Part, heap: Part) -> tuple[Part, Part] | None:
        """A `draft` and the objects, unless its steps may have changed their numbering or who shares them."""
        if thread.anchors != before.anchors:
            return None
        objects = _heap_cells(self._addresses[: heap.cells[-1]])
        if objects != heap.cells and _references(objects) != heap.mentions:
            return None
        if thread.mentions != before.mentions and unanchored(thread) != unanchored(before):
            return None
        return self.thread(thread.cells, thread.anchors), self._heap(objects)

    def restore_objects(self, heap: Part) -> None:
        cells, at = heap.cells, 0
        for instance in self._addresses[: cells[-1]]:
            end = at + 3 + cells[at + 2]
            instance.shape, instance.serial = cells[at], cells[at + 1]
            instance.values = list(cells[at + 3 : end])
            at = end

    def objects(self, heap: Part) -> Iterator[tuple[Instance, Cells]]:
        """Each with its shape, its sharing, its length and its values."""
        cells, at = heap.cells, 0
        for instance in self._addresses[: cells[-1]]:
            start, at = at, at + 3 + cells[at + 2]
            yield instance, cells[start:at]

    def rank(self, thread: Part) -> int:
        """Any order of threads is sound, so two that hash alike may as well share a rank."""
        if thread.rank:
            return thread.rank
        outline = hash(tuple([Instance if type(cell) is Instance else cell for cell in thread.cells]))
        return self._ranks.setdefault(outline, len(self._ranks) + 1)

    def thread(self, cells: Cells, anchors: Iterable[Any]) -> Part:
        part = self._parts.get(cells)
        if part is None:
            part = self._add(Part(cells, cells[1], _objects_in(cells), tuple(anchors)))
            part.rank = self.rank(part)
        return part

    def _heap(self, cells: Cells) -> Part:
        return self._parts.get(cells) or self._add(Part(cells, None, _references(cells)))

    def _add(self, part: Part) -> Part:
        self._parts[part.cells] = part
        self.size += len(part.cells) + len(part.mentions) + 30
        return part


def draft(thread: Thread) -> Part:
    """A thread as it is, with its objects not yet numbered.

    Depth, held effect, has yielded, lock count, (object, depth)…, (operation, live registers…)…
    """
    cells: list[Any] = [len(thread.stack), thread.held, thread.has_yielded_lock, len(thread.locks)]
    for lock in thread.locks.items():
        cells += lock
    start = len(cells)
    for registers, op in thread.stack:
        cells.append(op)
        cells += registers[: op.result]
    cells += (thread.op, *thread.registers[: thread.op.height])
    op = cells[start]
    named = min(op.variables.register + 1, op.result if thread.stack else op.height) if op.variables else 0
    anchors = _objects_in(cells[start + 1 : start + 1 + named]) or _objects_in(cells[start:])[:1]
    return Part(tuple(cells), thread.held, _objects_in(cells), anchors)


def restore_thread(part: Part) -> Thread:
    cells = part.cells
    depth, held, has_yielded_lock, lock_count = cells[:4]
    at, stack = 4 + 2 * lock_count, []
    locks = dict(zip(cells[4:at:2], cells[5:at:2], strict=True)) if lock_count else {}
    for _ in range(depth):
        op = cells[at]
        end = at + 1 + op.result
        stack.append(([*cells[at + 1 : end], *op.code.padding], op))
        at = end
    thread = Thread(0, cells[at], [*cells[at + 1 :], *cells[at].code.padding])
    thread.stack, thread.locks, thread.held, thread.has_yielded_lock = stack, locks, held, has_yielded_lock
    return thread


def unanchored(thread: Part) -> list[Instance]:
    """The objects that it mentions and that its anchors do not reach."""
    if len(thread.mentions) == len(thread.anchors):
        return []
    anchored = _reach(thread.anchors, {})
    return [instance for instance in thread.mentions if instance not in anchored]


def _reach(roots: Iterable[Instance], seen: dict[Instance, None]) -> dict[Instance, None]:
    """Adds to `seen`, breadth first."""
    found = [root for root in dict.fromkeys(roots) if root not in seen]
    seen.update(dict.fromkeys(found))
    for instance in found:
        for value in instance.values:
            if type(value) is Instance and value not in seen:
                seen[value] = None
                found.append(value)
    return seen


def _shared(threads: Sequence[Part]) -> dict[Instance, None]:
    """The objects that two threads reach."""
    owners: dict[Instance, int] = {}
    met = []
    for number, thread in enumerate(threads if len(threads) > 1 else ()):
        pending = list(thread.mentions)
        for instance in pending:
            if instance not in owners:
                owners[instance] = number
                pending += [value for value in instance.values if type(value) is Instance]
            elif owners[instance] != number:
                met.append(instance)
    return _reach(met, {})


def _heap_cells(objects: list[Instance]) -> Cells:
    """(Shape, sharing, length, values…)…, object count"""
    cells: list[Any] = []
    for instance in objects:
        cells += (instance.shape, instance.serial, len(instance.values), *instance.values)
    return (*cells, len(objects))


def _objects_in(cells: Iterable[Any]) -> Cells:
    return tuple(dict.fromkeys([value for value in cells if type(value) is Instance]))


def _references(cells: Cells) -> Cells:
    """The objects' references in order, each object's after a None."""
    return tuple([cell if kind is Instance else None for cell in cells if (kind := type(cell)) in _MARKS])

"""Machine states as values that are equal when they differ only in garbage and addresses.

Objects are numbered in the order of their first mention, and a fixed `Instance` stands for each number. The
same ones are filled in to run from a snapshot, so its values need no translating back.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ...check.model.effects import Effect
from ..runtime.code import Shape
from ..runtime.heap import Instance
from ..runtime.state import Thread

Cells = tuple[Any, ...]


class Part:
    """A thread, or all the objects. Equal parts are one object, which states share."""

    __slots__ = ("cells", "held", "mentions")

    def __init__(self, cells: Cells, held: Effect | None, mentions: Cells) -> None:
        self.cells = cells
        self.held = held
        self.mentions = mentions
        """All that bears on the numbering of objects."""


Snapshot = tuple[Part, ...]
"""The threads, oldest first, and last the objects."""


class Snapshots:
    def __init__(self) -> None:
        self.size = 0
        """Roughly, in words."""
        self._addresses: list[Instance] = []
        self._parts: dict[Cells, Part] = {}

    def capture(self, threads: Sequence[Part]) -> Snapshot:
        """Each is a `draft`, or comes from the snapshot whose objects were restored last."""
        seen = dict.fromkeys([instance for thread in threads for instance in thread.mentions])
        reached = list(seen)
        cells: list[Any] = []
        for instance in reached:
            values = instance.values
            cells += (instance.shape, len(values), *values)
            for value in values:
                if type(value) is Instance and value not in seen:
                    seen[value] = None
                    reached.append(value)
        cells.append(len(reached))
        while len(self._addresses) < len(reached):
            self._addresses.append(object.__new__(Instance))
        address = dict(zip(reached, self._addresses, strict=False)).get
        parts = [self._thread(tuple(map(address, one.cells, one.cells))) for one in threads]
        return (*parts, self._heap(tuple(map(address, cells, cells))))

    def capture_in_place(self, thread: Part, before: Part, heap: Part) -> tuple[Part, Part] | None:
        """A `draft` and the objects, unless its steps may have changed the numbering of objects."""
        if thread.mentions != before.mentions:
            return None
        objects = _heap_cells(self._addresses[: heap.cells[-1]])
        if objects != heap.cells and _references(objects) != heap.mentions:
            return None
        return self._thread(thread.cells), self._heap(objects)

    def restore_objects(self, heap: Part) -> None:
        """Every object counts as allocated before any new one."""
        cells, at = heap.cells, 0
        for instance in self._addresses[: cells[-1]]:
            end = at + 2 + cells[at + 1]
            instance.shape, instance.values, instance.serial = cells[at], list(cells[at + 2 : end]), 0
            at = end

    def _thread(self, cells: Cells) -> Part:
        return self._parts.get(cells) or self._add(Part(cells, cells[1], _objects_in(cells)))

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
    for registers, op in thread.stack:
        cells.append(op)
        cells += registers[: op.result]
    cells += (thread.op, *thread.registers[: thread.op.height])
    return Part(tuple(cells), thread.held, _objects_in(cells))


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


def _heap_cells(objects: list[Instance]) -> Cells:
    """(Shape, length, values…)…, object count"""
    cells: list[Any] = []
    for instance in objects:
        cells += (instance.shape, len(instance.values), *instance.values)
    return (*cells, len(objects))


def _objects_in(cells: Iterable[Any]) -> Cells:
    return tuple(dict.fromkeys([value for value in cells if type(value) is Instance]))


def _references(cells: Cells) -> Cells:
    """The objects' references in order, each object's after its shape."""
    return tuple([value for value in cells if type(value) is Instance or type(value) is Shape])

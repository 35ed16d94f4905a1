"""Turns machine states into values, which are equal if the states differ only in garbage and addresses.

- A *snapshot* is a tuple of *parts*: one for each thread, and last the *heap*, which has all the objects.
- A part is a flat tuple of *cells*. Equal parts are one Python object, so snapshots compare quickly.
- Objects are numbered in the order in which the threads reach them, so garbage gets no number. One fixed
  `Instance`, an *address*, stands for each number in all cells. To run on from a snapshot, the addresses
  themselves are filled in, so no cell needs translating back.
- A thread's *pins* are the objects in its top-level variables, or else the first object that it mentions.
  What the pins reach is numbered first, so that most steps leave the numbering alone.
- A *draft* is a thread's part whose cells still hold the machine's own objects.

Take this program, just before it reads `a.value`:

    class Node { Node next; int value; }
    new Node; Node a := new Node; a.next := new Node; a.value := 7; print(a.value);

The first `Node` is garbage, and the others get the addresses @0 and @1. The thread's cells are:

    depth  held effect  has yielded  locks | operation     registers in use
    0      None         False        0     | read a.value  None  @0

Each lock would add its object and its depth before the bar, and each call one more operation with its
registers at the end. The heap's cells are:

    shape  sharing       length  values | shape  sharing       length  values | objects
    Node   NEVER_SHARED  2       @1  7  | Node   NEVER_SHARED  2       None 0 | 2
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from ...check.model.effects import Effect
from .code import Shape
from .heap import Instance
from .state import Thread

Cells = tuple[Any, ...]

SHARED, ONCE_SHARED, NEVER_SHARED = -1, 0, 1
"""An object's *sharing*: several threads reach it, several did earlier, or only one ever has.

A search keeps the sharing in the object's `serial`. A new object has an ordinary number there, so any value
from `NEVER_SHARED` up means the same.
"""

_LINKS = (Instance, Shape)
"""The types of cell that show the links: a shape begins an object, and an address refers to one."""


class Part:
    """One thread or the heap, as a tuple of cells."""

    __slots__ = ("cells", "held", "mentions", "pins", "rank", "roots")

    def __init__(self, cells: Cells, held: Effect | None, mentions: Cells, pins: Cells = ()) -> None:
        self.cells = cells
        self.held = held
        """The effect that the thread has entered in γ, if any."""
        self.mentions = mentions
        """All that bears on the numbering: the objects in a thread's cells, or the heap's `_references`."""
        self.pins = pins
        self.rank = 0
        """The number by which threads are sorted, which ignores which objects they mention."""
        self.roots = 0
        """A number that threads share if they have the same pins and mentions."""


Snapshot = tuple[Part, ...]
"""The part of each thread, and last the heap."""


class _Renaming(dict[Part, Part]):
    """A table from each thread's part to its part after one renumbering, which is filled in on demand."""

    def __init__(self, rename: Callable[[Part], Part]) -> None:
        self._rename = rename

    def __missing__(self, thread: Part) -> Part:
        renamed = self[thread] = self._rename(thread)
        return renamed


class Snapshots:
    """Makes snapshots, and owns the addresses and the parts that they share."""

    def __init__(self) -> None:
        self.size = 0
        """Roughly how many words of memory all the parts take."""
        self._addresses: list[Instance] = []
        self._parts: dict[Cells, Part] = {}
        self._ranks: dict[int, int] = {}
        self._roots: dict[tuple[Cells, Cells], int] = {}
        self._numberings: dict[tuple[object, ...], tuple[Part, _Renaming]] = {}
        self._renamings: dict[Cells, _Renaming] = {}
        """For each order into which the addresses have been put, what becomes of the threads."""
        self._passing: dict[Cells, Part] = {}
        """The heaps that are still to be renumbered, and so may be in no state."""

    def capture(self, threads: Sequence[Part]) -> Snapshot:
        """Make the snapshot of these drafts and all that they reach."""
        heap, address = self._numbered(threads)
        return (*[self._renamed(one, address) for one in threads], heap)

    def capture_as_numbered(self, drafts: Sequence[Part], before: Part) -> tuple[list[Part], Part]:
        """Give the parts of these drafts and of the heap, after a move that began with the heap `before`.

        The old objects keep their numbers, even as garbage, and new ones follow. So the result holds whatever
        the other threads are, and `renumbered` makes a snapshot of it.
        """
        old = self._addresses[: before.cells[-1]]
        cells = _heap_cells(old)
        mentioned = [instance for one in drafts for instance in one.mentions]
        has_same_links = cells == before.cells or _references(cells) == before.mentions
        if not has_same_links or not set(old).issuperset(mentioned):
            objects = list(reach(mentioned, reach(old, {})))
            if len(objects) > len(old):
                address = self._addresses_for(objects)
                cells = _heap_cells(objects)
                heap = self._passing_heap(tuple(map(address.get, cells, cells)))
                return [self._renamed(one, address) for one in drafts], heap
        heap = self._heap(cells) if has_same_links else self._passing_heap(cells)
        return [self.thread(one.cells, one.pins) for one in drafts], heap

    def renumbered(self, threads: Sequence[Part], heap: Part) -> Snapshot:
        """Make the snapshot of these threads and this heap, numbering the objects afresh.

        The numbering depends only on the heap and on the objects that each thread mentions. Many states agree
        in those, so it is remembered.
        """
        key = (heap, *[thread.roots for thread in threads])
        known = self._numberings.get(key)
        if known is None:
            self.restore_objects(heap)
            after, address = self._numbered(threads)
            fresh = _Renaming(partial(self._renamed, address=address))
            renaming = self._renamings.setdefault(tuple(address), fresh)
            known = self._numberings[key] = after, renaming
        after, renaming = known
        return (*map(renaming.__getitem__, threads), after)

    def forget(self) -> None:
        """Drop all that is kept only to save time."""
        self._numberings, self._renamings, self._passing = {}, {}, {}

    @property
    def remembered(self) -> int:
        """Count the numberings that `forget` would drop."""
        return len(self._numberings)

    def _numbered(self, threads: Sequence[Part]) -> tuple[Part, dict[Instance, Instance]]:
        """Number all that the threads reach, and give the heap and the address of each object."""
        reached = reach([instance for thread in threads for instance in thread.pins], {})
        reach([instance for thread in threads for instance in thread.mentions], reached)
        shared = _shared_objects(threads)
        cells: list[Any] = []
        for one in reached:
            sharing = SHARED if one in shared else NEVER_SHARED if one.serial > 0 else ONCE_SHARED
            cells += (one.shape, sharing, len(one.values), *one.values)
        cells.append(len(reached))
        address = self._addresses_for(reached)
        return self._heap(tuple(map(address.get, cells, cells))), address

    def _addresses_for(self, objects: Collection[Instance]) -> dict[Instance, Instance]:
        """Give the objects their addresses, in order."""
        while len(self._addresses) < len(objects):
            self._addresses.append(object.__new__(Instance))
        return dict(zip(objects, self._addresses, strict=False))

    def _renamed(self, thread: Part, address: dict[Instance, Instance]) -> Part:
        """Give the part of a thread like this one, but with each object replaced by its address."""
        # `address.get(cell, cell)` gives an object's address, and any other cell as it is.
        return self.thread(tuple(map(address.get, thread.cells, thread.cells)), map(address.get, thread.pins))

    def restore_links(self, links: Cells) -> None:
        """Fill the addresses in with only the objects that each refers to, from a heap's `mentions`."""
        addresses, values = iter(self._addresses), list[Instance]()
        for link in links:
            if link is None:
                values = next(addresses).values = []
            else:
                values.append(link)

    def restore_objects(self, heap: Part) -> None:
        """Fill the addresses in with the heap's objects, so that a thread can run on them."""
        # This repeats the loop of `objects`, because a generator is too slow for every move of a search.
        cells, at = heap.cells, 0
        for instance in self._addresses[: cells[-1]]:
            end = at + 3 + cells[at + 2]
            instance.shape, instance.serial = cells[at], cells[at + 1]
            instance.values = list(cells[at + 3 : end])
            at = end

    def objects(self, heap: Part) -> Iterator[tuple[Instance, Cells]]:
        """Yield the address of each object of the heap, with its cells: shape, sharing, length, values."""
        cells, at = heap.cells, 0
        for instance in self._addresses[: cells[-1]]:
            start, at = at, at + 3 + cells[at + 2]
            yield instance, cells[start:at]

    def thread(self, cells: Cells, pins: Iterable[Any]) -> Part:
        """Give the one part for a thread with these cells, in which each object must be an address."""
        part = self._parts.get(cells)
        if part is None:
            part = self._add(Part(cells, cells[1], _objects_in(cells), tuple(pins)))
            outline = hash(tuple([Instance if type(cell) is Instance else cell for cell in cells]))
            # Any order of threads is sound, so two different ones that hash alike may as well share a rank.
            part.rank = self._ranks.setdefault(outline, len(self._ranks) + 1)
            part.roots = self._roots.setdefault((part.pins, part.mentions), len(self._roots))
        return part

    def _heap(self, cells: Cells) -> Part:
        """Give the one part for a heap with these cells, in which each object must be an address."""
        return self._parts.get(cells) or self._add(Part(cells, None, _references(cells)))

    def _passing_heap(self, cells: Cells) -> Part:
        """Give a part for a heap that is still to be renumbered, without keeping it for good."""
        part = self._parts.get(cells) or self._passing.get(cells)
        if part is None:
            part = self._passing[cells] = Part(cells, None, _references(cells))
        return part

    def _add(self, part: Part) -> Part:
        """Keep a new part, so that equal cells find it again, and count its memory."""
        self._parts[part.cells] = part
        self.size += len(part.cells) + len(part.mentions) + 30
        return part


def draft(thread: Thread) -> Part:
    """Lay a thread out as cells, which still hold its own objects and not their addresses.

    Registers that are not in use are left out, since they may hold stale values.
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
    # So many registers of the top-level frame are in use and belong to variables.
    named = min(op.variables.register + 1, op.result if thread.stack else op.height) if op.variables else 0
    pins = _objects_in(cells[start + 1 : start + 1 + named]) or _objects_in(cells[start:])[:1]
    return Part(tuple(cells), thread.held, _objects_in(cells), pins)


def restore_thread(part: Part) -> Thread:
    """Make a thread, with the number 0, that can run on from a part once the heap is restored."""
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


def keeps_numbering(before: tuple[Part, Part], after: tuple[Part, Part]) -> bool:
    """Tell whether a move from one thread and heap to another surely leaves the numbering and the sharing.

    The objects must stand as the move has left them.
    """
    (thread, heap), (moved, changed) = before, after
    if moved.pins != thread.pins or changed.mentions != heap.mentions:
        return False
    return moved.mentions == thread.mentions or unpinned(moved) == unpinned(thread)


def unpinned(thread: Part) -> list[Instance]:
    """List the objects that a thread mentions and that its pins do not reach."""
    if len(thread.mentions) == len(thread.pins):
        return []
    pinned = reach(thread.pins, {})
    return [instance for instance in thread.mentions if instance not in pinned]


def reach(roots: Iterable[Instance], seen: dict[Instance, None]) -> dict[Instance, None]:
    """Add to the ordered set `seen` all new objects that the roots reach, breadth first, and give it back."""
    found = [root for root in dict.fromkeys(roots) if root not in seen]
    seen.update(dict.fromkeys(found))
    for instance in found:
        for value in instance.values:
            if type(value) is Instance and value not in seen:
                seen[value] = None
                found.append(value)
    return seen


def _shared_objects(threads: Sequence[Part]) -> dict[Instance, None]:
    """Give the set of objects that more than one of the threads reaches."""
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
    return reach(met, {})


def _heap_cells(objects: list[Instance]) -> Cells:
    """Lay restored objects out as a heap's cells, taking the sharing of each from its `serial`."""
    cells: list[Any] = []
    for instance in objects:
        cells += (instance.shape, min(instance.serial, NEVER_SHARED), len(instance.values), *instance.values)
    return (*cells, len(objects))


def _objects_in(cells: Iterable[Any]) -> Cells:
    """Give the objects among the cells, each once, in the order of their first mention."""
    return tuple(dict.fromkeys([value for value in cells if type(value) is Instance]))


def _references(cells: Cells) -> Cells:
    """Strip a heap's cells down to who refers to whom: for each object a None, then those it holds."""
    return tuple([cell if kind is Instance else None for cell in cells if (kind := type(cell)) in _LINKS])

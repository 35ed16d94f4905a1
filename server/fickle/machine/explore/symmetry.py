"""Sorts threads that each run a private object, where those objects are equal.

If two objects hold the same values, no object refers to them and each is known to one thread only, then
exchanging the two leaves the heap as it is. So the threads can change seats, each taking the other's object.
After two of `spawn(new Clerk(till))`, "the first clerk has begun" and "the second has" are thus one state.
"""

from __future__ import annotations

from functools import cache

from ..runtime.heap import Instance
from ..runtime.snapshot import ONCE_SHARED, Part, Snapshot, Snapshots


class Symmetry:
    """Puts the threads of states in order, remembering which objects of each heap can be exchanged."""

    def __init__(self, snapshots: Snapshots) -> None:
        self._snapshots = snapshots
        self._groups = cache(self._find_groups)
        self._with_object = cache(self._replace_object)

    def sorted(self, state: Snapshot) -> tuple[Snapshot, list[int]] | None:
        """Give the state with such threads sorted by rank, and the former seat of each thread.

        Give None if they are in order already.
        """
        groups = self._groups(state[-1])
        if not groups:
            return None
        parts, order = list(state), None
        for group in groups:
            seats = [seat for seat, part in enumerate(state) if part.pins in group]
            ranks = [state[seat].rank for seat in seats]
            if ranks == sorted(ranks):
                continue
            order = order or list(range(len(state) - 1))
            for seat, (_, former) in zip(seats, sorted(zip(ranks, seats, strict=True)), strict=True):
                if seat != former:
                    parts[seat], order[seat] = self._with_object(state[former], state[seat].pins[0]), former
        if order is None:
            return None
        heap = parts.pop()
        return self._snapshots.renumbered(parts, heap), order

    def _find_groups(self, heap: Part) -> tuple[frozenset[tuple[Instance]], ...]:
        """Find the groups of objects in a heap that can be exchanged for one another.

        Each object comes in a tuple of its own, which is the `pins` of the thread that runs it.
        """
        alike: dict[object, list[tuple[Instance]]] = {}
        referred_to = set(heap.mentions)
        for instance, cells in self._snapshots.objects(heap):
            sharing = cells[1]
            if sharing == ONCE_SHARED and instance not in referred_to:
                alike.setdefault(cells, []).append((instance,))
        return tuple(frozenset(group) for group in alike.values() if len(group) > 1)

    def _replace_object(self, thread: Part, instance: Instance) -> Part:
        """Give the part of a thread like this one, but with `instance` in place of its private object."""
        cells = tuple([instance if cell is thread.pins[0] else cell for cell in thread.cells])
        return self._snapshots.thread(cells, [instance])

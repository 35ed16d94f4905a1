"""Sorts threads that each run an object of their own, where those objects are equal.

If two objects hold the same values, no object refers to them and each is known to one thread only, then
exchanging the two leaves the heap as it is. So the threads can change places, each taking the other's object.
"""

from __future__ import annotations

from ..runtime.heap import Instance
from ..runtime.snapshot import ONCE_SHARED, Part, Snapshot, Snapshots


class Twins:
    def __init__(self, snapshots: Snapshots) -> None:
        self._snapshots = snapshots
        self._groups: dict[Part, tuple[frozenset[tuple[Instance]], ...]] = {}
        self._given: dict[tuple[Part, Instance], Part] = {}

    def sorted(self, state: Snapshot) -> tuple[Snapshot, list[int]] | None:
        """With the former slot of each thread. None if they are in order."""
        groups = self._groups.get(state[-1])
        if groups is None:
            groups = self._groups[state[-1]] = self._equal_objects(state[-1])
        if not groups:
            return None
        parts, order = list(state), list(range(len(state) - 1))
        for group in groups:
            slots = [slot for slot, part in enumerate(state) if part.anchors in group]
            for slot, former in zip(slots, sorted(slots, key=lambda slot: state[slot].rank), strict=True):
                if slot != former:
                    parts[slot], order[slot] = self._give(state[former], state[slot].anchors[0]), former
        after = tuple(parts)
        return None if after == state else (after, order)

    def _equal_objects(self, heap: Part) -> tuple[frozenset[tuple[Instance]], ...]:
        """Each as the anchors of a thread that runs it."""
        alike: dict[object, list[tuple[Instance]]] = {}
        referred_to = set(heap.mentions)
        for instance, cells in self._snapshots.objects(heap):
            if cells[1] == ONCE_SHARED and instance not in referred_to:
                alike.setdefault(cells, []).append((instance,))
        return tuple(frozenset(group) for group in alike.values() if len(group) > 1)

    def _give(self, thread: Part, instance: Instance) -> Part:
        if (thread, instance) not in self._given:
            cells = tuple([instance if cell is thread.anchors[0] else cell for cell in thread.cells])
            self._given[thread, instance] = self._snapshots.thread(cells, [instance])
        return self._given[thread, instance]

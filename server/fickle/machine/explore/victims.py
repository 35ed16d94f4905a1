"""Says where each thread of a graph might starve, and which threads do starve on a given fair cycle.

A thread is *held* in a state if it has to wait there, or is inside a loop that has a way out. The graph must
be that of a search for starvation, in which a thread that has no edge has to wait.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from ..runtime.idling import is_in_marked_call
from ..runtime.snapshot import Part, Snapshot
from .graph import Graph
from .loops import Level, LoopAround
from .starvation import fair_cycles
from .successors import Successors


class Victims:
    """Looks for starvation among the states `on_cycles`, which are given by their numbers."""

    def __init__(
        self, successors: Successors, graph: Graph, states: list[Snapshot], on_cycles: list[int]
    ) -> None:
        self._successors = successors
        self._graph = graph
        self._states = states
        self._on_cycles = on_cycles
        self._places: dict[tuple[Part, object], tuple[bool, list[LoopAround]]] = {}
        self._classes_in = cache(self._find_classes)

    def cycles(self) -> Iterator[tuple[int, list[int]]]:
        """Yield fair cycles on which some thread is held in one place, each as its first state and edges.

        Waits at calls come first, and then loops from the innermost out. A wait that only `--may-wait`
        excuses is among them, so that the caller can name its place.
        """
        graph = self._graph
        waiting: dict[tuple[bool, int], set[int]] = defaultdict(set)
        looping: dict[tuple[Level, int], set[int]] = defaultdict(set)
        for number in self._on_cycles:
            state, able = self._states[number], set(graph.able(number))
            for seat in range(len(state) - 1):
                is_marked, loops = self._place(state, seat)
                if seat not in able and not is_marked:
                    waiting[self._successors.is_idle(state, seat), seat].add(number)
                for loop in loops:
                    looping[loop.level, seat].add(number)
        for (_, seat), held in sorted(waiting.items()):
            yield from fair_cycles(graph, seat, held)
        for (level, seat), held in sorted(looping.items(), reverse=True):
            yield from fair_cycles(graph, seat, held, self._escapes(seat, level, held))

    def held_on(self, first: int, cycle: list[int]) -> dict[int, LoopAround | None]:
        """Find the seats of the threads that get no further on a fair cycle, idle servers among them.

        Each comes with the innermost loop that it stays in, or with None if it waits all the way round.
        """
        graph, state = self._graph, self._states[first]
        sources = [first, *[graph.targets[edge] for edge in cycle[:-1]]]
        # A thread that is younger than one that ends takes that one's seat, and so ends in its turn.
        ending = [graph.movers[edge] for edge in cycle if edge in graph.ending_edges]
        held: dict[int, LoopAround | None] = {}
        for seat in range(min([len(state) - 1, *ending])):
            own = [source for source, edge in zip(sources, cycle, strict=True) if graph.movers[edge] == seat]
            if not own:
                held[seat] = None
                continue
            left = min(self._left_level(source, seat) for source in own)
            if loops := [loop for loop in self._place(state, seat)[1] if loop.level < left]:
                held[seat] = loops[-1]
        return held

    def _escapes(self, seat: int, level: Level, held: set[int]) -> set[int]:
        """Give the edges between the states `held` on which a thread leaves its loop at this level."""
        graph = self._graph
        return {
            edge
            for number in held
            for edge in graph.edges(number)
            if graph.movers[edge] == seat
            and graph.targets[edge] in held
            and self._left_level(number, seat) <= level
        }

    def _place(self, state: Snapshot, seat: int) -> tuple[bool, list[LoopAround]]:
        """Tell whether a thread is in a marked call, and list the loops with a way out that it is in."""
        # Whether a method that calls itself has a way out depends on the class of its receiver.
        key = state[seat], self._classes_in(state[-1])
        if key not in self._places:
            thread = self._successors.thread(state, seat)
            self._places[key] = is_in_marked_call(thread), self._successors.loops.loops_around(thread)
        return self._places[key]

    def _find_classes(self, heap: Part) -> object:
        """Give the address and the class of each object of a StateJ state class in a heap."""
        objects = self._successors.snapshots.objects(heap)
        return frozenset((address, shape.cls) for address, (shape, *_) in objects if shape.has_lock)

    def _left_level(self, number: int, seat: int) -> Level:
        """Give the level from which a thread leaves its loops, when it moves from the state `number`."""
        [(_, move, _, _)] = self._successors.of(self._states[number], [seat])
        return move.left_level

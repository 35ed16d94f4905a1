"""Reads the distinct outputs of the runs that end off the finished graph of states.

The graph is an automaton whose edges print lines or are silent. Many paths print the same, so this follows
sets of states, as the subset construction does: all that the program may be in after printing some text.
States from which no run ends are left out.

For `spawn(print("a")); print("b");` the first set leads on by "a" and by "b". Each of those two sets leads by
the other line to a set with an end in it. So the outputs are "a", "b" and "b", "a".
"""

from __future__ import annotations

from functools import cache
from heapq import heappop, heappush

from .graph import Graph, Lines

MAX_OUTPUTS = 100_000
SHORTEST_OUTPUTS = 20

_States = frozenset[int]


def outputs(graph: Graph) -> tuple[list[Lines], bool]:
    """Give the distinct outputs of the runs that end, and whether those are all of them.

    If there are too many, or infinitely many, only the shortest are given.
    """
    if not (graph.end_states and graph.printed):
        return [()] if graph.end_states else [], True
    reader = _Reader(graph)
    every = reader.every()
    return (reader.shortest(), False) if every is None else (every, True)


class _Reader:
    """Follows the sets of states that the program may be in after it has printed some text."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._lines_to_end = _lines_to_an_end(graph)
        self._next = cache(self._find_next)
        self._start = self._reached_silently({0})

    def every(self) -> list[Lines] | None:
        """List all outputs in order, or give None if they are infinitely many or more than `MAX_OUTPUTS`.

        They are infinitely many if printing can lead from a set of states back to the same set.
        """
        ends = self._graph.end_states
        found: set[Lines] = {()} if self._start & ends else set()
        path, printed = {self._start: None}, list[Lines]()
        pending = [iter(self._next(self._start).items())]
        while pending:
            lines, states = next(pending[-1], ((), frozenset[int]()))
            if not lines:
                pending.pop()
                path.popitem()
                del printed[-1:]
                continue
            if states in path or len(found) > MAX_OUTPUTS:
                return None
            path[states] = None
            printed.append(lines)
            if not states.isdisjoint(ends):
                found.add(tuple(line for part in printed for line in part))
            pending.append(iter(self._next(states).items()))
        return sorted(found)

    def shortest(self) -> list[Lines]:
        """List the `SHORTEST_OUTPUTS` shortest outputs, by their number of lines and then by their text.

        Each beginning of an output is queued under the length of its shortest completion.
        """
        found: dict[Lines, None] = {}
        queue: list[tuple[int, Lines, _States]] = [(0, (), self._start)]
        seen = set(queue)
        while queue and len(found) < SHORTEST_OUTPUTS:
            _, printed, states = heappop(queue)
            if not states.isdisjoint(self._graph.end_states):
                found[printed] = None
            for lines, after in self._next(states).items():
                length = len(printed) + len(lines) + min(map(self._lines_to_end.__getitem__, after))
                if (entry := (length, printed + lines, after)) not in seen:
                    seen.add(entry)
                    heappush(queue, entry)
        return list(found)

    def _reached_silently(self, states: set[int]) -> _States:
        """Give the states with all that they reach without printing, and from which a run still ends."""
        graph, pending = self._graph, list(states)
        while pending:
            for edge in graph.edges(pending.pop()):
                target = graph.targets[edge]
                if target not in states and target in self._lines_to_end and edge not in graph.printed:
                    states.add(target)
                    pending.append(target)
        return frozenset(states)

    def _find_next(self, states: _States) -> dict[Lines, _States]:
        """Give, for each text that can be printed next, all the states that the program may then be in."""
        graph = self._graph
        targets: dict[Lines, set[int]] = {}
        for state in states:
            for edge in graph.edges(state):
                if edge in graph.printed and graph.targets[edge] in self._lines_to_end:
                    targets.setdefault(graph.printed[edge], set()).add(graph.targets[edge])
        return {lines: self._reached_silently(after) for lines, after in targets.items()}


def _lines_to_an_end(graph: Graph) -> dict[int, int]:
    """Give, for each state from which a run ends, the fewest lines that such a run still prints."""
    sources: list[list[int]] = [[] for _ in range(graph.expanded)]
    printing: dict[int, list[tuple[int, int]]] = {}
    for state in range(graph.expanded):
        for edge in graph.edges(state):
            if edge in graph.printed:
                printing.setdefault(graph.targets[edge], []).append((len(graph.printed[edge]), state))
            else:
                sources[graph.targets[edge]].append(state)
    fewest: dict[int, int] = {}
    queue = sorted((0, end) for end in graph.end_states)
    while queue:
        count, first = heappop(queue)
        pending = [first]
        for state in pending:
            if state not in fewest:
                fewest[state] = count
                pending += sources[state]
                for more, source in printing.get(state, ()):
                    heappush(queue, (count + more, source))
    return fewest

"""The distinct outputs of the runs that end, read off the graph of states."""

from __future__ import annotations

from heapq import heappop, heappush

from .graph import Graph, Lines

MAX_OUTPUTS = 100_000
SHORTEST_OUTPUTS = 20

_States = frozenset[int]


def outputs(graph: Graph) -> tuple[list[Lines], bool]:
    """All of them and True; or, if they are too many or infinitely many, the shortest and False."""
    if not (graph.ends and graph.printed):
        return [()] if graph.ends else [], True
    reader = _Reader(graph)
    every = reader.every()
    return (reader.shortest(), False) if every is None else (every, True)


class _Reader:
    """Follows the sets of states that the program may be in after it has printed something."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._to_print = _lines_to_an_end(graph)
        self._known: dict[_States, dict[Lines, _States]] = {}
        self._start = self._silent_closure({0})

    def every(self) -> list[Lines] | None:
        ends = self._graph.ends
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
        """By length and then by text. Each prefix is queued under the length of its shortest completion."""
        found: dict[Lines, None] = {}
        queue: list[tuple[int, Lines, _States]] = [(0, (), self._start)]
        seen = set(queue)
        while queue and len(found) < SHORTEST_OUTPUTS:
            length, printed, states = heappop(queue)
            if not states.isdisjoint(self._graph.ends):
                found[printed] = None
            for lines, after in self._next(states).items():
                length = len(printed) + len(lines) + min(map(self._to_print.__getitem__, after))
                if (entry := (length, printed + lines, after)) not in seen:
                    seen.add(entry)
                    heappush(queue, entry)
        return list(found)

    def _silent_closure(self, states: set[int]) -> _States:
        graph, pending = self._graph, list(states)
        while pending:
            for edge in graph.edges(pending.pop()):
                target = graph.targets[edge]
                if target not in states and target in self._to_print and edge not in graph.printed:
                    states.add(target)
                    pending.append(target)
        return frozenset(states)

    def _next(self, states: _States) -> dict[Lines, _States]:
        """For each thing that can be printed next, all the states that the program may then be in."""
        if states not in self._known:
            graph = self._graph
            targets: dict[Lines, set[int]] = {}
            for state in states:
                for edge in graph.edges(state):
                    if edge in graph.printed and graph.targets[edge] in self._to_print:
                        targets.setdefault(graph.printed[edge], set()).add(graph.targets[edge])
            self._known[states] = {lines: self._silent_closure(after) for lines, after in targets.items()}
        return self._known[states]


def _lines_to_an_end(graph: Graph) -> dict[int, int]:
    """For each state from which a run ends, the fewest lines that one prints."""
    sources: list[list[int]] = [[] for _ in range(graph.expanded)]
    printing: dict[int, list[tuple[int, int]]] = {}
    for state in range(graph.expanded):
        for edge in graph.edges(state):
            if edge in graph.printed:
                printing.setdefault(graph.targets[edge], []).append((len(graph.printed[edge]), state))
            else:
                sources[graph.targets[edge]].append(state)
    fewest: dict[int, int] = {}
    queue = sorted((0, end) for end in graph.ends)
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

"""The distinct outputs of the runs that end, read off the graph of states."""

from __future__ import annotations

from array import array

Lines = tuple[str, ...]

MAX_OUTPUTS = 100_000


class TooManyOutputsError(Exception):
    pass


class Graph:
    """Output labels the edges and is no part of a state, so a program that prints for ever can be finite."""

    def __init__(self) -> None:
        self.ends: set[int] = set()
        self._first_edge = array("q", [0])
        self._targets = array("i")
        self._printed: dict[int, Lines] = {}

    def add_edge(self, target: int, lines: Lines) -> None:
        """From the state being expanded. States are expanded in order."""
        if lines:
            self._printed[len(self._targets)] = lines
        self._targets.append(target)

    def close_state(self) -> None:
        self._first_edge.append(len(self._targets))

    def outputs(self) -> list[Lines]:
        """Raises `TooManyOutputsError`, in particular if there are infinitely many."""
        if not (self.ends and self._printed):
            return [()] if self.ends else []
        useful = self._can_end()
        found: set[Lines] = set()
        successors: dict[frozenset[int], dict[Lines, frozenset[int]]] = {}
        start = self._silent_closure({0}, useful)
        path, printed = {start: None}, list[Lines]()
        pending = [iter(self._next(start, useful, successors).items())]
        if start & self.ends:
            found.add(())
        while pending:
            lines, states = next(pending[-1], ((), frozenset[int]()))
            if not lines:
                pending.pop()
                path.popitem()
                del printed[-1:]
                continue
            if states in path:
                raise TooManyOutputsError("the runs that end have infinitely many different outputs")
            path[states] = None
            printed.append(lines)
            if not states.isdisjoint(self.ends):
                found.add(tuple(line for part in printed for line in part))
                if len(found) > MAX_OUTPUTS:
                    raise TooManyOutputsError(
                        f"the runs that end have more than {MAX_OUTPUTS:,} different outputs"
                    )
            pending.append(iter(self._next(states, useful, successors).items()))
        return sorted(found)

    def _edges(self, state: int) -> range:
        return range(self._first_edge[state], self._first_edge[state + 1])

    def _can_end(self) -> set[int]:
        sources: list[list[int]] = [[] for _ in self._first_edge]
        for state in range(len(self._first_edge) - 1):
            for edge in self._edges(state):
                sources[self._targets[edge]].append(state)
        useful, pending = set(self.ends), list(self.ends)
        while pending:
            new = set(sources[pending.pop()]) - useful
            useful |= new
            pending += new
        return useful

    def _silent_closure(self, states: set[int], useful: set[int]) -> frozenset[int]:
        pending = list(states)
        while pending:
            for edge in self._edges(pending.pop()):
                target = self._targets[edge]
                if target not in states and target in useful and edge not in self._printed:
                    states.add(target)
                    pending.append(target)
        return frozenset(states)

    def _next(
        self,
        states: frozenset[int],
        useful: set[int],
        known: dict[frozenset[int], dict[Lines, frozenset[int]]],
    ) -> dict[Lines, frozenset[int]]:
        """For each thing that can be printed next, all the states that the program may then be in."""
        if states not in known:
            targets: dict[Lines, set[int]] = {}
            for state in states:
                for edge in self._edges(state):
                    if edge in self._printed and self._targets[edge] in useful:
                        targets.setdefault(self._printed[edge], set()).add(self._targets[edge])
            known[states] = {lines: self._silent_closure(after, useful) for lines, after in targets.items()}
        return known[states]

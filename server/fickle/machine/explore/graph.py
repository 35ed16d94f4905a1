"""The states that a search has numbered, and the moves between them, which are the edges."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator

Lines = tuple[str, ...]
"""The lines that a move or a whole run prints."""


class Graph:
    """A graph in flat arrays, in which states and edges are both known by their numbers.

    Output labels the edges and is no part of a state, so a program that prints for ever can have a finite
    graph. To *expand* a state is to find its edges. States are expanded in order, so the edges of each are
    adjacent.
    """

    def __init__(self) -> None:
        self.end_states: set[int] = set()
        """The states in which a run has ended well."""
        self.parents, self.first_movers = array("i", [0]), array("i", [0])
        """For each state, the one from which it was first reached, and the seat of the thread that moved."""
        self.first_edge = array("q", [0])
        """For each expanded state the number of its first edge, and last the number of all edges."""
        self.targets = array("i")
        """For each edge, the state to which it leads."""
        self.movers = array("i")
        """For each edge, the seat of the thread that moves."""
        self.printed: dict[int, Lines] = {}
        """The output of each edge that has any."""
        self.ending_edges: set[int] = set()
        """The edges on which a thread ends. They are recorded only in a search for starvation."""

    @property
    def expanded(self) -> int:
        """Give the number of states that have been expanded."""
        return len(self.first_edge) - 1

    def edges(self, state: int) -> range:
        """Give the numbers of the edges that leave an expanded state."""
        return range(self.first_edge[state], self.first_edge[state + 1])

    def able(self, state: int) -> Iterable[int]:
        """Give the seats of the threads that move along the edges of an expanded state."""
        return self.movers[self.first_edge[state] : self.first_edge[state + 1]]

    def after(self, state: int) -> Iterable[int]:
        """Give the states to which a state's edges lead, or none if it has not been expanded."""
        first = self.first_edge
        return self.targets[first[state] : first[state + 1]] if state + 1 < len(first) else ()


def components(roots: Iterable[int], after: Callable[[int], Iterable[int]]) -> Iterator[list[int]]:
    """Yield the strongly connected components that the roots reach, by Tarjan's algorithm without recursion.

    A component is a largest set of states that all reach one another. `after` gives the states that follow
    one.
    """
    done = 1 << 62
    low: dict[int, int] = {}
    open_states: list[int] = []
    for root in roots:
        if root in low:
            continue
        low[root] = 0
        open_states.append(root)
        path = [(root, 0, iter(after(root)))]
        while path:
            state, index, targets = path[-1]
            for target in targets:
                reached = low.get(target)
                if reached is None:
                    low[target] = len(open_states)
                    path.append((target, len(open_states), iter(after(target))))
                    open_states.append(target)
                    break
                if reached < low[state]:
                    low[state] = reached
            else:
                path.pop()
                if low[state] == index:
                    component = open_states[index:]
                    del open_states[index:]
                    for member in component:
                        low[member] = done
                    yield component
                elif low[state] < low[path[-1][0]]:
                    low[path[-1][0]] = low[state]

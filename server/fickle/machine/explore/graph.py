"""The states that a search has numbered, and the moves between them."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator

Lines = tuple[str, ...]


class Graph:
    """Output labels the edges and is no part of a state, so a program that prints for ever can be finite.

    States are expanded in order, and the edges of each are appended together.
    """

    def __init__(self) -> None:
        self.ends: set[int] = set()
        self.first_edge = array("q", [0])
        self.targets = array("i")
        self.movers = array("i")
        self.printed: dict[int, Lines] = {}
        self.last_moves: set[int] = set()
        """The edges on which a thread ends."""

    @property
    def expanded(self) -> int:
        return len(self.first_edge) - 1

    def edges(self, state: int) -> range:
        return range(self.first_edge[state], self.first_edge[state + 1])

    def after(self, state: int) -> Iterable[int]:
        first = self.first_edge
        return self.targets[first[state] : first[state + 1]] if state + 1 < len(first) else ()


def components(roots: Iterable[int], after: Callable[[int], Iterable[int]]) -> Iterator[list[int]]:
    """The strongly connected ones, by Tarjan's algorithm without recursion."""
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

"""Finds starvation: a fair cycle of states, all round which one thread, the *victim*, waits or is in a loop.

- A thread's *seat* is its index in a state. In this search threads sit in the order of their age, and a state
  has an edge for each one that can move.
- A cycle is *fair* if every thread that can move somewhere on it also does move on it.
- A *component* is a largest set of states that all reach one another.

The states in which the victim waits are split into components. If a thread can move in a component but has no
edge that stays in it, no fair cycle passes through the states in which it can. Those are removed, and the
rest is split again. A component from which nothing is removed has a fair cycle.

    state class Room {
      state EMPTY { void enter() { this!!ONE }  void clean() { } }
      state ONE { void enter() { this!!TWO }  void leave() { this!!EMPTY } }
      state TWO { void leave() { this!!ONE } }
    }

Let two visitors each repeat `enter(); leave()`, while the victim calls `clean()`. It waits when only A is
inside, when both are, and when only B is. Those states form a component in which A and B both move, so the
cycle "B enters, A leaves, A enters, B leaves" starves it. With one visitor, each way round passes a state in
which the room is empty, so the states in which the victim waits have no cycle.

A victim in a loop is treated in the same way. The states are then those in which it is inside that loop, and
the edges on which it leaves the loop are left out.

Threads may also start and end on a cycle. When one ends, those in later seats move down, and so each in its
turn comes to the seat that ends. Fairness therefore only concerns the seats up to the first that ends.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator

from .graph import Graph, components

_EdgesOf = Callable[[int], list[int]]
"""A function that gives those edges of a state which a cycle may use."""


def fair_cycles(
    graph: Graph, victim: int, held: set[int], escapes: Container[int] = ()
) -> Iterator[tuple[int, list[int]]]:
    """Yield a fair cycle for each fair component of `held`, the states in which the seat `victim` is held.

    No cycle uses one of the edges `escapes`. A cycle is given as its first state, and its edges.
    """
    pending = [held]
    while pending:
        states = pending.pop()
        for component in list(components(sorted(states), _targets_within(graph, victim, states, escapes))):
            members = set(component)
            within = _edges_within(graph, victim, members, escapes)
            edges = [edge for state in component for edge in within(state)]
            if not edges:
                continue
            ending = [edge for edge in edges if edge in graph.ending_edges]
            first_to_end = min([graph.movers[edge] for edge in ending], default=1 << 30)
            moving = {graph.movers[edge] for edge in edges}
            fair = {
                state
                for state in component
                if all(seat in moving or seat > first_to_end for seat in graph.able(state))
            }
            if fair == members:
                yield min(members), _fair_cycle(graph, within, min(members), first_to_end, moving & {victim})
            elif fair:
                pending.append(fair)


def _edges_within(graph: Graph, victim: int, states: set[int], escapes: Container[int]) -> _EdgesOf:
    """Make a function that lists a state's edges which lead into `states` and keep the victim in its seat."""
    return lambda state: [
        edge
        for edge in graph.edges(state)
        if graph.targets[edge] in states
        and edge not in escapes
        and not (edge in graph.ending_edges and graph.movers[edge] < victim)
    ]


def _targets_within(
    graph: Graph, victim: int, states: set[int], escapes: Container[int]
) -> Callable[[int], list[int]]:
    """Make a function that lists the states to which the edges of `_edges_within` lead from a state."""
    within = _edges_within(graph, victim, states, escapes)
    return lambda state: [graph.targets[edge] for edge in within(state)]


def _fair_cycle(graph: Graph, within: _EdgesOf, start: int, first_to_end: int, wanted: set[int]) -> list[int]:
    """Find a short fair cycle from `start` through a fair component, and list its edges.

    Each seat that can move in a state on the cycle is *owed* a move, and so is each of `wanted`. The seats
    from `first_to_end` on are all paid at once, by an edge on which the thread in that seat ends.
    """
    cycle: list[int] = []

    def is_owed(edge: int) -> bool:
        """Tell whether taking this edge gives a seat the move that it is owed."""
        mover = graph.movers[edge]
        return mover in owed and (mover < first_to_end or edge in graph.ending_edges)

    at, paid = start, set[int]()
    while True:
        visited = [start, *[graph.targets[edge] for edge in cycle]]
        owed = {min(seat, first_to_end) for state in visited for seat in graph.able(state)} | wanted
        owed -= paid
        if not owed and at == start:
            return cycle
        way = _shortest_way(graph, within, at, is_owed if owed else lambda edge: graph.targets[edge] == start)
        paid |= {graph.movers[edge] for edge in way if is_owed(edge)}
        cycle += way
        at = graph.targets[way[-1]]


def _shortest_way(graph: Graph, within: _EdgesOf, start: int, is_goal: Callable[[int], bool]) -> list[int]:
    """List the fewest edges that lead on from `start` and finish with an edge that is a goal."""
    came_by: dict[int, tuple[int, int]] = {}
    pending = [start]
    for state in pending:
        for edge in within(state):
            if is_goal(edge):
                way = [edge]
                while state != start:
                    state, edge = came_by[state]
                    way.append(edge)
                return way[::-1]
            if graph.targets[edge] not in came_by:
                came_by[graph.targets[edge]] = state, edge
                pending.append(graph.targets[edge])
    raise AssertionError("the states of a component reach one another")

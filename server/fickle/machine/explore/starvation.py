"""Finds fair cycles on which one thread waits throughout.

Threads are in the order of their age, and every state has an edge for each that can move. If the thread in
some slot ends on a cycle, all in later slots move down until they end too, so fairness only concerns the
earlier slots.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from .graph import Graph, components


def fair_cycles(graph: Graph, victim: int, waiting: set[int]) -> Iterator[tuple[int, list[int]]]:
    """Among the states in which that slot waits. Each is a state, and the slots that move from it on."""
    pending = [waiting]
    while pending:
        states = pending.pop()
        inside = _edges_within(graph, victim, states)
        for component in list(components(sorted(states), _targets(graph, inside))):
            members = set(component)
            within = _edges_within(graph, victim, members)
            edges = [edge for state in component for edge in within(state)]
            if not edges:
                continue
            ending = [edge for edge in edges if edge in graph.last_moves]
            lasting = min([graph.movers[edge] for edge in ending], default=1 << 30)
            moving = {graph.movers[edge] for edge in edges}
            fair = {
                state
                for state in component
                if all(graph.movers[e] in moving or graph.movers[e] > lasting for e in graph.edges(state))
            }
            if fair == members:
                yield min(members), _tour(graph, within, min(members), lasting)
            elif fair:
                pending.append(fair)


def _edges_within(graph: Graph, victim: int, states: set[int]) -> Callable[[int], list[int]]:
    """Those on which the victim keeps its slot."""
    return lambda state: [
        edge
        for edge in graph.edges(state)
        if graph.targets[edge] in states and not (edge in graph.last_moves and graph.movers[edge] < victim)
    ]


def _targets(graph: Graph, within: Callable[[int], list[int]]) -> Callable[[int], list[int]]:
    return lambda state: [graph.targets[edge] for edge in within(state)]


def _tour(graph: Graph, within: Callable[[int], list[int]], start: int, lasting: int) -> list[int]:
    """A short cycle that moves each thread that could move on it."""
    tour: list[int] = []

    def is_owed(edge: int) -> bool:
        mover = min(graph.movers[edge], lasting)
        return mover in owed and (
            mover < lasting or (graph.movers[edge] == mover and edge in graph.last_moves)
        )

    at, paid = start, set[int]()
    while True:
        visited = [start, *[graph.targets[edge] for edge in tour]]
        owed = {min(graph.movers[edge], lasting) for state in visited for edge in graph.edges(state)} - paid
        if not owed and at == start:
            return [graph.movers[edge] for edge in tour]
        way = _way(graph, within, at, is_owed if owed else lambda edge: graph.targets[edge] == start)
        paid |= {min(graph.movers[edge], lasting) for edge in way if is_owed(edge)}
        tour += way
        at = graph.targets[way[-1]]


def _way(
    graph: Graph, within: Callable[[int], list[int]], start: int, is_goal: Callable[[int], bool]
) -> list[int]:
    """The fewest edges of which the last is a goal."""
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

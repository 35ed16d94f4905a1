"""Finds the threads that are caught.

Once caught, a thread stays so. Every run that goes on can reach a *trap*, a set of states that all reach one
another and nothing else, so it is enough to look at one state of each trap.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ...syntax.nodes import Node
from ..runtime.outcomes import Caught
from ..runtime.snapshot import Snapshot
from .graph import Graph, components
from .loops import loops_around
from .successors import Successors, reordered


def traps(graph: Graph, halting: Collection[int]) -> list[int]:
    """The first state of each trap, but for those in which runs end or fail."""
    found = []
    for component in components([0], graph.after):
        first = min(component)
        after = graph.after(first)
        if not after or (len(component) == 1 and any(target != first for target in after)):
            continue
        members = set(component)
        if all(state not in halting and members.issuperset(graph.after(state)) for state in component):
            found.append(first)
    return sorted(found)


def caught_threads(successors: Successors, state: Snapshot) -> Iterator[tuple[Caught, Node | None]]:
    """In a state of a trap. Threads are named by their slots, and each comes with its call or loop."""
    for slot in range(len(state) - 1):
        if found := _caught(successors, state, slot):
            yield found


def at_its_call(successors: Successors, state: Snapshot, slot: int) -> tuple[Caught, Node | None]:
    thread = successors.thread(state, slot)
    node = thread.op.node
    return Caught(slot, False, len(thread.stack), node.start if node else 0), node


def _caught(successors: Successors, start: Snapshot, first: int) -> tuple[Caught, Node | None] | None:
    """Follows one thread through all that can happen, until it has moved and left each loop that counts."""
    loops = [one for one in loops_around(successors.thread(start, first)) if one[1] in successors.loops.left]
    has_moved = False
    pending = [(start, first)]
    seen = set(pending)
    for state, slot in pending:
        slots = list(range(len(state) - 1))
        for transition in successors.of(state, slots):
            mover, move, after, order = transition
            if mover == slot:
                has_moved = True
                loops = [one for one in loops if one[0] < move.left]
            if move.halt or (has_moved and not loops):
                return None
            entry = after, slot if order == mover else reordered(slots, transition, len(slots)).index(slot)
            if entry not in seen:
                seen.add(entry)
                pending.append(entry)
    if has_moved:
        (depth, _), loop = loops[-1]
        return Caught(first, True, depth, loop.start), loop
    return None if successors.is_idle(start, first) else at_its_call(successors, start, first)

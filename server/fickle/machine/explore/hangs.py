"""Finds hangs, by finding the threads that are caught.

- A thread is *caught* if, whatever happens next, it never gets past the call at which it waits, or never gets
  out of a loop that has a way out (`loops.py`).
- A *trap* is a set of states that all reach one another and nothing else.
- A thread's *seat* is its index in a state.

Once caught, a thread stays so, and every run that goes on for ever can reach a trap. So it is enough to take
one state of each trap, and to follow each thread from there. In this program, thread 1 may miss the signal:

    class Flag { bool up; }
    Flag f := new Flag; f.up := false;
    spawn(f.up := true; f.up := false);
    while (!f.up) { }

The search finds seven states. Those that matter here are:

    state  f.up   thread 2 is about to  thread 1 moves to  thread 2 moves to
    2      false  raise the flag        2                  3
    3      true   lower it              4, and ends        5, and ends
    5      false                        5

State 2 reaches itself, but it is no trap, since it also reaches 3. State 5 is a trap. The loop has a way out,
since it has a condition. From 5 thread 1 moves but never leaves it, so it is caught.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..runtime.outcomes import Caught
from ..runtime.snapshot import Snapshot
from .graph import Graph, components
from .loops import LoopAround
from .successors import Successors, reordered


def cyclic_components(graph: Graph) -> list[list[int]]:
    """List the largest sets of states that all reach one another, but only those that have a cycle."""
    return [one for one in components([0], graph.after) if len(one) > 1 or one[0] in graph.after(one[0])]


def traps(graph: Graph, cyclic: list[list[int]], halting: Collection[int]) -> list[int]:
    """List the first state of each trap among the components `cyclic`, in order.

    `halting` has the states from which some move halts the program, and so leaves a trap.
    """
    found = []
    for component in cyclic:
        members = set(component)
        if all(state not in halting and members.issuperset(graph.after(state)) for state in component):
            found.append(min(component))
    return sorted(found)


def held_threads(
    successors: Successors, graph: Graph, states: Sequence[Snapshot], number: int
) -> dict[int, LoopAround | None]:
    """Find the seats of the threads that get no further from a state of a trap, idle servers among them.

    Each comes with the innermost loop that it never leaves, or with None if it never moves at all.
    """
    held: dict[int, LoopAround | None] = {}
    for seat in range(len(states[number]) - 1):
        has_moved, loops = _follow_thread(successors, graph, states, number, seat)
        if loops or not has_moved:
            held[seat] = loops[-1] if has_moved else None
    return held


def caught_at_its_call(successors: Successors, state: Snapshot, seat: int) -> tuple[Caught, object]:
    """Make the record that a thread never gets past its current call, and give it with the call's node.

    `seat` is the thread's position among those of `state`.
    """
    thread = successors.thread(state, seat)
    node = thread.op.node
    return Caught(thread=seat, in_loop=False, depth=len(thread.stack), offset=node.start if node else 0), node


def _follow_thread(
    successors: Successors, graph: Graph, states: Sequence[Snapshot], start: int, first: int
) -> tuple[bool, list[LoopAround]]:
    """Tell whether the thread in the seat `first` ever moves, and list the loops that it never leaves.

    This follows it from the state `start` of a trap, along the graph's own edges. They have every step that
    any run from there takes, and the orders that the search has skipped may be infinitely many.
    """
    loops = successors.loops.loops_around(successors.thread(states[start], first))
    has_moved = False
    pending = [(start, first)]
    seen = set(pending)
    for number, seat in pending:
        state = states[number]
        seats = list(range(len(state) - 1))
        # The search moves only one of several equal threads, and that one may as well be ours.
        entries = [(number, other) for other in seats if state[other] is state[seat]]
        for edge, transition in zip(
            graph.edges(number), successors.of(state, graph.able(number)), strict=True
        ):
            mover, move, _, order = transition
            if mover == seat:
                has_moved = True
                loops = [loop for loop in loops if loop.level < move.left_level]
                if not loops:
                    return True, []
            # If the mover has kept its seat, so has every thread.
            next_seat = seat if order == mover else reordered(seats, transition, len(seats)).index(seat)
            entries.append((graph.targets[edge], next_seat))
        for entry in entries:
            if entry not in seen:
                seen.add(entry)
                pending.append(entry)
    return has_moved, loops

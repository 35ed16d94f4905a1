"""Finds hangs, by finding the threads that are caught.

- A thread is *caught* if, whatever happens next, it never gets past the call at which it waits, or never gets
  out of a loop that counts. A loop *counts* if some run does leave it (`loops.py`).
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

State 2 reaches itself, but it is no trap, since it also reaches 3. State 5 is a trap. The loop counts, since
thread 1 leaves it on the way from 3 to 4. From 5 that thread moves but never leaves it, so it is caught.
"""

from __future__ import annotations

from collections.abc import Collection

from ...syntax.nodes import Node
from ..runtime.outcomes import Caught
from ..runtime.snapshot import Snapshot
from .graph import Graph, components
from .loops import loops_around
from .successors import Successors, reordered


def traps(graph: Graph, halting: Collection[int]) -> list[int]:
    """List the first state of each trap, in order, leaving out traps in which a run ends or halts.

    `halting` has the states from which some move halts the program.
    """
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


def caught_threads(successors: Successors, state: Snapshot) -> dict[Caught, Node | None]:
    """Find the threads that are caught in a state of a trap, each with the node of its call or loop.

    They are named by their seats.
    """
    followed = [_follow_thread(successors, state, seat) for seat in range(len(state) - 1)]
    return dict(filter(None, followed))


def caught_at_its_call(successors: Successors, state: Snapshot, seat: int) -> tuple[Caught, Node | None]:
    """Make the record that a thread never gets past its current call, and give it with the call's node.

    `seat` is the thread's position among those of `state`.
    """
    thread = successors.thread(state, seat)
    node = thread.op.node
    return Caught(thread=seat, in_loop=False, depth=len(thread.stack), offset=node.start if node else 0), node


def _follow_thread(successors: Successors, start: Snapshot, first: int) -> tuple[Caught, Node | None] | None:
    """Say where the thread in the seat `first` is caught, with the node of that place, or give None.

    This follows it through all that can happen from `start`. It is free once it has moved and has left each
    loop that counts, or if the program can halt. If it moves, it is caught in the innermost loop that it
    never leaves. If it never moves, it is caught at its call, unless it is an idle server.
    """
    around = loops_around(successors.thread(start, first))
    loops = [(level, loop) for level, loop in around if loop in successors.loops.ever_left]
    has_moved = False
    pending = [(start, first)]
    seen = set(pending)
    for state, seat in pending:
        seats = list(range(len(state) - 1))
        for transition in successors.of(state, seats):
            mover, move, after, order = transition
            if mover == seat:
                has_moved = True
                loops = [(level, loop) for level, loop in loops if level < move.left_level]
            if move.halt or (has_moved and not loops):
                return None
            # If the mover has kept its seat, so has every thread.
            entry = after, seat if order == mover else reordered(seats, transition, len(seats)).index(seat)
            if entry not in seen:
                seen.add(entry)
                pending.append(entry)
    if has_moved:
        (depth, _), loop = loops[-1]
        return Caught(thread=first, in_loop=True, depth=depth, offset=loop.start), loop
    return None if successors.is_idle(start, first) else caught_at_its_call(successors, start, first)

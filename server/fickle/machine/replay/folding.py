"""Chooses the stretches of a run that a story *folds*, which is to tell them in one line.

There are three kinds: the set-up before the first `spawn`, the repeated turns of a loop, and the middle of
any other long stretch. Apart from the set-up, none holds a switch of threads, a `spawn`, or a step that must
be shown. In this program the turns that print 1 to 8 are folded, and those that print 0 and 9 stay:

    for (int i := 0; i < 10; i++) print(i); print("end"); assert false;
"""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from ..runtime.code import Op, Step
from ..runtime.schedulers import Turns
from .dependence import Dependence

_MOST_STEPS_SHOWN = 1_200
"""About how many steps stay unfolded, unless the schedule has more turns than that."""
_LONGEST_END = 40
"""The most steps that stay unfolded at each end of a long stretch."""


class Stretch(NamedTuple):
    """The atomic steps from `start` up to `end`, which are to be folded."""

    start: int
    end: int
    kind: Literal["setup", "loop", "long"]
    loop: Op | None = None
    """For a loop, the operation that begins each of its turns."""
    loop_turns: int = 0


class _OpenLoop(NamedTuple):
    """A loop that the thread is in: its first operation, its depth, and each turn's first step."""

    op: Op
    depth: int
    turn_starts: list[int]

    def holds(self, op: Op, depth: int) -> bool:
        """Tell whether a step at this operation and depth is still in the loop, or in a call that it made."""
        return depth > self.depth or (depth == self.depth and self.op.loops[-1] in op.loops)


def stretches(run: Dependence, turns: Turns, kept: set[int]) -> list[Stretch]:
    """List the stretches of a run to fold, in order. After the set-up, the steps in `kept` stay outside."""
    start = run.first_spawn or 0
    alone = kept | {len(run.ops) - 1} | {step for step, op in enumerate(run.ops) if op.step is Step.SPAWN}
    cuts = {start, *accumulate(length for _, length in turns), *alone, *(step + 1 for step in alone)}
    parts = list(pairwise(sorted(cut for cut in cuts if start <= cut <= len(run.ops))))
    kept_at_ends = min(_LONGEST_END, max(3, _MOST_STEPS_SHOWN // (2 * len(parts) + 1)))
    found = [Stretch(start=0, end=start, kind="setup")] if start else []
    for first, end in parts:
        found += _with_middle_folded(first, end, _repeated_turns(run, first, end), kept_at_ends)
    return found


def _repeated_turns(run: Dependence, start: int, end: int) -> list[Stretch]:
    """List, for each loop between these steps, a stretch of all its whole turns but the first and the last.

    A loop with fewer than four gets none. An outer loop's stretch takes the place of those inside it.
    """
    found: list[Stretch] = []
    entered: list[_OpenLoop] = []

    def leave() -> None:
        """Close the innermost open loop, and fold its middle turns if it had enough."""
        loop = entered.pop()
        if len(loop.turn_starts) > 4:
            first, last, count = loop.turn_starts[1], loop.turn_starts[-2], len(loop.turn_starts) - 3
            inner = []
            while found and found[-1].start >= first:
                inner.append(found.pop())
            found.append(Stretch(start=first, end=last, kind="loop", loop=loop.op, loop_turns=count))
            found.extend(one for one in reversed(inner) if one.start >= last)

    for step in range(start, end):
        op, depth = run.ops[step], run.depths[step]
        while entered and not entered[-1].holds(op, depth):
            leave()
        if op.step is Step.TURN:
            if not (entered and entered[-1].op is op and entered[-1].depth == depth):
                entered.append(_OpenLoop(op, depth, []))
            entered[-1].turn_starts.append(step)
    while entered:
        leave()
    return found


def _with_middle_folded(start: int, end: int, folds: list[Stretch], kept_at_ends: int) -> list[Stretch]:
    """Give the folds between these steps, with one long fold in the middle if too much is still shown.

    That happens in a recursion, for example. `kept_at_ends` steps then stay unfolded at each end.
    """
    edges = [start, *(edge for fold in folds for edge in (fold.start, fold.end)), end]
    shown = [step for first, last in zip(edges[::2], edges[1::2], strict=True) for step in range(first, last)]
    if len(shown) <= 3 * kept_at_ends:
        return folds
    middle = Stretch(start=shown[kept_at_ends], end=shown[-kept_at_ends], kind="long")
    return sorted([middle, *(one for one in folds if one.end <= middle.start or one.start >= middle.end)])

"""The stretches of a run that are told in one line. A switch of threads or a decisive write ends one."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from ..runtime.code import Op, Step
from ..runtime.schedulers import Turns
from .dependence import Dependence

_ROOM = 1_200
"""About how many steps stay unfolded, unless there are more turns than that."""
_LONGEST_END = 40


class Stretch(NamedTuple):
    start: int
    end: int
    kind: Literal["setup", "loop", "long"]
    loop: Op | None = None
    turns: int = 0


@dataclass(slots=True)
class _Loop:
    op: Op
    depth: int
    heads: list[int]


def stretches(run: Dependence, turns: Turns, kept: set[int]) -> list[Stretch]:
    """In order, counted in atomic steps."""
    start = run.first_spawn or 0
    alone = kept | {len(run.ops) - 1} | {step for step, op in enumerate(run.ops) if op.step is Step.SPAWN}
    cuts = {start, *accumulate(length for _, length in turns), *alone, *(step + 1 for step in alone)}
    parts = list(pairwise(sorted(cut for cut in cuts if start <= cut <= len(run.ops))))
    ends = min(_LONGEST_END, max(3, _ROOM // (2 * len(parts) + 1)))
    found = [Stretch(0, start, "setup")] if start else []
    for first, end in parts:
        found += _shortened(first, end, _repeats(run, first, end), ends)
    return found


def _repeats(run: Dependence, start: int, end: int) -> list[Stretch]:
    """All but the first and the last whole turn of each loop. An outer loop's hide an inner one's."""
    found: list[Stretch] = []
    entered: list[_Loop] = []

    def leave() -> None:
        loop = entered.pop()
        if len(loop.heads) > 4:
            first, last = loop.heads[1], loop.heads[-2]
            inner = []
            while found and found[-1].start >= first:
                inner.append(found.pop())
            found.append(Stretch(first, last, "loop", loop.op, len(loop.heads) - 3))
            found.extend(one for one in reversed(inner) if one.start >= last)

    for step in range(start, end):
        op, depth = run.ops[step], run.depths[step]
        while entered and (
            entered[-1].depth > depth
            or (entered[-1].depth == depth and entered[-1].op.loops[-1] not in op.loops)
        ):
            leave()
        if op.step is Step.TURN:
            if not (entered and entered[-1].op is op and entered[-1].depth == depth):
                entered.append(_Loop(op, depth, []))
            entered[-1].heads.append(step)
    while entered:
        leave()
    return found


def _shortened(start: int, end: int, folds: list[Stretch], ends: int) -> list[Stretch]:
    """If too much is still unfolded, as in a recursion, only so many steps stay at each end."""
    edges = [start, *(edge for fold in folds for edge in (fold.start, fold.end)), end]
    shown = [step for first, last in zip(edges[::2], edges[1::2], strict=True) for step in range(first, last)]
    if len(shown) <= 3 * ends:
        return folds
    middle = Stretch(shown[ends], shown[-ends], "long")
    return sorted([middle, *(one for one in folds if one.end <= middle.start or one.start >= middle.end)])

"""Repairs all the habits that do not parse in one pass, so that no search is needed for them."""

from __future__ import annotations

from ..recovery.patch import Equivalent, Patch, Repair
from .code import JavaText
from .habit import Habit, Replacement, Stage, Use, any_overlap
from .table import HABITS

_MOST_HABITS = 1_000


def repaired_habits(data: bytes, suspects: list[tuple[int, int]]) -> tuple[Patch, list[tuple[Habit, Use]]]:
    """Find the habits that do not parse in the ranges `suspects`, which are those with a syntax error.

    Give the patch that applies their fixes or stand-ins, and the uses to report. Of two uses whose changes
    overlap, only the first counts.
    """
    start, end = suspects[0][0], suspects[-1][1]
    code = JavaText(data[start:end])
    cued = [habit for habit in HABITS if habit.stage is Stage.PARSER and habit.is_cued(code.data)]
    found = sorted(((habit, use) for habit in cued for use in habit.uses(code)), key=lambda one: one[1].start)
    repairs: list[Repair] = []
    uses: list[tuple[Habit, Use]] = []
    taken: list[Replacement] = []
    said: set[tuple[str, int]] = set()
    for habit, use in found[:_MOST_HABITS]:
        fix = tuple((at + start, to + start, text) for at, to, text in use.fix)
        changes = fix or tuple((at + start, to + start, text) for at, to, text in use.stand_in)
        if any_overlap(changes, taken) or not any(at <= use.start + start < to for at, to in suspects):
            continue
        taken += changes
        repairs += [(Equivalent if fix else Repair)(*change) for change in changes]
        # A habit with no fix is reported only once on a line.
        line = habit.construct, code.data.rfind(b"\n", 0, use.start)
        if fix or line not in said:
            said.add(line)
            uses.append((habit, use._replace(start=use.start + start, end=use.end + start, fix=fix)))
    return Patch(sorted(repairs, key=lambda one: (one.start, one.end))), uses

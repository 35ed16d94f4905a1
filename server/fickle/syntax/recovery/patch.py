"""Repairs to a text, and the way back from the repaired text to the user's."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

HOLE = "ǂ_ǂ"
"""A name that stands for a missing name or expression."""

_NOT_A_LINE_END = re.compile(rb"[^\r\n]")


class Repair(NamedTuple):
    """Blank out a range, and insert text at its start."""

    start: int
    end: int
    text: str = ""

    @property
    def inserted(self) -> bytes:
        return f" {self.text} ".encode() if self.text else b""

    def apply(self, data: bytes) -> bytes:
        return Patch([self]).apply(data)

    def moved(self, to: Callable[[int], int]) -> Repair:
        return Repair(to(self.start), to(self.end), self.text)


class Equivalent(Repair):
    """One that guesses nothing, so the checker may go on after it."""


class Patch:
    """Repairs at offsets of the original text."""

    def __init__(self, repairs: list[Repair]) -> None:
        self.repairs = sorted(repairs, key=lambda repair: repair.start)
        self._starts: list[int] = []
        self._growth = [0]
        for repair in self.repairs:
            self._starts.append(repair.start + self._growth[-1])
            self._growth.append(self._growth[-1] + len(repair.inserted))

    def apply(self, data: bytes) -> bytes:
        """The repairs must not overlap."""
        parts, done = list[bytes](), 0
        for one in self.repairs:
            blanks = _NOT_A_LINE_END.sub(b" ", data[one.start : one.end])
            parts += (data[done : one.start], one.inserted, blanks)
            done = one.end
        return b"".join([*parts, data[done:]])

    def original(self, offset: int) -> int:
        """All of an insertion maps to the point where it was made."""
        index = bisect_right(self._starts, offset)
        return max(offset - self._growth[index], self.repairs[index - 1].start) if index else offset

    def within(self, start: int, end: int) -> list[Repair]:
        """Those inside a range of the repaired text."""
        return self.repairs[bisect_right(self._starts, start - 2) : bisect_right(self._starts, end - 1)]

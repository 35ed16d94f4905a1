"""Repairs to a text, and the way back from the repaired text to the user's."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

from ..changes import apply_changes

HOLE = "ǂ_ǂ"
"""A name that stands for a missing name or expression."""

_NOT_A_LINE_END = re.compile(rb"[^\r\n]")


class Repair(NamedTuple):
    """An edit that turns a range into spaces, apart from its line ends, and inserts `text` at its start.

    Nothing is ever deleted, so only insertions move the later text.
    """

    start: int
    end: int
    text: str = ""

    @property
    def inserted(self) -> bytes:
        """The bytes that the repair adds: its text between two spaces, or none if it has no text."""
        return f" {self.text} ".encode() if self.text else b""

    def apply(self, data: bytes) -> bytes:
        return Patch([self]).apply(data)

    def moved(self, to: Callable[[int], int]) -> Repair:
        """Give a plain repair with both offsets mapped by `to`."""
        return Repair(to(self.start), to(self.end), self.text)


class Equivalent(Repair):
    """A repair that rewrites a Java habit to Fickle with the same meaning. It guesses nothing, so the checker
    may go on after it.
    """


class Patch:
    """Several repairs to one text. Their offsets are those of the text before any of them is made."""

    def __init__(self, repairs: list[Repair]) -> None:
        self.repairs = sorted(repairs, key=lambda repair: repair.start)
        self._starts: list[int] = []
        """Where each repair starts in the repaired text."""
        self._growth = [0]
        """How many bytes are inserted before each repair, and last by all of them."""
        for repair in self.repairs:
            self._starts.append(repair.start + self._growth[-1])
            self._growth.append(self._growth[-1] + len(repair.inserted))

    def apply(self, data: bytes) -> bytes:
        """Give the repaired text. The repairs must not overlap."""
        blanked = [(one, _NOT_A_LINE_END.sub(b" ", data[one.start : one.end])) for one in self.repairs]
        return apply_changes(data, [(one.start, one.end, one.inserted + blanks) for one, blanks in blanked])

    def original(self, offset: int) -> int:
        """Map an offset of the repaired text back to the original. All of an insertion maps to the point
        where it was made.
        """
        index = bisect_right(self._starts, offset)
        return max(offset - self._growth[index], self.repairs[index - 1].start) if index else offset

    def within(self, start: int, end: int) -> list[Repair]:
        """Give the repairs that start inside a range of the repaired text."""
        return self.repairs[bisect_right(self._starts, start - 2) : bisect_right(self._starts, end - 1)]

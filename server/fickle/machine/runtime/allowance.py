"""Bounds the memory of a run or a search by counting, which works alike on every system.

Memory is counted in *words*, of eight bytes each. Counting what a program still holds is slow, so it is done
only when the program has taken enough since the last count to have passed its bound.
"""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable
from typing import Any

from .heap import Instance

WORDS_PER_OBJECT = 18
"""What an object or an array takes besides its values."""
WORDS_PER_THREAD = 100
_TURNOVER = 20
"""How many times its bound a program may take in all. Filling a large array is one step, but is not quick."""


class AllowanceError(Exception):
    """A program wants more memory than it is allowed. The message says so, for the user."""


class Allowance:
    """The memory that a program may hold. `count_held` tells how many words it holds at present."""

    def __init__(self, most_words: int, count_held: Callable[[], int]) -> None:
        self.words_of_text = 0
        """How many of the words taken so far were for strings."""
        self._most_words = most_words
        self._count_held = count_held
        self._taken = 0
        self._next_count = most_words

    def take(self, words: int) -> None:
        """Note that the program is about to take so many words, or raise `AllowanceError` if it may not."""
        self._taken += words
        if self._taken <= self._next_count:
            return
        most = self._most_words
        if self._taken > most * _TURNOVER:
            raise AllowanceError(f"the program has gone through more than {_size(most * _TURNOVER)} of data")
        held = self._count_held() + words
        if held > most:
            raise AllowanceError(f"the program needs more than {_size(most)} of memory")
        # Python would be slow to notice a few large arrays that only refer to each other.
        gc.collect()
        self._next_count = self._taken + max(most - held, most // 4)

    def take_text(self, text: str) -> None:
        """Do as `take` does, for a string that the program has made."""
        words = len(text) // 8
        self.words_of_text += words
        self.take(words)


def words_reached(roots: Iterable[list[Any]]) -> int:
    """Count the words of these lists of values, and of all the objects and strings that they reach."""
    words, seen, pending = 0, set[int](), list(roots)
    while pending:
        values = pending.pop()
        words += WORDS_PER_OBJECT + len(values)
        for value in filter(None, values):
            if isinstance(value, Instance | str) and id(value) not in seen:
                seen.add(id(value))
                if isinstance(value, str):
                    words += len(value) // 8
                else:
                    pending.append(value.values)
    return words


def _size(words: int) -> str:
    return f"{words * 8 / 1_000_000:,g} MB"

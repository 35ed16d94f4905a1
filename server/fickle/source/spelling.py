"""Names to suggest from, so that a suggestion costs the same however many there are."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

_NEIGHBOURS = 16


class Spellings:
    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(sorted(names))
        self._by_start = sorted((name.lower(), name) for name in self.names)
        self._by_end = sorted((name.lower()[::-1], name) for name in self.names)

    def near(self, name: str) -> list[str]:
        """All of a few names. Of many, those that start or end most like this: a slip spares one end."""
        if len(self.names) <= 4 * _NEIGHBOURS:
            return list(self.names)
        found = []
        for ordered, key in (self._by_start, name.lower()), (self._by_end, name.lower()[::-1]):
            middle = bisect_left(ordered, (key, ""))
            found += [other for _, other in ordered[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]]
        return found

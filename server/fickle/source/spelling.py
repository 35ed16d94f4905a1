"""Narrows down the names to suggest for a misspelling, so that the cost does not grow with their number."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

_NEIGHBOURS = 16


class Spellings:
    """A set of names, sorted both by how they start and by how they end."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(sorted(names))
        self._by_start = sorted((name.lower(), name) for name in self.names)
        self._by_end = sorted((name.lower()[::-1], name) for name in self.names)

    def near(self, name: str) -> list[str]:
        """The names that are worth comparing with a misspelt one. If there are only a few, that is all of
        them.

        Otherwise it is those that start or end most like `name`, since one slip leaves one end intact.
        """
        if len(self.names) <= 4 * _NEIGHBOURS:
            return list(self.names)
        found = []
        for ordered, key in (self._by_start, name.lower()), (self._by_end, name.lower()[::-1]):
            middle = bisect_left(ordered, (key, ""))
            found += [other for _, other in ordered[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]]
        return found

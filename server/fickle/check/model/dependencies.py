"""Remembers what each check has read, so that a change invalidates its readers and nothing else.

A *key* stands for one fact about the program. A *reader* is whatever was computed from such facts.

| key | stands for |
|---|---|
| `"C"` | what the class name C means |
| `ANY` | which class names there are |
| `cls` | the class's kind, modifiers and ancestry |
| `(cls, "m")`, `(cls, ANY)` | what a lookup of the member m, or of any member, finds in the class |
| `(cls, CONSTRUCTOR)` | the signature of its constructor |
| `(cls, STATES)` | the states of a StateJ class, and their attributes |
| `(cls, BELOW)` | which classes descend from it |
| `(cls, BELOW, "m")` | which of those declare m, and how |
| `(cls, TEXT)` | the whole text of the class, bodies included |
| `method` | the text of a constructor's body |
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

ANY = "<any>"
BELOW = "<below>"
STATES = "<states>"
TEXT = "<text>"

Key = Hashable
_Reader = TypeVar("_Reader", bound=Hashable)


class Dependencies(Generic[_Reader]):
    """The keys that each reader has read.

    The index from keys to readers is built only when something changes, so a batch run never pays for it.
    """

    def __init__(self) -> None:
        self._reads: dict[_Reader, tuple[Key, ...]] = {}
        self._unindexed: dict[_Reader, tuple[Key, ...]] = {}
        self._readers: dict[Key, set[_Reader]] = {}

    def record(self, reader: _Reader, keys: Iterable[Key]) -> None:
        """Note that `reader` has read exactly these keys, in place of those that it read before."""
        if reader in self._reads:
            self.forget(reader)
        self._unindexed[reader] = tuple(keys)

    def forget(self, reader: _Reader) -> None:
        """Drop the record of what `reader` has read."""
        self._unindexed.pop(reader, None)
        for key in self._reads.pop(reader, ()):
            readers = self._readers[key]
            readers.discard(reader)
            if not readers:
                del self._readers[key]

    def readers_of(self, keys: set[Key]) -> set[_Reader]:
        """Give every reader that has read at least one of the keys."""
        found: set[_Reader] = set()
        if keys:
            self._index()
            for key in keys:
                found.update(self._readers.get(key, ()))
        return found

    def _index(self) -> None:
        """Enter the readers that were recorded since the last call in the index by key."""
        for reader, keys in self._unindexed.items():
            for key in keys:
                self._readers.setdefault(key, set()).add(reader)
        self._reads |= self._unindexed
        self._unindexed = {}

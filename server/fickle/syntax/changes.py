"""Replaces several ranges of a text at once."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Change(NamedTuple):
    """The replacement of the bytes from `start` to `end` by `new`."""

    start: int
    end: int
    new: bytes


def apply_changes(data: bytes, changes: Iterable[tuple[int, int, bytes]]) -> bytes:
    """Give the changed text. The changes must be in order, with offsets of `data`, and must not overlap."""
    pieces, offset = list[bytes](), 0
    for start, end, new in changes:
        pieces += (data[offset:start], new)
        offset = end
    return b"".join([*pieces, data[offset:]])

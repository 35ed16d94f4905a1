"""Decides which groups break, in time linear in the length of the document."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from ...source.text import encode
from .document import Group, Item
from .gaps import Gap, Style

WIDTH = 100


class Change(NamedTuple):
    start: int
    end: int
    new: bytes


def lay_out(items: list[Item], newline: str) -> list[Change]:
    """A change for each gap that is not as it should be, in order."""
    reach = [0, *accumulate(map(_flat_width, items))]
    line_could_end = _next_breaks(items)
    changes = []
    column, searched, broken = 0, 0, [True]
    for index, item in enumerate(items):
        if isinstance(item, str):
            column += len(item)
        elif isinstance(item, Group):
            width = reach[line_could_end[item.end]] - reach[index]
            broken.append(item.forced or (broken[-1] and column + width > WIDTH))
        elif item is None:
            broken.pop()
        else:
            if item.style is Style.BODY_END and broken[-1] and not item.forced and index > searched:
                searched = _keep_comment_with_statement(item, items, index + 1)
            text = item.render(broken[-1], newline)
            line_end = max(text.rfind("\n"), text.rfind("\r"))
            column = column + len(text) if line_end < 0 else len(text) - line_end - 1
            if text != item.old:
                changes.append(Change(item.start, item.end, encode(text)))
    return changes


def _keep_comment_with_statement(gap: Gap, items: list[Item], start: int) -> int:
    """The `}` of `done() } // why` is moving down, and the comment stays. Returns how far it looked."""
    for index in range(start, len(items)):
        item = items[index]
        if isinstance(item, str) and item not in ("}", ";"):
            break
        if isinstance(item, Gap) and (item.forced or item.comments):
            gap.take_trailing_comments(item)
            break
    return index


def _flat_width(item: Item) -> int:
    if isinstance(item, Gap):
        return len(item.flat())
    return len(item) if isinstance(item, str) else 0


def _next_breaks(items: list[Item]) -> list[int]:
    """For each item, the next gap that may end a line. What lies before it must fit along with a group."""
    found = [0] * len(items)
    following = len(items) - 1
    for index in reversed(range(len(items))):
        item = items[index]
        if isinstance(item, Gap) and (item.style.breaks or item.forced):
            following = index
        found[index] = following
    return found

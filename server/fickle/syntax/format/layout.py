"""Decides which groups break, in time linear in the length of the document."""

from __future__ import annotations

from itertools import accumulate

from ...source.text import encode
from ..changes import Change
from .comments import column_after
from .document import Group, Item
from .gaps import Gap, Style

WIDTH = 100


def lay_out(items: list[Item], newline: str) -> list[Change]:
    """Lay out a document, and give a change for each gap whose text is not as it should be, in order."""
    width_before = [0, *accumulate(map(_flat_width, items))]
    line_could_end = _next_breaks(items)
    changes = []
    column, searched, broken = 0, 0, [True]
    for index, item in enumerate(items):
        if isinstance(item, str):
            column += len(item)
        elif isinstance(item, Group):
            width = width_before[line_could_end[item.end]] - width_before[index]
            broken.append(item.forced or (broken[-1] and column + width > WIDTH))
        elif item is None:
            broken.pop()
        else:
            if item.style is Style.BODY_END and broken[-1] and not item.forced and index > searched:
                searched = _keep_comment_with_statement(item, items, index + 1)
            text = item.render(broken[-1], newline, column)
            column = column_after(column, text)
            if text != item.old:
                changes.append(Change(item.start, item.end, encode(text)))
    return changes


def _keep_comment_with_statement(gap: Gap, items: list[Item], start: int) -> int:
    """Keep the comment of `done() } // why` beside `done()` when the `}` moves to a new line.

    `gap` is the one before the `}`. It takes the comment from a gap at or after the item `start`. Give the
    index of the last item that was looked at, so that no item is searched twice.
    """
    for index in range(start, len(items)):
        item = items[index]
        if isinstance(item, str) and item not in ("}", ";"):
            break
        if isinstance(item, Gap) and (item.forced or item.comments):
            gap.take_trailing_comments(item)
            break
    return index


def _flat_width(item: Item) -> int:
    """Give the number of columns that an item takes if no line ends in it."""
    if isinstance(item, Gap):
        return len(item.flat())
    return len(item) if isinstance(item, str) else 0


def _next_breaks(items: list[Item]) -> list[int]:
    """For each item, give the index of the next gap that may end a line.

    A group fits only if the text from its end up to that gap fits too.
    """
    found = [0] * len(items)
    following = len(items) - 1
    for index in reversed(range(len(items))):
        item = items[index]
        if isinstance(item, Gap) and (item.style.breaks or item.forced):
            following = index
        found[index] = following
    return found

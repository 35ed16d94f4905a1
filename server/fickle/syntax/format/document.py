"""What the style rules produce: a file's tokens, the gaps between them, and groups that break as one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import tree_sitter

from ...source.text import decode
from .gaps import Gap, Style


@dataclass(slots=True)
class Group:
    """A stretch that stays on one line if it fits there. Otherwise each of its own breakable gaps ends a
    line.
    """

    forced: bool = False
    """Whether it breaks even if it would fit."""
    end: int = 0
    """The index of the item that closes it."""


Item = str | Gap | Group | None
"""A token, a gap, the start of a group, or (as None) the end of a group."""


class Document:
    """Collects the items of the text `data` from the offset `start` on, as the rules write them.

    Exactly one gap lies before each token, and one after the last.
    """

    def __init__(self, data: bytes, start: int) -> None:
        self.items: list[Item] = []
        self._data = data
        self._offset = start
        self._level = 0
        self._groups = [Group()]
        self._pending: tuple[Gap, Group] | None = None
        """The gap that has been chosen for the next token, and the group that it belongs to."""

    def gap(self, style: Style) -> None:
        """Choose the style of the gap before the next token. The first choice stands."""
        if self._pending is None:
            gap = Gap(style, self._level)
            self.items.append(gap)
            self._pending = gap, self._groups[-1]

    def token(self, node: tree_sitter.Node) -> None:
        """Write the next token of the source. If no gap was chosen before it, it gets a tight one."""
        start, end = node.byte_range
        self._fill_gap(start)
        self.items.append(decode(self._data[start:end]))
        self._offset = end

    def finish(self) -> list[Item]:
        """Write the gap at the end of the file, and give all the items."""
        self.gap(Style.END)
        self._fill_gap(len(self._data))
        return self.items

    def _fill_gap(self, end: int) -> None:
        """Let the pending gap read its source text, which lies between the last token and `end`."""
        self.gap(Style.TIGHT)
        assert self._pending
        gap, group = self._pending
        self._pending = None
        gap.read(self._data, self._offset, end)
        group.forced |= gap.forced

    @contextmanager
    def group(self, forced: bool = False) -> Iterator[None]:
        """Put all that is written inside the `with` into one group. A forced group forces those around it."""
        group = Group(forced)
        self.items.append(group)
        self._groups.append(group)
        yield
        self._groups.pop()
        group.end = len(self.items)
        self.items.append(None)
        self._groups[-1].forced |= group.forced

    @contextmanager
    def indented(self, wanted: bool = True) -> Iterator[None]:
        """Indent the gaps that are chosen inside the `with` by one more level, unless `wanted` is false."""
        self._level += wanted
        yield
        self._level -= wanted

"""Moves a comment to a new column, so that its later lines keep their place under the first."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...source.text import decode
from ..tokens import LINE_COMMENT_START

LINE_END = re.compile(r"(\r\n?|\n)")
_TAB_WIDTHS = (4, 8)
"""The usual widths of a tab. Indentation is measured with the first."""


class Comment(NamedTuple):
    text: str
    column: int
    """The column at which it starts in the source."""
    goes_on: bool
    """Whether it is a `//` comment that stands directly under another, and so continues that one."""

    def moved_to(self, column: int, begins_line: bool) -> str:
        """Give the comment as it is written when it starts at this column.

        A line comment loses its trailing spaces. The later lines of a block comment move as far as the first,
        or until one of them meets the left edge. If the comment begins a line and each later line begins with
        a star, the stars are lined up.
        """
        if self.text.startswith(LINE_COMMENT_START):
            return self.text.rstrip(" \t")
        parts = LINE_END.split(self.text)
        lines = [_split_indentation(line) for line in parts[2::2]]
        if begins_line and all(words.startswith("*") for _, words in lines):
            lines = [(column + 1, words) for _, words in lines]
        else:
            shift = max([column - self.column, *(-indent for indent, words in lines if words)])
            lines = [(indent + shift, words) for indent, words in lines]
        parts[2::2] = [" " * indent + words if words else "" for indent, words in lines]
        return "".join(parts)


def read_comments(parts: list[str], before: str) -> list[Comment]:
    """Give the comments of a gap, whose text is `parts`: white space and comments in turn.

    `before` is the text between the start of the line and the gap.
    """
    comments: list[Comment] = []
    above = None
    for space, text in zip(parts[::2], parts[1::2], strict=False):
        lead = LINE_END.split(before + space)[-1]
        is_line_comment = text.startswith(LINE_COMMENT_START)
        is_on_next_line = len(LINE_END.findall(space)) == 1
        goes_on = is_line_comment and is_on_next_line and above is not None and _are_aligned(above, lead)
        comments.append(Comment(text, _width(lead), goes_on))
        above, before = lead if is_line_comment else None, lead + text
    return comments


def line_before(data: bytes, offset: int) -> str:
    """Give the text from the start of an offset's line up to the offset, without a byte order mark."""
    start = data.rfind(b"\n", 0, offset) + 1
    start = max(start, data.rfind(b"\r", start, offset) + 1)
    return decode(data[start:offset]).removeprefix("\ufeff" if start == 0 else "")


def column_after(column: int, text: str) -> int:
    """Give the column that is reached by writing `text` from `column` on."""
    line_end = max(text.rfind("\n"), text.rfind("\r"))
    return column + len(text) if line_end < 0 else len(text) - line_end - 1


def _are_aligned(upper: str, lower: str) -> bool:
    """Whether the beginnings of two lines are equally wide. If the lower has tabs, any usual width counts."""
    if "\t" in lower:
        return any(len(upper.expandtabs(tab)) == len(lower.expandtabs(tab)) for tab in _TAB_WIDTHS)
    return _width(upper) == len(lower)


def _width(line: str) -> int:
    """Give the width of a line in columns. Only the tabs in its indentation count as more than one."""
    indent, words = _split_indentation(line)
    return indent + len(words)


def _split_indentation(line: str) -> tuple[int, str]:
    """Give the width of a line's indentation, and the rest of the line."""
    words = line.lstrip(" \t")
    return len(line[: len(line) - len(words)].expandtabs(_TAB_WIDTHS[0])), words

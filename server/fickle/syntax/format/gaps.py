"""The white space and comments between two tokens, which are all that formatting rewrites."""

from __future__ import annotations

import re
from enum import Enum

from ...source.text import decode
from ..tokens import CLOSED_COMMENT
from .comments import LINE_END, Comment, column_after, line_before, read_comments

INDENT = "  "

_COMMENT = re.compile(f"({CLOSED_COMMENT})")


class Style(Enum):
    """How a gap is written. Each value gives the gap's text within a line, and then its traits.

    - `breaks`: it ends a line when its group is broken.
    - `sticks`: a line end that the author put here stays, and breaks the group.
    - `opens`: it follows an opening bracket or starts the file, so no blank line stays at its start.
    - `closes`: it precedes a closing bracket, so no blank line stays at its end, and its comments are
      indented like the inside.
    - `blank`: a blank line that the author put here stays.
    - `aligned`: it has no effect but to count as a trait. When a comment pushes the token after a gap with no
      traits to a new line, that line is indented further, as a continuation.
    """

    TIGHT = "", ""
    SPACE = " ", ""
    # A comment can push any token to a new line. These are then not indented as a continuation.
    ALIGNED = " ", "aligned"
    EMPTY_BODY = " ", "aligned closes opens"
    EMPTY_LIST = "", "aligned closes opens"

    SOFT = "", "breaks"
    LINE = " ", "breaks"
    LIST_END = "", "breaks closes"
    BRANCH = " ", "breaks sticks"
    BODY_START = " ", "breaks sticks opens"
    BODY_END = " ", "breaks sticks closes"
    STATEMENT = " ", "breaks sticks blank"
    START = "", "aligned opens blank"
    END = "", "aligned blank"
    WHOLE_FILE = "", "aligned"

    def __init__(self, flat: str, traits: str) -> None:
        self.flat = flat
        self.breaks = "breaks" in traits
        self.sticks = "sticks" in traits
        self.opens = "opens" in traits
        self.closes = "closes" in traits
        self.continues = not traits
        self.keeps_blank_line = "blank" in traits


class Gap:
    """The text between two tokens. `level` is the indentation of a line that begins in it."""

    __slots__ = ("comments", "end", "forced", "level", "line_ends", "old", "start", "style")

    def __init__(self, style: Style, level: int) -> None:
        self.style = style
        self.level = level

    def read(self, data: bytes, start: int, end: int) -> None:
        """Take in the gap's source text, and note its comments and line ends."""
        self.start, self.end, self.old = start, end, decode(data[start:end])
        parts = _COMMENT.split(self.old)
        self.comments: list[Comment] = []
        if len(parts) > 1:
            # Columns matter only where a line ends, and finding them all in one huge line would be slow.
            self.comments = read_comments(
                parts, line_before(data, start) if LINE_END.search(self.old) else ""
            )
        self.line_ends: list[list[str]] = [LINE_END.findall(space)[:2] for space in parts[::2]]
        """The line ends before each comment, and last those before the next token: at most two of each."""
        self.forced = bool((self.comments or self.style.sticks) and LINE_END.search(self.old))

    def take_trailing_comments(self, later: Gap) -> None:
        """Move into this gap the comments that end the line in a later gap, if that line would end there
        anyway.
        """
        count = next((index for index, ends in enumerate(later.line_ends) if ends), None)
        if count is None and later.style is Style.END:
            count = len(later.comments)
        if count and (later.style.sticks or later.style is Style.END):
            while count < len(later.comments) and later.comments[count].goes_on:
                count += 1
            self.comments += later.comments[:count]
            self.line_ends[-1:] = [*later.line_ends[:count], []]
            del later.comments[:count], later.line_ends[:count]

    def flat(self) -> str:
        """Give the gap's text for when it stays within a line."""
        if not self.comments:
            return self.style.flat
        comments = " ".join(comment.text for comment in self.comments)
        if self.style.flat:
            return f" {comments} "
        if self.style is Style.EMPTY_LIST:
            return comments
        return f" {comments}" if self.style.closes or self.style.continues else f"{comments} "

    def render(self, broken: bool, newline: str, column: int) -> str:
        """Give the gap's new text, given whether its group is broken and the column at which it starts."""
        style = self.style
        if style in (Style.START, Style.END, Style.WHOLE_FILE):
            return self._at_edge_of_file(newline, column)
        if not self.forced and not (broken and style.breaks):
            return self.flat()
        line_ends = list(self.line_ends)
        if style.breaks and not any(line_ends):
            line_ends[-1 if style.closes else 0] = [newline]
        elif style.breaks and style.closes:
            line_ends[-1] = line_ends[-1] or [newline]
        if style.opens or not (style.keeps_blank_line or self.comments):
            line_ends[0] = line_ends[0][:1]
        if style.closes:
            line_ends[-1] = line_ends[-1][:1]
        return self._join(line_ends, column)

    def _at_edge_of_file(self, newline: str, column: int) -> str:
        """Give the text of a gap that starts the file, ends it, or is all of it."""
        line_ends = list(self.line_ends)
        if self.style is not Style.START:
            line_ends[-1] = line_ends[-1][:1] or [newline]
        if self.style is not Style.END and self.comments:
            # The first comment begins a line like any other. This line end is stripped below.
            line_ends[0] = [newline]
        text = self._join(line_ends, column)
        return text if self.style is Style.END else text.lstrip()

    def _join(self, line_ends: list[list[str]], column: int) -> str:
        """Write the gap's comments with these line ends around them, and indent each new line."""
        margin = INDENT * (self.level + self.style.continues)
        comment_margin = margin + INDENT * self.style.closes
        parts, start = [], column
        for ends, comment in zip(line_ends, self.comments, strict=False):
            space = "".join(ends) + (" " * start if comment.goes_on else comment_margin) if ends else " "
            start = column_after(column, space)
            parts += [space, comment.moved_to(start, begins_line=bool(ends))]
            column = column_after(start, parts[-1])
        return "".join(parts) + ("".join(line_ends[-1]) + margin if line_ends[-1] else " ")

"""The white space and comments between two tokens, which are all that formatting rewrites."""

from __future__ import annotations

import re
from enum import Enum

from ...source.text import decode
from ..tokens import CLOSED_COMMENT, LINE_COMMENT_START

INDENT = "  "

_COMMENT = re.compile(f"({CLOSED_COMMENT})")
_LINE_END = re.compile(r"(\r\n?|\n)")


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
        self.comments: list[str] = parts[1::2]
        self.line_ends: list[list[str]] = [_LINE_END.findall(space)[:2] for space in parts[::2]]
        """The line ends before each comment, and last those before the next token: at most two of each."""
        self.forced = bool((self.comments or self.style.sticks) and _LINE_END.search(self.old))

    def take_trailing_comments(self, later: Gap) -> None:
        """Move into this gap the comments that end the line in a later gap, if that line would end there
        anyway.
        """
        count = next((index for index, ends in enumerate(later.line_ends) if ends), None)
        if count is None and later.style is Style.END:
            count = len(later.comments)
        if count and (later.style.sticks or later.style is Style.END):
            self.comments += later.comments[:count]
            self.line_ends += [[] for _ in range(count)]
            del later.comments[:count], later.line_ends[:count]

    def flat(self) -> str:
        """Give the gap's text for when it stays within a line."""
        if not self.comments:
            return self.style.flat
        comments = " ".join(self.comments)
        if self.style.flat:
            return f" {comments} "
        if self.style is Style.EMPTY_LIST:
            return comments
        return f" {comments}" if self.style.closes or self.style.continues else f"{comments} "

    def render(self, broken: bool, newline: str) -> str:
        """Give the gap's new text, given whether its group is broken."""
        style = self.style
        if style in (Style.START, Style.END, Style.WHOLE_FILE):
            return self._at_edge_of_file(newline)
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
        return self._join(line_ends)

    def _at_edge_of_file(self, newline: str) -> str:
        """Give the text of a gap that starts the file, ends it, or is all of it."""
        line_ends = list(self.line_ends)
        if self.style is not Style.START:
            line_ends[-1] = line_ends[-1][:1] or [newline]
        text = self._join(line_ends)
        return text if self.style is Style.END else text.lstrip()

    def _join(self, line_ends: list[list[str]]) -> str:
        """Write the gap's comments with these line ends around them, and indent each new line."""
        margin = INDENT * (self.level + self.style.continues)
        comment_margin = margin + INDENT * self.style.closes
        parts = []
        for ends, comment in zip(line_ends, self.comments, strict=False):
            parts += ["".join(ends) + comment_margin if ends else " ", _tidy(comment, comment_margin)]
        return "".join(parts) + ("".join(line_ends[-1]) + margin if line_ends[-1] else " ")


def _tidy(comment: str, margin: str) -> str:
    """Give a comment as it is written at this margin.

    A line comment loses its trailing spaces. The later lines of a block comment move to the margin only if
    each begins with a star, since otherwise nothing shows how they are meant to align.
    """
    if comment.startswith(LINE_COMMENT_START):
        return comment.rstrip(" \t")
    parts = _LINE_END.split(comment)
    lines = [line.lstrip(" \t") for line in parts[2::2]]
    if all(line.startswith("*") for line in lines):
        parts[2::2] = [f"{margin} {line}" for line in lines]
    return "".join(parts)

"""The white space and comments between two tokens, which are all that formatting rewrites."""

from __future__ import annotations

import re
from enum import Enum

from ...source.text import decode

INDENT = "  "

_COMMENT = re.compile(r"(//[^\r\n]*|/\*.*?\*/)", re.DOTALL)
_LINE_END = re.compile(r"(\r\n?|\n)")


class Style(Enum):
    """What a gap is on one line, and how it may end one."""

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
        """A line end that the author put here stays."""
        self.opens = "opens" in traits
        self.closes = "closes" in traits
        self.continues = not traits
        self.keeps_blank_line = "blank" in traits


class Gap:
    __slots__ = ("comments", "end", "forced", "level", "line_ends", "old", "start", "style")

    def __init__(self, style: Style, level: int) -> None:
        self.style = style
        self.level = level

    def read(self, data: bytes, start: int, end: int) -> None:
        self.start, self.end, self.old = start, end, decode(data[start:end])
        parts = _COMMENT.split(self.old)
        self.comments: list[str] = parts[1::2]
        self.line_ends: list[list[str]] = [_LINE_END.findall(space)[:2] for space in parts[::2]]
        """Those before each comment, and those before the next token."""
        self.forced = bool((self.comments or self.style.sticks) and _LINE_END.search(self.old))

    def take_trailing_comments(self, later: Gap) -> None:
        """Move here the comments that end the line in a later gap, if that line would end there anyway."""
        count = next((index for index, ends in enumerate(later.line_ends) if ends), None)
        if count is None and later.style is Style.END:
            count = len(later.comments)
        if count and (later.style.sticks or later.style is Style.END):
            self.comments += later.comments[:count]
            self.line_ends += [[] for _ in range(count)]
            del later.comments[:count], later.line_ends[:count]

    def flat(self) -> str:
        if not self.comments:
            return self.style.flat
        comments = " ".join(self.comments)
        if self.style.flat:
            return f" {comments} "
        if self.style is Style.EMPTY_LIST:
            return comments
        return f" {comments}" if self.style.closes or self.style.continues else f"{comments} "

    def render(self, broken: bool, newline: str) -> str:
        """The new text of this gap, given whether its group is broken."""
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
        line_ends = list(self.line_ends)
        if self.style is not Style.START:
            line_ends[-1] = line_ends[-1][:1] or [newline]
        text = self._join(line_ends)
        return text if self.style is Style.END else text.lstrip()

    def _join(self, line_ends: list[list[str]]) -> str:
        margin = INDENT * (self.level + self.style.continues)
        comment_margin = margin + INDENT * self.style.closes
        parts = []
        for ends, comment in zip(line_ends, self.comments, strict=False):
            parts += ["".join(ends) + comment_margin if ends else " ", _tidy(comment, comment_margin)]
        return "".join(parts) + ("".join(line_ends[-1]) + margin if line_ends[-1] else " ")


def _tidy(comment: str, margin: str) -> str:
    """A block comment moves with its code if a column of stars shows how its lines align."""
    if comment.startswith("//"):
        return comment.rstrip(" \t")
    parts = _LINE_END.split(comment)
    lines = [line.lstrip(" \t") for line in parts[2::2]]
    if all(line.startswith("*") for line in lines):
        parts[2::2] = [f"{margin} {line}" for line in lines]
    return "".join(parts)

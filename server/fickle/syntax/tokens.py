"""Words, comments, strings and marks in text that need not parse."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..source.text import decode

ARROWS = ("⇓", "↓", "!!")
OPENING_ANGLES = ("⟨", "<", "\u2329", "\u3008")
CLOSING_ANGLES = ("⟩", ">", "\u232a", "\u3009")
BOUNDARIES = (";", "{", "}")
"""What stands between statements."""

_MARK = b"|".join(mark.encode() for mark in (*ARROWS, *OPENING_ANGLES, *CLOSING_ANGLES))
_SPACE = b"|".join(space.encode() for space in "\u00a0\u202f\ufeff")
_TOKEN = re.compile(
    rb'(?:\s|%s)*+(//[^\r\n]*|/\*.*?(?:\*/|\Z)|"(?:\\[^\r\n]|[^"\r\n])*+"?|%s|(?:\w|(?!%s|%s)[\x80-\xff])++|.|\Z)'
    % (_SPACE, _MARK, _MARK, _SPACE),
    re.DOTALL,
)
_OPERATOR = re.compile(rb":=|[=!<>+-]=|&&|\|\||\+\+|--")
_STRING = re.compile(r'"(?:\\.|[^"\\])*+"')


class Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def quoted(self) -> str:
        """For a message."""
        return "a backtick" if self.text == "`" else f"`{self.text[:40]}`"

    @property
    def is_comment(self) -> bool:
        return self.text.startswith(("//", "/*"))


def scan(data: bytes, start: int = 0, end: int | None = None) -> Iterator[Token]:
    for match in _TOKEN.finditer(data, start, len(data) if end is None else max(start, end)):
        if match[1]:
            yield Token(decode(match[1]), *match.span(1))


def scan_code(data: bytes, start: int = 0, end: int | None = None) -> Iterator[Token]:
    """Without comments, except one that is never closed."""
    for token in scan(data, start, end):
        text = token.text
        if text[0] != "/" or text == "/" or (text[1] == "*" and not text[2:].endswith("*/")):
            yield token


def whole(data: bytes, token: Token) -> Token:
    """The operator of two marks that begins with it, if one does. Scanning gives each mark alone."""
    match = _OPERATOR.match(data, token.start)
    return Token(match[0].decode(), *match.span()) if match else token


def last_whole(tokens: list[Token]) -> Token:
    """The last one, or the operator of two marks that it ends."""
    first, last = tokens[-2:][0], tokens[-1]
    text = first.text + last.text
    is_operator = first.end == last.start and text.isascii() and _OPERATOR.fullmatch(text.encode())
    return Token(text, first.start, last.end) if is_operator else last


def is_open_string(text: str) -> bool:
    return text.startswith('"') and not _STRING.fullmatch(text)

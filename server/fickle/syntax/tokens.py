"""The lexical rules: what a comment, a string and a token are, in text that need not parse.

Whatever reads source text without the parser gets these rules from here. Most callers use `scan`. Those that
must cross a whole file quickly, such as sealing, build a regular expression from the patterns below.

A token is a word, a string, a comment, an arrow or angle bracket, or any other single character. So `x:=1;`
gives `x`, `:`, `=`, `1` and `;`. A string that is never closed ends with its line, and a block comment that
is never closed ends with the text.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..source.text import decode

ARROWS = ("⇓", "↓", "!!")
OPENING_ANGLES = ("⟨", "<", "\u2329", "\u3008")
CLOSING_ANGLES = ("⟩", ">", "\u232a", "\u3009")
BOUNDARIES = (";", "{", "}")
"""The tokens that stand between statements."""
CLOSER = {"(": ")", "[": "]", "{": "}"}
LINE_COMMENT_START, BLOCK_COMMENT_START, BLOCK_COMMENT_END = "//", "/*", "*/"

# The patterns need no flags and capture nothing. Some are bare alternatives, which `re` rules out fastest,
# so put a pattern in a group unless it stands among other alternatives.
LINE_COMMENT = r"//[^\r\n]*+"
BLOCK_COMMENT = r"/\*(?>(?s:.*?)\*/)"
CLOSED_COMMENT = f"{LINE_COMMENT}|{BLOCK_COMMENT}"
COMMENT = rf"{CLOSED_COMMENT}|/\*(?s:.*+)"
COMMENT_HEAD = r"/\*[^\r\n]*+"
"""The start of a block comment, and the rest of that line."""
CLOSED_STRING = r'"(?:[^"\\\r\n]++|\\[^\r\n])*+"'
STRING = rf'{CLOSED_STRING}|"[^\r\n]*+'
SLASH = r"/(?![/*])"
"""A slash that begins no comment."""
LETTER = r"[\w\x80-\xff]"
"""One byte of a word in UTF-8. Every character beyond ASCII passes for a letter."""

_NOTATION = "|".join((*ARROWS, *OPENING_ANGLES, *CLOSING_ANGLES))
_WIDE_SPACE = "\u00a0|\u202f|\ufeff"
_WORD = rf"(?:\w|(?!{_NOTATION}|{_WIDE_SPACE})[\x80-\xff])++"
_TOKEN = re.compile(rf"(?:\s|{_WIDE_SPACE})*+({COMMENT}|{STRING}|{_NOTATION}|{_WORD}|.|\Z)".encode())
_OPERATOR = re.compile(rb":=|[=!<>+-]=|&&|\|\||\+\+|--")
_COMMENT_OR_STRING = re.compile(f"{COMMENT}|{CLOSED_STRING}".encode())


class Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def quoted(self) -> str:
        """The token as a message shows it: in backticks, and cut short if it is long."""
        return "a backtick" if self.text == "`" else f"`{self.text[:40]}`"

    @property
    def is_comment(self) -> bool:
        return self.text.startswith((LINE_COMMENT_START, BLOCK_COMMENT_START))

    @property
    def is_unclosed_comment(self) -> bool:
        return self.text.startswith(BLOCK_COMMENT_START) and not self.text[2:].endswith(BLOCK_COMMENT_END)

    @property
    def is_string(self) -> bool:
        return self.text.startswith('"')

    @property
    def is_unclosed_string(self) -> bool:
        return self.is_string and not re.fullmatch(CLOSED_STRING, self.text)


def scan(data: bytes, start: int = 0, end: int | None = None) -> Iterator[Token]:
    """Give the tokens of `data[start:end]`, comments included. Their offsets are those of `data`."""
    for match in _TOKEN.finditer(data, start, len(data) if end is None else max(start, end)):
        if match[1]:
            yield Token(decode(match[1]), *match.span(1))


def scan_code(data: bytes, start: int = 0, end: int | None = None) -> Iterator[Token]:
    """Give the tokens that the parser would see: all but the comments. An unclosed comment is kept."""
    for token in scan(data, start, end):
        if token.text[0] != "/" or not token.is_comment or token.is_unclosed_comment:
            yield token


def whole_operator(data: bytes, token: Token) -> Token:
    """Widen a token to the operator of two characters that begins with it, such as `:=`, if there is one."""
    match = _OPERATOR.match(data, token.start)
    return Token(match[0].decode(), *match.span()) if match else token


def last_whole_token(tokens: list[Token]) -> Token:
    """Give the last token, joined to the one before it if the two make an operator such as `:=`."""
    first, last = tokens[-2:][0], tokens[-1]
    text = first.text + last.text
    is_operator = first.end == last.start and text.isascii() and _OPERATOR.fullmatch(text.encode())
    return Token(text, first.start, last.end) if is_operator else last


def may_be_in_comment(data: bytes, offset: int) -> bool:
    """Whether a `/*` stands before the offset with no `*/` after it. A string can fool this quick test."""
    return data.rfind(b"/*", 0, offset) > data.rfind(b"*/", 0, offset)


def brace_surplus(data: bytes) -> int:
    """Count how many more braces open than close, outside comments and closed strings."""
    code = _COMMENT_OR_STRING.sub(b"", data)
    return code.count(b"{") - code.count(b"}")

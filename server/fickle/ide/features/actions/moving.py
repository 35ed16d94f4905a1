"""Helps the actions that move a member from one body to another, with the comments that belong to it."""

from __future__ import annotations

import re
from textwrap import dedent

from ....source.place import Span
from ....source.text import decode, encode
from ....syntax.tokens import BLOCK_COMMENT, LINE_COMMENT, scan
from ...records import Edit
from .members import margin

_TRAILING = re.compile(rf"[ \t]*;?(?:[ \t]*(?:{LINE_COMMENT}|{BLOCK_COMMENT}(?=[ \t]*[\r\n])))?".encode())
_REST_OF_LINE = re.compile(rb"[ \t]*(?:\r\n?|\n)")


def cut_member(member: Span, since: int) -> tuple[Edit, list[str]]:
    """Give the edit that removes a member with its comments, and the removed lines without their indentation.

    The comments are those directly above it and the one after it on its last line. They are looked for from
    the offset `since` on, so only comments and `;`s may stand between that and the member.
    """
    text = member.source.text
    data, start = text.data, member.start

    def line_start(offset: int) -> int:
        return text.line_starts[text.line_of(offset)]

    def begins_line(offset: int) -> bool:
        return not data[line_start(offset) : offset].strip()

    for token in reversed([*scan(data, since, start)]):
        gap = text.line_of(start) - text.line_of(token.end)
        if not token.is_comment or gap > 1 or not (gap == 0 or begins_line(token.start)):
            break
        start = token.start
    end = trailing_end(member)
    lines = re.split(r"\r\n?|\n", margin(text, start) + decode(data[start:end].rstrip()))
    rest = _REST_OF_LINE.match(data, end)
    if rest and begins_line(start):
        start, end = line_start(start), rest.end()
        # A blank line that only set it apart from the next member goes too.
        above = data[line_start(max(0, start - 1)) : start].strip()
        if (blank := _REST_OF_LINE.match(data, end)) and (not above or above.endswith(b"{")):
            end = blank.end()
    elif not begins_line(start):
        start = len(data[:start].rstrip(b" \t"))
    return Edit(Span(member.source, start, end), ""), dedent("\n".join(lines)).split("\n")


def trailing_end(span: Span) -> int:
    """Give the end of a span, extended over a `;` and a comment that follow it on its last line."""
    text = span.source.text
    _, line_end = text.line_span(text.line_of(span.end))
    match = _TRAILING.match(text.data, span.end, line_end + 1)
    return span.end + len(match[0].rstrip()) if match else span.end


def words(span: Span) -> list[str]:
    """Give the tokens of a span without comments and `;`s, so that two copies of a member can be compared."""
    found = scan(span.source.text.data, span.start, span.end)
    return [token.text for token in found if not token.is_comment and token.text != ";"]


def comments_in(lines: list[str]) -> list[str]:
    """Give the lines of all the comments in these lines of code."""
    found = [token.text for token in scan(encode("\n".join(lines))) if token.is_comment]
    return [line for comment in found for line in comment.split("\n")]


def merged_copies(copies: list[list[str]]) -> list[str]:
    """Merge copies of one member, each a list of lines: give the first, below the comments of those that
    differ from it.
    """
    first, *others = copies
    return [*[line for other in others if other != first for line in comments_in(other)], *first]

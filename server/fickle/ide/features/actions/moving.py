"""Text that moves from one body to another, with the comments that belong to it."""

from __future__ import annotations

import re
from textwrap import dedent

from ....source.place import Span
from ....source.text import decode
from ....syntax.tokens import scan
from ...records import Edit
from .members import margin

_TRAILING = re.compile(rb"[ \t]*;?(?:[ \t]*(?://[^\r\n]*|/\*(?:(?!\*/)[^\r\n])*\*/(?=[ \t]*[\r\n])))?")
_REST_OF_LINE = re.compile(rb"[ \t]*(?:\r\n?|\n)")


def cut(member: Span, since: int) -> tuple[Edit, list[str]]:
    """Its removal, and its lines without their margin. No token but comments and `;` follows `since`."""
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
    """After the `;` and the comment that follow on its last line."""
    match = _TRAILING.match(span.source.text.data, span.end)
    return span.end + len(match[0].rstrip()) if match else span.end


def words(span: Span) -> list[str]:
    found = scan(span.source.text.data, span.start, span.end)
    return [token.text for token in found if not token.is_comment and token.text != ";"]


def comments_in(lines: list[str]) -> list[str]:
    """Those of a copy that is dropped, which go with the one that stays."""
    found = [
        token.text for token in scan("\n".join(lines).encode("utf-8", "surrogatepass")) if token.is_comment
    ]
    return [line for comment in found for line in comment.split("\n")]


def merged(copies: list[list[str]]) -> list[str]:
    first, *others = copies
    return [*[line for other in others if other != first for line in comments_in(other)], *first]

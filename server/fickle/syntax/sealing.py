"""Finds the class bodies that can be parsed later and on their own, which in a large project is mostly never.

A body is *sealed* if its braces balance, it holds no class header, and only another class or the end of the
file follows it. No mistake in such a body can reach past it. While a brace or a string in it is open, it
ends at the first `}` that begins a line.
"""

from __future__ import annotations

import re

_DEEPEST = 12
_LONGEST = 32_000
"""A longer body stays in the file's tree, where an edit is parsed incrementally."""

_COMMENT = rb"//[^\r\n]*+|/\*.*?\*/"
_STRING = rb'"(?:[^"\\\r\n]++|\\[^\r\n])*+"'
_NAME = rb"[\w\x80-\xff]++"
_HEADER = rb"class(?<![\w\x80-\xff]class)\s++%s\s*+(?:extends\s++%s\s*+)?(?=\{)" % (_NAME, _NAME)


def _braces(depth: int) -> bytes:
    inner = b"|" + _braces(depth - 1) if depth > 1 else b""
    return rb'\{(?:[^{}"/]++|%s|%s|/(?!\*)%s)*+\}' % (_COMMENT, _STRING, inner)


_BODY = re.compile(_braces(_DEEPEST), re.DOTALL)
_BODY_BY_LAYOUT = re.compile(
    rb'\{(?:[^"/\n]++|%s|%s|"[^\r\n]*+|/(?!\*)|\n(?!\}))*+\n\}' % (_COMMENT, _STRING), re.DOTALL
)
_ANY_HEADER = re.compile(rb"class\s++%s\s*+(?:\{|extends)" % _NAME)
_NEXT = re.compile(rb'%s|/\*.*|%s|"[^\r\n]*+|(%s)' % (_COMMENT, _STRING, _HEADER), re.DOTALL)
_CLASS_OR_END = re.compile(
    rb"(?:\s++|%s)*+(?:\Z|(?:(?:public|abstract|root|state)\s++)*+%s)" % (_COMMENT, _HEADER), re.DOTALL
)


def sealed_bodies(data: bytes) -> dict[int, int]:
    """For each, where it ends and where its `{` stands."""
    bodies, offset = {}, 0
    while found := _NEXT.search(data, offset):
        offset = found.end()
        end = sealed_end(data, offset) if found[1] else None
        if end and _CLASS_OR_END.match(data, end):
            bodies[end], offset = offset, end
    return bodies


def sealed_end(data: bytes, start: int) -> int | None:
    """The end of the body that opens at `start`, if nothing in the body itself keeps it from being sealed."""
    header = _ANY_HEADER.search(data, start, start + _LONGEST)
    limit = header.start() if header else start + _LONGEST
    body = _BODY.match(data, start, limit) or _BODY_BY_LAYOUT.match(data, start, limit)
    return body.end() if body else None


def without_bodies(data: bytes, bodies: dict[int, int]) -> bytes:
    """A copy of the same length, with only spaces between the braces of each."""
    parts, done = list[bytes](), 0
    for end, start in bodies.items():
        parts += (data[done : start + 1], b" " * (end - start - 2))
        done = end - 1
    return b"".join([*parts, data[done:]])

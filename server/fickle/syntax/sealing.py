"""Finds the class bodies that can be parsed later and on their own, which in a large project is mostly never.

A class's *header* is the text from `class` up to its `{`, and its *body* runs from there to the matching `}`.
If a brace or a string in the body is left open, the body ends instead at the first `}` that begins a line. A
body is *sealed* if it holds nothing that looks like a header, and only another class or the end of the file
follows it. No mistake in such a body can change how the text after it is read.

    class A { int n; }
    class B { int m; }
    print(1)

Here the body of `A` is sealed. That of `B` is not, because the statement after it might have been meant to be
inside it. So `sealed_bodies` gives `{18: 8}`, and the parser gets this text, in which every offset is as it
was:

    class A {        }
    class B { int m; }
    print(1)

`file.py` parses the body of `A` when its members are first asked for. After an edit inside that body,
`sealed_end` confirms that it still ends at the same `}`, and then nothing else is parsed again.
"""

from __future__ import annotations

import re

from .changes import apply_changes
from .tokens import CLOSED_COMMENT, CLOSED_STRING, COMMENT, LETTER, SLASH, STRING

_DEEPEST = 12
"""How deeply the braces of a body may nest for their balance to be checked."""
_LONGEST = 32_000
"""The most bytes in a sealed body. A longer one stays in the file's tree, where tree-sitter parses an edit
incrementally.
"""

_HEADER = rf"class(?<!{LETTER}class)\s++{LETTER}++\s*+(?:extends\s++{LETTER}++\s*+)?(?=\{{)"


def _balanced_braces(depth: int) -> str:
    """Build a pattern for a pair of braces and all between them, nested at most `depth` deep."""
    inner = "|" + _balanced_braces(depth - 1) if depth > 1 else ""
    return rf'\{{(?:[^{{}}"/]++|{CLOSED_COMMENT}|{CLOSED_STRING}|{SLASH}{inner})*+\}}'


_BODY = re.compile(_balanced_braces(_DEEPEST).encode())
_BODY_BY_LAYOUT = re.compile(rf'\{{(?:[^"/\n]++|{CLOSED_COMMENT}|{STRING}|{SLASH}|\n(?!\}}))*+\n\}}'.encode())
_ANY_HEADER = re.compile(rf"class\s++{LETTER}++\s*+(?:\{{|extends)".encode())
"""Finds what may be a header, even in a comment or a string. A false match only keeps a body unsealed."""
_NEXT_HEADER = re.compile(f"{COMMENT}|{STRING}|(?P<header>{_HEADER})".encode())
"""Finds a header. It also matches comments and strings, so that a search steps over them."""
_CLASS_OR_END = re.compile(
    rf"(?:\s++|{CLOSED_COMMENT})*+(?:\Z|(?:(?:public|abstract|root|state)\s++)*+{_HEADER})".encode()
)


def sealed_bodies(data: bytes) -> dict[int, int]:
    """Find the sealed bodies, in order. Each is keyed by the offset after its `}`, and gives that
    of its `{`.
    """
    bodies, offset = {}, 0
    while found := _NEXT_HEADER.search(data, offset):
        offset = found.end()
        end = sealed_end(data, offset) if found["header"] else None
        if end and _CLASS_OR_END.match(data, end):
            bodies[end], offset = offset, end
    return bodies


def sealed_end(data: bytes, start: int) -> int | None:
    """Give the offset after the `}` of the body that opens at `start`, or None if that body cannot be sealed.

    Only the body itself is looked at, and not what follows it.
    """
    header = _ANY_HEADER.search(data, start, start + _LONGEST)
    limit = header.start() if header else start + _LONGEST
    body = _BODY.match(data, start, limit) or _BODY_BY_LAYOUT.match(data, start, limit)
    return body.end() if body else None


def without_bodies(data: bytes, bodies: dict[int, int]) -> bytes:
    """Give a copy of the same length in which each of these bodies has only spaces between its braces."""
    return apply_changes(data, ((at + 1, end - 1, b" " * (end - at - 2)) for end, at in bodies.items()))

"""The comment that documents a declaration: the one directly above it, or for a field after it."""

from __future__ import annotations

import re

from ...source.place import Span
from ...syntax.declarations import Decl, FieldDecl

_LONGEST = 60
_TRAILING = re.compile(r"\s*;?\s*//+(.*)")


def doc_comment(decl: Decl) -> str:
    return comment_on(Span(decl.source, decl.base, decl.base + len(decl.text)), isinstance(decl, FieldDecl))


def comment_on(declaration: Span, may_trail: bool) -> str:
    text, start, end = declaration.source.text, declaration.start, declaration.end
    line = text.line_of(start)
    starts_line = not text.slice(text.line_starts[line], start).strip()
    above = (
        [text.line(number).strip() for number in range(max(0, line - _LONGEST), line)] if starts_line else []
    )
    lines = _block_comment(above) if above and above[-1].endswith("*/") else _line_comments(above)
    if not lines and may_trail:
        trailing = _TRAILING.match(text.slice(end, text.line_span(text.line_of(end))[1]))
        lines = [trailing[1]] if trailing else []
    return "\n".join(line.strip() for line in lines).strip()


def _line_comments(above: list[str]) -> list[str]:
    start = len(above)
    while start and above[start - 1].startswith("//"):
        start -= 1
    return [line.lstrip("/") for line in above[start:]]


def _block_comment(above: list[str]) -> list[str]:
    start = next((index for index in reversed(range(len(above))) if "/*" in above[index]), None)
    if start is None or not above[start].startswith("/*"):
        return []
    return [line.lstrip("* ") for line in "\n".join(above[start:])[2:-2].rstrip("*").split("\n")]

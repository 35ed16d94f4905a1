"""Finds the comment that documents a declaration: the one directly above it or, for a field, the one after
it.
"""

from __future__ import annotations

import re
from itertools import takewhile

from ...source.place import Span
from ...syntax.declarations import Decl, FieldDecl
from ...syntax.tokens import BLOCK_COMMENT_END, BLOCK_COMMENT_START, LINE_COMMENT, LINE_COMMENT_START

_LONGEST = 60
"""The most lines above a declaration that are looked at."""
_TRAILING = re.compile(rf"\s*;?\s*({LINE_COMMENT})")


def doc_comment(decl: Decl) -> str:
    """Give the text of a declaration's comment without the comment marks. It is empty if there is none."""
    return comment_on(Span(decl.source, decl.base, decl.base + len(decl.text)), isinstance(decl, FieldDecl))


def comment_on(declaration: Span, may_trail: bool) -> str:
    """Give the text of the comment directly above a span, without the comment marks.

    If there is none and `may_trail` is true, give that of a line comment after the span on its last line.
    """
    text, start, end = declaration.source.text, declaration.start, declaration.end
    line = text.line_of(start)
    starts_line = not text.slice(text.line_starts[line], start).strip()
    first = max(0, line - _LONGEST) if starts_line else line
    above = [text.line(number).strip() for number in range(first, line)]
    is_block = above and above[-1].endswith(BLOCK_COMMENT_END)
    lines = _block_comment(above) if is_block else _line_comments(above)
    if not lines and may_trail:
        trailing = _TRAILING.match(text.slice(end, text.line_span(text.line_of(end))[1]))
        lines = _line_comments([trailing[1]]) if trailing else []
    return "\n".join(line.strip() for line in lines).strip()


def _line_comments(above: list[str]) -> list[str]:
    """Give the text of the line comments with which these stripped lines end."""
    comments = [*takewhile(lambda line: line.startswith(LINE_COMMENT_START), reversed(above))]
    return [line.lstrip("/") for line in reversed(comments)]


def _block_comment(above: list[str]) -> list[str]:
    """Give the text of the block comment with which these stripped lines end, or no lines unless it begins a
    line.
    """
    starts = [index for index, line in enumerate(above) if BLOCK_COMMENT_START in line]
    if not starts or not above[starts[-1]].startswith(BLOCK_COMMENT_START):
        return []
    return [line.lstrip("* ") for line in "\n".join(above[starts[-1] :])[2:-2].rstrip("*").split("\n")]

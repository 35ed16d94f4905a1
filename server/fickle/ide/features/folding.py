"""Finds the line ranges that can be folded: bodies, blocks, long argument lists and comments."""

from __future__ import annotations

import re

from ...project.analysis import Analysis
from ...source.text import Text
from ...syntax.tokens import BLOCK_COMMENT_START, COMMENT, LINE_COMMENT_START, STRING
from ..records import Fold

_PIECE = re.compile(f"{STRING}|{COMMENT}|[{{}}()]".encode())


def folding_ranges(analysis: Analysis, path: str) -> list[Fold]:
    """Give a file's folds in order, at most one for each first line.

    Brackets are matched in the text and not in the tree, so folds do not jump about while a member is half
    typed.
    """
    file = analysis.parsed(path)
    if file is None:
        return []
    text = file.text
    folds: list[Fold] = []
    # Each open `{` is kept with the number of parentheses that were open before it.
    braces: list[tuple[int, int]] = []
    parentheses: list[int] = []
    comments: Fold | None = None
    for match in _PIECE.finditer(text.data):
        piece, start = match[0], match.start()
        if piece == b"{":
            braces.append((start, len(parentheses)))
        elif piece == b"}" and braces:
            opening, depth = braces.pop()
            del parentheses[depth:]
            folds.append(_between(text, opening, start))
        elif piece == b"(":
            parentheses.append(start)
        elif piece == b")" and len(parentheses) > (braces[-1][1] if braces else 0):
            folds.append(_between(text, parentheses.pop(), start))
        elif piece.startswith(BLOCK_COMMENT_START.encode()):
            folds.append(Fold(text.line_of(start), text.line_of(match.end() - 1), is_comment=True))
        elif piece.startswith(LINE_COMMENT_START.encode()) and _starts_line(text, start):
            line = text.line_of(start)
            first = comments.first if comments and comments.last == line - 1 else line
            comments = Fold(first, line, is_comment=True)
            folds.append(comments)
    # Editors keep one fold for each first line: the longest.
    return list({fold.first: fold for fold in sorted(folds) if fold.first < fold.last}.values())


def _between(text: Text, opening: int, closing: int) -> Fold:
    """Make the fold for a pair of brackets. The closing one's line stays in view, since it may open the next
    fold, as in `} else {`.
    """
    return Fold(text.line_of(opening), text.line_of(closing) - 1)


def _starts_line(text: Text, offset: int) -> bool:
    """Whether only white space precedes an offset on its line."""
    return not text.slice(text.line_starts[text.line_of(offset)], offset).strip()

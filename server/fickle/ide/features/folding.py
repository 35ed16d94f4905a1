"""The line ranges that can be folded: bodies, blocks, long argument lists and comments."""

from __future__ import annotations

import re

from ...project.analysis import Analysis
from ...source.text import Text
from ..records import Fold

_PIECE = re.compile(rb'"(?:[^"\\\r\n]|\\.)*"?|//[^\r\n]*|/\*.*?(?:\*/|\Z)|[{}()]', re.DOTALL)


def folding_ranges(analysis: Analysis, path: str) -> list[Fold]:
    """Brackets are matched in the text, so folds do not jump about while a member is half typed."""
    file = analysis.parsed(path)
    if file is None:
        return []
    text = file.text
    folds: list[Fold] = []
    braces: list[tuple[int, int]] = []
    """Each open `{`, with the number of parentheses that were open before it."""
    parentheses: list[int] = []
    run: Fold | None = None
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
        elif piece.startswith(b"/*"):
            folds.append(Fold(text.line_of(start), text.line_of(match.end() - 1), True))
        elif piece.startswith(b"//") and _starts_line(text, start):
            line = text.line_of(start)
            run = Fold(run.first if run and run.last == line - 1 else line, line, True)
            folds.append(run)
    # Editors keep one fold for each first line: the longest.
    return list({fold.first: fold for fold in sorted(folds) if fold.first < fold.last}.values())


def _between(text: Text, opening: int, closing: int) -> Fold:
    """The line of the closing bracket stays in view, as it may open the next fold: `} else {`."""
    return Fold(text.line_of(opening), text.line_of(closing) - 1)


def _starts_line(text: Text, offset: int) -> bool:
    return not text.slice(text.line_starts[text.line_of(offset)], offset).strip()

"""Switching a file between the ASCII marks `!!` and `< >` and the Unicode marks `⇓` and `⟨ ⟩`.

Comments, strings and comparisons stay as they are.
"""

from __future__ import annotations

from collections.abc import Iterator

from ....source.dialect import Dialect
from ....source.place import Place, Span
from ....syntax import nodes as n
from ....syntax.declarations import Decl, MethodDecl
from ....syntax.file import ParsedFile
from ....syntax.tokens import ARROWS, CLOSING_ANGLES, OPENING_ANGLES, scan
from ...records import Action, Edit
from ...support.cursor import declaration_at

_ASCII = {
    **dict.fromkeys(ARROWS, "!!"),
    **dict.fromkeys(OPENING_ANGLES, "<"),
    **dict.fromkeys(CLOSING_ANGLES, ">"),
}
_UNICODE = {written: {"!!": "⇓", "<": "⟨", ">": "⟩"}[plain] for written, plain in _ASCII.items()}


def switch_notation(file: ParsedFile, at: int | None = None) -> list[Action]:
    """Offer to switch a Fickle file to each notation that would change something in it.

    If an offset `at` is given, nothing is offered unless it touches one of the marks.
    """
    if file.dialect is not Dialect.FICKLE:
        return []
    if at is not None:
        around = declaration_at(file, at)
        if not (around and any(span.start <= at <= span.end for span in _marks_in(around))):
            return []
    spans = [span for decl in file.declarations() for span in _marks_in(decl)]
    actions = [
        Action(title, [Edit(span, table[span.text]) for span in spans if table[span.text] != span.text])
        for title, table in (
            ("Switch this file to ASCII notation: `!!` and `< >`", _ASCII),
            ("Switch this file to Unicode notation: `⇓` and `⟨ ⟩`", _UNICODE),
        )
    ]
    return [action for action in actions if action.edits]


def _marks_in(decl: Decl) -> Iterator[Span]:
    """Find the arrows and the effect brackets in one declaration, in whichever notation they are written."""
    ranges = []
    if isinstance(decl, MethodDecl) and decl.annotation and decl.annotation.receives:
        ranges.append((decl.annotation.start, decl.annotation.end))
    if any(arrow.encode() in decl.text for arrow in ARROWS):
        nodes = decl.nodes()
        ranges += [(node.this.end, node.target.start) for node in nodes if isinstance(node, n.Reclassify)]
        ranges += [(node.start, node.target.start) for node in nodes if isinstance(node, n.Promise)]
        ranges += [(node.start, node.end) for node in nodes if isinstance(node, n.TypeName) and node.state]
    for start, end in ranges:
        for token in scan(decl.text, start, end):
            if token.text in _ASCII:
                yield Place(decl, token.start, token.end).span

"""Tidies the errors that a half-typed line causes. No error changes its code or its place here, and a file
with errors always keeps at least one.

A line is *cut* where a syntax error says that something is missing at its end.
"""

from __future__ import annotations

import re
from dataclasses import replace

from ..source.codes import Code, Severity
from ..source.diagnostic import Detail, Diagnostic
from ..source.place import Span
from ..source.text import decode
from .tokens import (
    ARROWS,
    BOUNDARIES,
    LINE_COMMENT_START,
    last_whole_token,
    may_be_in_comment,
    scan_code,
)

_BEFORE_MORE = ("return", "throw", "new", "instanceof", "=", ":=", "+=", "-=", ".", *"+-*/%", *ARROWS)
"""The tokens at which a half-typed line often stops, so that it makes one statement with the next line."""
_NEAR = 400
"""The most bytes in a line that is taken to be half typed. The bound spares scanning a huge line for each
error.
"""
_REST_OF_CUT_LINE = re.compile(rf"(?:[ \t]++\w++)?[ \t;)\]}}]*+(?:{LINE_COMMENT_START}|[\r\n]|\Z)".encode())
"""What may follow a cut on its line: a word that is being typed (`class A ext`), closers and a comment."""


def drop_follow_on_errors(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Remove the checker's errors about a statement that is cut.

    An error about a missing `}` is made to name its block, and one that begins a line gets a note if the line
    above looks unfinished. All the diagnostics must belong to one file, and be settled.
    """
    found = [
        _noting_line_above(one) if _is_from_checker(one) else _naming_open_block(one) for one in diagnostics
    ]
    cuts: dict[int, Span] = {}
    for one in found:
        source, start, end = one.span
        if one.code is Code.SYNTAX_ERROR and start == end and _REST_OF_CUT_LINE.match(source.text.data, end):
            cuts[source.text.line_of(start)] = one.span
    return [one for one in found if not _is_about_cut_statement(one, cuts)] if cuts else found


def _is_from_checker(one: Diagnostic) -> bool:
    return one.severity is Severity.ERROR and one.code not in (Code.SYNTAX_ERROR, Code.LIMIT_EXCEEDED)


def _is_about_cut_statement(error: Diagnostic, cuts: dict[int, Span]) -> bool:
    """Whether this is an error of the checker's in the same statement or header as a cut on its line.

    `cuts` gives the place of the cut for each line number that has one.
    """
    text, start = error.span.source.text, error.span.start
    cut = cuts.get(text.line_of(start))
    if cut is None or not _is_from_checker(error) or abs(cut.start - start) > _NEAR:
        return False
    return not any(one.text in BOUNDARIES for one in scan_code(text.data, *sorted((start, cut.start))))


def _noting_line_above(error: Diagnostic) -> Diagnostic:
    """Add a note to an error that begins a line, if the line continues the one above without being indented
    further, as `print(2);` does under `int x =`. Give any other error as it is.
    """
    text, start = error.span.source.text, error.span.start
    line = text.line_of(start)
    margin, left = text.line_span(max(line - 1, 0))[0], text.line_span(line)[0]
    if start - margin > _NEAR or text.data[left:start].strip():
        return error
    above = list(scan_code(text.data, margin, left))
    if not above or above[0].start - margin < start - left:
        return error
    last = last_whole_token(above)
    if last.text not in _BEFORE_MORE or may_be_in_comment(text.data, margin):
        return error
    note = f"Line {line} ends in {last.quoted}, so this line is read as the rest of that statement."
    return replace(error, notes=(*error.notes, note))


def _naming_open_block(error: Diagnostic) -> Diagnostic:
    """Reword an error about a missing `}` to name the block and its line, and give any other error as it is.

    Recovery cannot do this, because it may see only a part of the file.
    """
    if error.detail is not Detail.BLOCK_LEFT_OPEN:
        return error
    source, start, end = error.related[0].at.span
    line = source.text.line_of(start)
    header = decode(source.text.data[source.text.line_span(line)[0] : end]).strip()
    block = f"`{header}`" if 1 < len(header) <= 60 and "`" not in header else "the block"
    return replace(error, message=f"expected `}}` to close {block} of line {line + 1}")

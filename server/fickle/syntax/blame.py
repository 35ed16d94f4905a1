"""Keeps the errors that a half-typed line causes on that line. A file with errors always keeps one."""

from __future__ import annotations

import re
from dataclasses import replace

from ..source.codes import Code, Severity
from ..source.diagnostic import Diagnostic, Fact, Related
from ..source.place import Span
from ..source.text import decode
from .habits.habit import Rewrite
from .recovery.fault import missing
from .tokens import ARROWS, BOUNDARIES, Token, scan_code

_MAY_END_A_LINE = (*BOUNDARIES, ")", ",", "(", "[", "else", "then", "class", "extends", "delegates")
_BEFORE_MORE = ("return", "throw", "new", "instanceof")
_NEAR = 400
"""In bytes: no line that is being typed is longer, and a huge one is not scanned for each error."""
_MOST_BLANK_LINES = 5
_ARROW_ABOVE = re.compile(rb"this[ \t]*+(?:%s)[ \t]*+[\r\n]\s*+" % "|".join(ARROWS).encode())
_ASSIGNMENT = re.compile(rb"[\w\x80-\xff]++\s*+:?=\s*+")
_END_OF_LINE = re.compile(rb"(?:[ \t]++\w++)?[ \t;)\]}]*+(?://|[\r\n]|\Z)")
"""The word is one that is being typed, as in `class A ext`."""


def blamed(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """They are one file's, settled."""
    found = [_run_on(one) or _with_open_block(one) for one in diagnostics]
    cuts: dict[int, Span] = {}
    for one in found:
        source, start, end = one.span
        if one.code is Code.SYNTAX_ERROR and start == end and _END_OF_LINE.match(source.text.data, end):
            cuts[source.text.line_of(start)] = one.span
    return [one for one in found if not _is_cut_short(one, cuts)] if cuts else found


def _is_from_checker(one: Diagnostic) -> bool:
    return one.severity is Severity.ERROR and one.code not in (Code.SYNTAX_ERROR, Code.LIMIT_EXCEEDED)


def _is_cut_short(error: Diagnostic, cuts: dict[int, Span]) -> bool:
    """It is about the very statement or header that is not finished yet."""
    text, start = error.span.source.text, error.span.start
    cut = cuts.get(text.line_of(start))
    if cut is None or not _is_from_checker(error) or abs(cut.start - start) > _NEAR:
        return False
    return not any(one.text in BOUNDARIES for one in scan_code(text.data, *sorted((start, cut.start))))


def _run_on(error: Diagnostic) -> Diagnostic | None:
    """An error in a line that the parser took for the rest of an unfinished one above."""
    if not _is_from_checker(error) or isinstance(error.remedy, Rewrite):
        return None
    source, marked, end = error.span
    text = source.text
    if arrow := _ARROW_ABOVE.match(text.data, marked, end):
        marked = arrow.end()
    line = text.line_of(marked)
    left = text.line_span(line)[0]
    if marked - left > _NEAR:
        return None
    lead = text.data[left:marked].lstrip()
    start = marked - len(lead)
    indent = start - left
    above, tokens = _code_above(error.span, line)
    if not tokens or tokens[-1].text in _MAY_END_A_LINE:
        return None
    # A word alone turns an assignment below it into a declaration, whose value may then be wrong.
    if lead and not (len(tokens) == 1 and _ASSIGNMENT.fullmatch(lead) and tokens[0].text.isidentifier()):
        return None
    last, margin = tokens[-1], text.line_span(above)[0]
    _, earlier = _code_above(error.span, above)
    if tokens[0].start - margin < indent or (earlier and earlier[-1].text not in BOUNDARIES):
        return None
    words = [one.text for one in tokens]
    if words.count("(") != words.count(")") or _is_in_comment(text.data, margin):
        return None
    # Some people put a method's result type, or a class's modifiers, on a line of its own.
    is_word = (last.text.isidentifier() or last.text == "]") and last.text not in _BEFORE_MORE
    below = [one.text for one in scan_code(text.data, start, min(start + _NEAR, text.line_span(line)[1]))]
    if is_word and below[1:2] not in ([], ["="], [":"], [";"]):
        return None
    message = missing("a name" if last.text in ARROWS else "the rest of the statement", last, "").message
    related = (Related(error.span, f"read as going on here, where {error.message}"),)
    return Diagnostic(Code.SYNTAX_ERROR, Span(source, last.end, last.end), message, related=related)


def _is_in_comment(data: bytes, offset: int) -> bool:
    return data.rfind(b"/*", 0, offset) > data.rfind(b"*/", 0, offset)


def _code_above(span: Span, line: int) -> tuple[int, list[Token]]:
    text = span.source.text
    for above in range(line - 1, max(-1, line - 2 - _MOST_BLANK_LINES), -1):
        start, end = text.line_span(above)
        if end - start > _NEAR:
            break
        if tokens := list(scan_code(text.data, start, end)):
            return above, tokens
    return line, []


def _with_open_block(error: Diagnostic) -> Diagnostic:
    """Recovery sees only a part of the file, so the block is named here."""
    if error.fact is not Fact.BLOCK_LEFT_OPEN:
        return error
    source, start, end = error.related[0].at.span
    line = source.text.line_of(start)
    header = decode(source.text.data[source.text.line_span(line)[0] : end]).strip()
    block = f"`{header}`" if 1 < len(header) <= 60 and "`" not in header else "the block"
    return replace(error, message=f"expected `}}` to close {block} of line {line + 1}")

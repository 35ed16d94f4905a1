"""Keeps the errors that a half-typed line causes on that line. A file with errors always keeps at least one.

A line is *cut* where a syntax error says that something is missing at its end. A line *runs on* if it is
unfinished, but makes valid syntax together with the next one, as `int x =` does above `print(2);`.
"""

from __future__ import annotations

import re
from dataclasses import replace

from ..source.codes import Code, Severity
from ..source.diagnostic import Diagnostic, Fact, Related
from ..source.place import Span
from ..source.text import decode
from .habits.habit import Rewrite
from .recovery.fault import missing
from .tokens import ARROWS, BOUNDARIES, LETTER, LINE_COMMENT_START, Token, may_be_in_comment, scan_code

_MAY_END_A_LINE = (*BOUNDARIES, ")", ",", "(", "[", "else", "then", "class", "extends", "delegates")
_BEFORE_MORE = ("return", "throw", "new", "instanceof")
"""The words that need something after them, so that a line which ends in one is surely unfinished."""
_NEAR = 400
"""The most bytes in a line that is taken to be half typed. The bound spares scanning a huge line for each
error.
"""
_MOST_BLANK_LINES = 5
_ARROW_ABOVE = re.compile(rb"this[ \t]*+(?:%s)[ \t]*+[\r\n]\s*+" % "|".join(ARROWS).encode())
_ASSIGNMENT = re.compile(rf"{LETTER}++\s*+:?=\s*+".encode())
_REST_OF_CUT_LINE = re.compile(rf"(?:[ \t]++\w++)?[ \t;)\]}}]*+(?:{LINE_COMMENT_START}|[\r\n]|\Z)".encode())
"""What may follow a cut on its line: a word that is being typed (`class A ext`), closers and a comment."""


def drop_follow_on_errors(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Remove or move the checker's errors that only follow from an unfinished line.

    An error about a statement that is cut is dropped. An error in a line that the one above runs on into
    becomes a syntax error at the end of that upper line. An error about a missing `}` is made to name its
    block. All the diagnostics must belong to one file, and be settled.
    """
    found = [_run_on(one) or _naming_open_block(one) for one in diagnostics]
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


def _run_on(error: Diagnostic) -> Diagnostic | None:
    """Give the syntax error to report instead, if this error is in a line that the one above runs on into.

    The layout decides: the lower line must be indented no deeper, and the upper one must begin a statement
    and stop where no line normally does. Otherwise give None.
    """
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
    if words.count("(") != words.count(")") or may_be_in_comment(text.data, margin):
        return None
    # Some people put a method's result type, or a class's modifiers, on a line of its own.
    is_word = (last.text.isidentifier() or last.text == "]") and last.text not in _BEFORE_MORE
    below = [one.text for one in scan_code(text.data, start, min(start + _NEAR, text.line_span(line)[1]))]
    if is_word and below[1:2] not in ([], ["="], [":"], [";"]):
        return None
    message = missing("a name" if last.text in ARROWS else "the rest of the statement", last, "").message
    related = (Related(error.span, f"read as going on here, where {error.message}"),)
    return Diagnostic(Code.SYNTAX_ERROR, Span(source, last.end, last.end), message, related=related)


def _code_above(span: Span, line: int) -> tuple[int, list[Token]]:
    """Give the number and the tokens of the nearest line above `line` that has code, in the span's file.

    There are no tokens if that line is too far up or too long.
    """
    text = span.source.text
    for above in range(line - 1, max(-1, line - 2 - _MOST_BLANK_LINES), -1):
        start, end = text.line_span(above)
        if end - start > _NEAR:
            break
        if tokens := list(scan_code(text.data, start, end)):
            return above, tokens
    return line, []


def _naming_open_block(error: Diagnostic) -> Diagnostic:
    """Reword an error about a missing `}` to name the block and its line, and give any other error as it is.

    Recovery cannot do this, because it may see only a part of the file.
    """
    if error.fact is not Fact.BLOCK_LEFT_OPEN:
        return error
    source, start, end = error.related[0].at.span
    line = source.text.line_of(start)
    header = decode(source.text.data[source.text.line_span(line)[0] : end]).strip()
    block = f"`{header}`" if 1 < len(header) <= 60 and "`" not in header else "the block"
    return replace(error, message=f"expected `}}` to close {block} of line {line + 1}")

"""Words the mistake at a fault, for a repair that came with no words of its own."""

from __future__ import annotations

import re
from collections.abc import Container

from ..grammar import SHARING
from ..tokens import BOUNDARIES, CLOSER, Token, last_whole_token
from .fault import Fault, Insert, Mistake, missing
from .pasted import odd_character
from .patch import HOLE, Repair
from .summary import summary

_LONGEST_TAIL = 80
_BEGINNINGS = ("new", "static", "int")
"""Where a statement or a member may begin, the parser accepts one of these words."""


def describe(fault: Fault, expected: Container[str], repair: Repair) -> Mistake:
    """Word the mistake at a fault, judging by the repair that was chosen for it.

    `expected` holds the grammar's terminals that could have stood in place of the unexpected token.
    """
    grammar, found = fault.grammar, fault.found
    text, start, end = fault.token
    if fault.token.is_unclosed_comment:
        return unclosed_comment(start)
    if fault.token.is_unclosed_string:
        message = 'expected `"` to end this string before the end of the line'
        return Mistake(start, end, message, remedy=_closing_quote(fault))
    if odd := odd_character(fault, expected):
        return odd
    if repair.start == repair.end < fault.previous_end and (left := _unfinished_earlier_line(fault, repair)):
        return left
    wanted = repair.text.split(" ")[0].replace(HOLE, "_")
    if advice := _advice(fault, repair, wanted):
        return Mistake(start, end, f"expected {summary(grammar, expected)}, found {found}", (advice,))
    is_cut_short = _is_cut_short(fault, expected)
    if not is_cut_short and wanted[:1] == "_" and repair.start < repair.end and text in grammar.keywords:
        return Mistake(start, end, f"expected a name, found {found}, which is a reserved word")
    # A `;` that ends nothing only fills in a `for`.
    is_filler = wanted == ";" and fault.previous in ("(", ";")
    if fault.previous_end <= repair.start == repair.end and wanted[:1] not in ("", "_") and not is_filler:
        mark = wanted if wanted.isalpha() else wanted[0]
        if fault.before:
            return missing(f"`{mark}`", last_whole_token(fault.before), repair.text, _opener(fault, mark))
        return Mistake(start, end, f"expected `{mark}`, found {found}")
    if is_cut_short:
        return missing(summary(grammar, expected), last_whole_token(fault.before), "")
    return Mistake(start, end, f"expected {summary(grammar, expected)}, found {found}")


def unclosed_comment(start: int) -> Mistake:
    return Mistake(start, start + 2, "expected `*/` to end this comment")


def _closing_quote(fault: Fault) -> Insert:
    """Make the quick fix that closes the unclosed string at the fault.

    The quote goes before any `);` that the string has swallowed and that the statement needs.
    """
    text, nesting = fault.token.text, fault.nesting
    unclosed = len(nesting.levels) - 1 - nesting.block_depth
    tail = re.search(rf"(?:[)\]]\s*){{{unclosed}}};?[\s}}]*\Z", text[-_LONGEST_TAIL:])
    return Insert('"', before=len(tail[0].encode()) if tail else 0)


def _is_cut_short(fault: Fault, expected: Container[str]) -> bool:
    """Whether the text before the fault stops in the middle of something, at the end of a line or of the
    chunk.

    The unexpected token must be one that could well begin a line. The mistake is then shown after the text
    before it.
    """
    text = fault.token.text
    if not fault.before or (text and fault.line_end(fault.previous_end) >= fault.token.start):
        return False
    is_between_statements = fault.previous in BOUNDARIES and any(word in expected for word in _BEGINNINGS)
    could_begin_line = text in ("", "}") or (text.isidentifier() and text not in ("else", "catch"))
    return could_begin_line and not is_between_statements


def _unfinished_earlier_line(fault: Fault, repair: Repair) -> Mistake | None:
    """Word the mistake for a repair that inserts text at the end of a line above the fault. Give None if it
    is on the fault's own line.
    """
    last = next((one for one in reversed(fault.before) if one.end <= repair.start), None)
    if last is None or fault.on_one_line(last, fault.token):
        return None
    wanted = "the rest of the statement" if repair.text.startswith(HOLE) else f"`{repair.text[:1]}`"
    return missing(wanted, last, repair.text)


def _advice(fault: Fault, repair: Repair, wanted: str) -> str | None:
    """Give a note for the mistake, if there is one: the keyword that was meant, or what `.sharing` lacks.

    `wanted` is the first word that the repair inserts.
    """
    if wanted.isalpha() and repair.start < repair.end:
        word = next((one for one in fault.possible_keywords if one.start == repair.start), fault.token).text
        return f"Did you mean `{wanted}` for `{word}`?"
    return _sharing_advice(fault) if fault.grammar is SHARING else None


def _sharing_advice(fault: Fault) -> str | None:
    """Give a note if the tokens at the fault look like Java that a `.sharing` file does not have."""
    first, second, text = ["", "", *(one.text for one in fault.before[-2:]), fault.token.text][-3:]
    receivers = ("this", "self")
    if (text in receivers and second in ("", ";", "{", "}")) or (second in receivers and text == "."):
        return "The receiver is only a value. Name its members without it: `a = b`, `m()`."
    if (first, text) == (".", "."):
        return "A path has at most two names. Keep the first part in a field."
    if first in ("new", "clone") and text == "(":
        return f"There are no constructors: write `{first} {second}`."
    if first in ("if", "while", "for") and second == "(":
        return "There are no branches or loops. A statement is an assignment or a call."
    if "return" in (first, second) or (first == "void" and text == "("):
        return "Methods have no results, and no result type."
    if second == "(" and text.isidentifier():
        return "Methods have no parameters."
    return "Assignment is written `=`." if text == ":=" else None


def _opener(fault: Fault, closer: str) -> Token | None:
    """Find the innermost open bracket that the mark `closer` would close."""
    depths = [at for at, level in enumerate(fault.nesting.levels) if CLOSER.get(level.bracket) == closer]
    return fault.nesting.opener(depths[-1]) if depths else None

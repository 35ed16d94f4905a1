"""What to say about an unexpected token."""

from __future__ import annotations

import re
from collections.abc import Container

from ..grammar import SHARING
from ..tokens import BOUNDARIES, Token, is_open_string, last_whole
from .fault import Fault, Insert, Mistake, missing
from .nesting import CLOSER
from .pasted import odd_character
from .patch import HOLE, Repair
from .summary import summary

_LONGEST_TAIL = 80


def describe(fault: Fault, expected: Container[str], repair: Repair) -> Mistake:
    """`expected` holds the grammar's terminals that could have stood there."""
    grammar, found = fault.grammar, fault.found
    text, start, end = fault.token
    if text.startswith("/*"):
        return Mistake(start, start + 2, "expected `*/` to end this comment")
    if is_open_string(text):
        message = 'expected `"` to end this string before the end of the line'
        return Mistake(start, end, message, remedy=_closing_quote(fault))
    if odd := odd_character(fault, expected):
        return odd
    if repair.start == repair.end < fault.gap and (left := _unfinished(fault, repair)):
        return left
    wanted = repair.text.split(" ")[0].replace(HOLE, "_")
    if advice := _advice(fault, repair, wanted):
        return Mistake(start, end, f"expected {summary(grammar, expected)}, found {found}", (advice,))
    is_cut_short = _is_cut_short(fault, expected)
    if not is_cut_short and wanted[:1] == "_" and repair.start < repair.end and text in grammar.keywords:
        return Mistake(start, end, f"expected a name, found {found}, which is a reserved word")
    # A `;` that ends nothing only fills in a `for`.
    is_filler = wanted == ";" and fault.previous in ("(", ";")
    if fault.gap <= repair.start == repair.end and wanted[:1] not in ("", "_") and not is_filler:
        mark = wanted if wanted.isalpha() else wanted[0]
        if fault.before:
            return missing(f"`{mark}`", last_whole(fault.before), repair.text, _opener(fault, mark))
        return Mistake(start, end, f"expected `{mark}`, found {found}")
    if is_cut_short:
        return missing(summary(grammar, expected), last_whole(fault.before), "")
    return Mistake(start, end, f"expected {summary(grammar, expected)}, found {found}")


def _closing_quote(fault: Fault) -> Insert:
    """It goes before the `);` that the string has swallowed, if the statement needs them."""
    text, nesting = fault.token.text, fault.nesting
    unclosed = len(nesting.levels) - 1 - nesting.block_depth
    tail = re.search(rf"(?:[)\]]\s*){{{unclosed}}};?[\s}}]*\Z", text[-_LONGEST_TAIL:])
    return Insert('"', before=len(tail[0].encode()) if tail else 0)


def _is_cut_short(fault: Fault, expected: Container[str]) -> bool:
    """The line before stops in the middle of something, and this one begins as any line might."""
    text = fault.token.text
    if not fault.before or (text and fault.line_end(fault.gap) >= fault.token.start):
        return False
    is_between_statements = fault.previous in BOUNDARIES and (
        "new" in expected or "static" in expected or "int" in expected
    )
    return not is_between_statements and (
        text in ("", "}") or (text.isidentifier() and text not in ("else", "catch"))
    )


def _unfinished(fault: Fault, repair: Repair) -> Mistake | None:
    """An earlier line ran on into this one."""
    last = next((one for one in reversed(fault.before) if one.end <= repair.start), None)
    if last is None or fault.on_one_line(last, fault.token):
        return None
    wanted = "the rest of the statement" if repair.text.startswith(HOLE) else f"`{repair.text[:1]}`"
    return missing(wanted, last, repair.text)


def _advice(fault: Fault, repair: Repair, wanted: str) -> str | None:
    if wanted.isalpha() and repair.start < repair.end:
        word = next((one for one in fault.suspects if one.start == repair.start), fault.token).text
        return f"Did you mean `{wanted}` for `{word}`?"
    return _sharing_advice(fault) if fault.grammar is SHARING else None


def _sharing_advice(fault: Fault) -> str | None:
    """For what Java would allow."""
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
    nesting = fault.nesting
    level = next((one for one in reversed(nesting.levels) if CLOSER.get(one.bracket) == closer), None)
    return nesting.tokens[level.first - 1] if level else None

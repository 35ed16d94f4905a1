"""What to say about an unexpected token."""

from __future__ import annotations

from typing import NamedTuple

from ...source.wording import describe_character, joined
from ..grammar import SHARING, Grammar
from ..tokens import Token
from .patch import HOLE, Repair

_OPENERS = {")": "(", "]": "[", "}": "{"}
_PUNCTUATION = (";", ",", ")", "]", "{", "}", "(", "⟩", "then", "catch", "class", "extends")
_LOOKALIKES = {
    "“": '"',
    "”": '"',
    "‘": '"',
    "’": '"',
    "'": '"',
    "−": "-",
    "–": "-",
    "—": "-",
    "≔": ":=",
    "×": "*",
}
_LOOKALIKES |= {"≤": "<=", "≥": ">=", "≠": "!=", "；": ";"}


class Mistake(NamedTuple):
    start: int
    end: int
    message: str
    notes: tuple[str, ...] = ()
    opener: int | None = None
    """Where the bracket stands that was left open."""


def describe(
    grammar: Grammar, before: list[Token], token: Token, found: str, expected: set[str], repair: Repair
) -> Mistake:
    """`found` names the token, and `expected` holds the grammar's symbols that could have stood there."""
    start, end, text = token.start, token.end, token.text
    summary = _sharing_summary(expected) if grammar is SHARING else _summary(expected)
    if text.startswith("/*"):
        return Mistake(start, start + 2, "expected `*/` to end this comment")
    if text.startswith('"') and (len(text) == 1 or not text.endswith('"')):
        return Mistake(start, end, 'expected `"` to end this string before the end of the line')
    odd = next((c for c in text if not (c.isalnum() or c == "_")), "") if text[:1] != '"' else ""
    if odd in _LOOKALIKES or (odd and not (odd.isascii() and odd.isprintable()) and odd not in "⇓↓⟨⟩"):
        notes: tuple[str, ...] = (f"Write `{_LOOKALIKES[odd]}` instead.",) if odd in _LOOKALIKES else ()
        return Mistake(start, end, f"expected {summary}, found {describe_character(odd)}", notes)
    wanted = repair.text.split(" ")[0].replace(HOLE, "_")
    if wanted.isalpha() and repair.start < repair.end:
        word = next((one.text for one in (token, *before[-2:]) if one.start == repair.start), text)
        return Mistake(
            start,
            end,
            f"expected {summary}, found {found}",
            (f"Did you mean `{wanted}` for `{word}`?",),
        )
    if grammar is SHARING and (advice := _sharing_advice([one.text for one in before[-2:]], text)):
        return Mistake(start, end, f"expected {summary}, found {found}", (advice,))
    if wanted.startswith("_") and repair.start < repair.end and text in grammar.keywords:
        return Mistake(start, end, f"expected a name, found {found}, which is a reserved word")
    notes = ()
    if "integer" in expected and "this" not in expected and before and before[-1].text == "=":
        notes = ("A field's initialiser is a literal. Compute other values in a constructor.",)
    if repair.start == repair.end and wanted[:1] not in ("", "_") and not notes:
        closer = wanted if wanted.isalpha() else wanted[0]
        return Mistake(start, end, f"expected `{closer}`, found {found}", (), _opener(before, closer))
    return Mistake(start, end, f"expected {summary}, found {found}", notes)


def _summary(expected: set[str]) -> str:
    if "while" in expected:
        return "a class or a statement" if "root" in expected and "end" in expected else "a statement"
    if "this" in expected:
        return "an expression"
    if "integer" in expected:
        return "a literal"
    if "static" in expected:
        return "a field, a method or `}`" if "}" in expected else "a type"
    words = ["a type" if "int" in expected else "a name"] if "identifier" in expected else []
    words += [f"`{mark}`" for mark in _PUNCTUATION if mark in expected]
    if "*" in expected or {";", ")", "]"} <= expected:
        return "an operator or the end of the statement"
    return joined(words[:4], "or") or "something else"


def _sharing_summary(expected: set[str]) -> str:
    if "super" in expected:
        return "an entity or a statement" if "class" in expected else "a statement or `}`"
    if "this" in expected:
        return "a value"
    if "static" in expected:
        return "a field, a method or `}`"
    marks = [f"`{mark}`" for mark in ("=", "(", ")", "{", ";", "}", ".") if mark in expected]
    return joined(["a name", *marks] if "identifier" in expected else marks, "or") or "something else"


def _sharing_advice(before: list[str], text: str) -> str | None:
    """For what Java would allow."""
    first, second = ["", "", *before][-2:]
    receivers = ("this", "self")
    if (text in receivers and second in ("", ";", "{", "}")) or (second in receivers and text == "."):
        return "The receiver is only a value. Name its members without it: `a = b`, `m()`."
    if (first, text) == (".", "."):
        return "A path has at most two names. Keep the first part in a field."
    if first in ("new", "clone") and text == "(":
        return f"There are no constructors: write `{first} {second}`."
    if second == "(" and text.isidentifier():
        return "Methods have no parameters."
    return "Assignment is written `=`." if text == ":=" else None


def _opener(before: list[Token], closer: str) -> int | None:
    depth = 0
    for token in reversed(before) if closer in _OPENERS else ():
        depth += (token.text == closer) - (token.text == _OPENERS[closer])
        if depth < 0:
            return token.start
    return None

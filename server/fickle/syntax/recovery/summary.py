"""Sums up what could have stood at a place, in the user's terms."""

from __future__ import annotations

from collections.abc import Container

from ...source.wording import joined
from ..grammar import SHARING, Grammar

_PUNCTUATION = (";", ",", ")", "]", "{", "}", "(", "⟩", "then", "catch", "extends", "throws")


def summary(grammar: Grammar, expected: Container[str]) -> str:
    """Turn the terminals that the parser would accept into a few words, such as "an expression" or "`;` or
    `,`".
    """
    return _sharing_summary(expected) if grammar is SHARING else _fickle_summary(expected)


def _fickle_summary(expected: Container[str]) -> str:
    """Sum up the expected terminals of the Fickle grammar. One telling word stands for each construct, as
    `while` does for a statement.
    """
    if "while" in expected:
        return "a class or a statement" if "abstract" in expected else "a statement"
    if "this" in expected:
        return "an expression"
    if "integer" in expected:
        return "a literal"
    if "static" in expected:
        return "a field, a method or `}`" if "}" in expected else "a type"
    if "*" in expected:
        ends = [f"`{mark}`" for mark in (",", ")", "]") if mark in expected]
        is_bracketed = ends and ends != ["`,`"]
        return joined(["an operator", *(ends if is_bracketed else ["the end of the statement"])], "or")
    # Where `throws` can stand, a name could only begin a promise, which is hardly what is missing.
    wants_name = "identifier" in expected and "throws" not in expected
    words = ["a type" if "int" in expected else "a name"] if wants_name else []
    words += [f"`{mark}`" for mark in _PUNCTUATION if mark in expected]
    rare = (f"`{mark}`" for mark in ("class", "[") if mark in expected)
    return joined(words[:4], "or") or next(rare, "something else")


def _sharing_summary(expected: Container[str]) -> str:
    """Sum up the expected terminals of the `.sharing` grammar. One telling word stands for each construct, as
    `super` does for a statement.
    """
    if "super" in expected:
        return "an entity or a statement" if "class" in expected else "a statement or `}`"
    if "this" in expected:
        return "a value"
    if "static" in expected:
        return "a field, a method or `}`"
    marks = [f"`{mark}`" for mark in ("=", "(", ")", "{", ";", "}", ".") if mark in expected]
    return joined(["a name", *marks] if "identifier" in expected else marks, "or") or "something else"

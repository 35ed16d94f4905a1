"""Small pieces from which every calculus writes its configurations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

from ..check.model.arithmetic import show
from .records import Entry, Kind, Part, Term

_T = TypeVar("_T")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})


def literal(value: object) -> str:
    """Write a value as a program would, so a string gets its quotes and escapes."""
    return f'"{value.translate(_ESCAPES)}"' if isinstance(value, str) else show(value)


def separated(items: Iterable[_T], separator: str = ", ") -> list[_T | str]:
    """List the items with the separator between each two."""
    pieces: list[_T | str] = []
    for item in items:
        pieces += [separator, item]
    return pieces[1:]


def word(text: str, kind: Kind = Kind.PLAIN) -> Term:
    """Make a term of one piece of text."""
    return Term((text,), kind)


def keyword(text: str) -> Term:
    return word(text, Kind.KEYWORD)


def one_term_part(label: str, term: Term) -> Part:
    """Make a part of a configuration that holds one term and no keys."""
    return Part(label, (Entry("", term),))

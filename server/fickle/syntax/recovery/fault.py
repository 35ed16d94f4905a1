"""An unexpected token with what stands around it, and what can be done and said about it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...source.codes import Code
from ...source.diagnostic import Diagnostic, Fact, Related
from ...source.place import Source, Span
from ...source.wording import describe_character
from ..grammar import Grammar
from ..tokens import Token
from .nesting import Nesting
from .patch import HOLE, Repair

_LINE_END = re.compile(rb"[\r\n]|\Z")


class Insert(NamedTuple):
    """The remedy of an error that stands where this text is missing."""

    text: str
    before: int = 0
    """How many bytes before the end of the marked text it goes."""


class Parenthesise(NamedTuple):
    """The remedy of an error whose text needs brackets around it."""

    brackets: str = "()"


class Mistake(NamedTuple):
    start: int
    end: int
    message: str
    notes: tuple[str, ...] = ()
    opener: int | None = None
    """Where the bracket stands that was left open."""
    names_character: bool = False
    """The message is to end with the character at `start`, which the parser's copy may not have."""
    remedy: Insert | Parenthesise | None = None
    fact: Fact | None = None

    def moved(self, to: Callable[[int], int]) -> Mistake:
        opener = None if self.opener is None else to(self.opener)
        return self._replace(start=to(self.start), end=to(self.end), opener=opener)

    def diagnostic(self, file: Source) -> Diagnostic:
        at, opener, notes = Span(file, self.start, self.end), self.opener, self.notes
        message = self.message + (describe_character(at.text[:1] or "\ufffd") if self.names_character else "")
        related = () if opener is None else (Related(Span(file, opener, opener + 1), "opened here"),)
        return Diagnostic(
            Code.SYNTAX_ERROR, at, message, related=related, notes=notes, remedy=self.remedy, fact=self.fact
        )


def missing(wanted: str, after: Token, text: str, opener: Token | None = None) -> Mistake:
    """Marked at the end of the text before it. `text` is the repair's, and a fix if it invents no name."""
    marks = re.sub(r" +(?=[;,)\]])", "", text)
    remedy = Insert(" " * (marks[0] not in ";,()[]⟩") + marks) if marks and HOLE not in marks else None
    place = "here" if after.text == HOLE else f"after {after.quoted}"
    fact = Fact.BLOCK_LEFT_OPEN if opener and opener.text == "{" and after.text in ("}", ";") else None
    message, opened_at = f"expected {wanted} {place}", opener.start if opener else None
    return Mistake(after.end, after.end, message, opener=opened_at, remedy=remedy, fact=fact)


class Fix(NamedTuple):
    repair: Repair
    mistake: Mistake | None = None
    """What to say, if the repair knows better than the unexpected token does."""


@dataclass(frozen=True, slots=True)
class Fault:
    grammar: Grammar
    data: bytes
    before: list[Token]
    token: Token
    """Empty at the end of the text."""
    after: list[Token]
    """Only the near ones."""
    nesting: Nesting
    """Of `before`."""
    found: str
    """The token, as a message names it."""

    @property
    def gap(self) -> int:
        return self.before[-1].end if self.before else self.token.start

    @property
    def previous(self) -> str:
        return self.before[-1].text if self.before else ""

    @property
    def suspects(self) -> list[Token]:
        """The words that may be misspelt keywords."""
        statement = self.nesting.statement(self.nesting.block_depth, self.token.text)
        return [self.token, *reversed(self.before[-2:]), *statement[:1]]

    def line_end(self, offset: int) -> int:
        match = _LINE_END.search(self.data, offset)
        return match.start() if match else len(self.data)

    def on_one_line(self, first: Token, second: Token) -> bool:
        return self.line_end(first.end) >= second.start

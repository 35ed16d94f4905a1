"""The records that recovery passes around: an unexpected token, what to do about it and what to say."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...source.codes import Code
from ...source.diagnostic import Detail, Diagnostic, Related
from ...source.place import Source, Span
from ...source.wording import describe_character
from ..grammar import Grammar
from ..habits.habit import Rewrite
from ..tokens import Token
from .nesting import Nesting
from .patch import HOLE, Repair

BARE_TRY = "a `try` that is used as a value needs parentheses of its own, as in `(try { … } catch …)`"
_LINE_END = re.compile(rb"[\r\n]|\Z")


class Insert(NamedTuple):
    """The remedy of an error about missing text: a quick fix inserts `text` at the end of the
    error's place.
    """

    text: str
    before: int = 0
    """How many bytes before that end the text goes."""


class Parenthesise(NamedTuple):
    """The remedy of an error whose text needs brackets around it."""

    brackets: str = "()"


class Mistake(NamedTuple):
    """A syntax error, with offsets in the text that is being repaired. It becomes a `Diagnostic` at
    the end.
    """

    start: int
    end: int
    message: str
    notes: tuple[str, ...] = ()
    opener: int | None = None
    """The offset of the bracket that was left open, if that is the mistake."""
    names_character: bool = False
    """Whether the message is still to be ended with the name of the character at `start`. The parser's copy
    of the text may not have that character.
    """
    remedy: Insert | Parenthesise | Rewrite | None = None
    detail: Detail | None = None

    def moved(self, to: Callable[[int], int]) -> Mistake:
        """Give a copy with each offset mapped by `to`."""
        opener = None if self.opener is None else to(self.opener)
        return self._replace(start=to(self.start), end=to(self.end), opener=opener)

    def diagnostic(self, file: Source) -> Diagnostic:
        at, opener, notes = Span(file, self.start, self.end), self.opener, self.notes
        message = self.message + (describe_character(at.text[:1] or "\ufffd") if self.names_character else "")
        related = () if opener is None else (Related(Span(file, opener, opener + 1), "opened here"),)
        return Diagnostic(
            Code.SYNTAX_ERROR,
            at,
            message,
            related=related,
            notes=notes,
            remedy=self.remedy,
            detail=self.detail,
        )


def missing(wanted: str, after: Token, text: str, opener: Token | None = None) -> Mistake:
    """Make the mistake "expected `wanted` after …", placed at the end of the token `after`.

    `text` is what the repair inserts. It is offered as a quick fix unless it is empty or has a hole. If what
    is wanted is a closing bracket, `opener` is the bracket that it would close.
    """
    marks = re.sub(r" +(?=[;,)\]])", "", text)
    remedy = Insert(" " * (marks[0] not in ";,()[]⟩") + marks) if marks and HOLE not in marks else None
    place = "here" if after.text == HOLE else f"after {after.quoted}"
    detail = Detail.BLOCK_LEFT_OPEN if opener and opener.text == "{" and after.text in ("}", ";") else None
    message, opened_at = f"expected {wanted} {place}", opener.start if opener else None
    return Mistake(after.end, after.end, message, opener=opened_at, remedy=remedy, detail=detail)


class Candidate(NamedTuple):
    """A repair that is worth trying."""

    repair: Repair
    mistake: Mistake | None = None
    """What to tell the user if the repair is chosen. If it is None, `messages.describe` words the mistake."""


@dataclass(frozen=True, kw_only=True)
class Fault:
    """The first token that the parser cannot accept in the chunk `data`, with what stands around it."""

    grammar: Grammar
    data: bytes
    before: list[Token]
    """All the tokens of the chunk before the unexpected one."""
    token: Token
    """The unexpected token. At the end of the chunk it is an empty one."""
    after: list[Token]
    """The tokens after it, as far as recovery looks ahead."""
    found: str
    """The unexpected token as a message names it."""

    @cached_property
    def nesting(self) -> Nesting:
        """The brackets and statements that are open at the unexpected token."""
        return Nesting(self.before)

    @property
    def previous_end(self) -> int:
        """Where the token before the unexpected one ends, which is where missing text is inserted."""
        return self.before[-1].end if self.before else self.token.start

    @property
    def previous(self) -> str:
        """The text of the token before the unexpected one. It is empty at the start of the chunk."""
        return self.before[-1].text if self.before else ""

    @property
    def possible_keywords(self) -> list[Token]:
        """The tokens that may be a misspelt keyword: the unexpected one, the two before it, and the first of
        its statement.
        """
        statement = self.nesting.statement(self.nesting.block_depth, self.token.text)
        return [self.token, *reversed(self.before[-2:]), *statement[:1]]

    def line_end(self, offset: int) -> int:
        """Give the offset at which the line that holds `offset` ends."""
        match = _LINE_END.search(self.data, offset)
        return match.start() if match else len(self.data)

    def on_one_line(self, first: Token, second: Token) -> bool:
        return self.line_end(first.end) >= second.start

"""The records of a habit, which is a row of the table, and of a place where it is used."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from ...source.codes import Code
from ...source.diagnostic import Detail, Diagnostic
from ...source.dialect import Dialect
from ...source.place import Source, Span
from .code import JavaText

Replacement = tuple[int, int, str]
"""A replacement: its start, its end, and the new text."""


class Stage(Enum):
    """What becomes of a habit without our help: the parser rejects it, the checker rejects it, or it is
    accepted with another meaning. If that meaning is never the one wanted, we refuse the habit ourselves.
    """

    PARSER = auto()
    CHECKER = auto()
    ACCEPTED = auto()
    REFUSED = auto()


class Use(NamedTuple):
    """One place where a habit is used. The message marks the text from `start` to `end`."""

    start: int
    end: int
    fix: tuple[Replacement, ...] = ()
    """The changes that turn it into Fickle, if there are any. They keep the meaning, apart from a loss."""
    stand_in: tuple[Replacement, ...] = ()
    """The changes that let the parser go on if there is no fix. The user never sees them."""
    declares: tuple[str, ...] = ()
    """The names that it would declare in Java. Their absence is then no further error."""
    advice: str = ""
    """What to advise here, if the habit's usual advice does not fit."""
    loss: str = ""
    """What following the advice loses here, if that is not the same for every use."""
    var_type: str = ""
    """The type to write for the first `var` of the fix in the dialects that lack that word."""


class Rewrite(NamedTuple):
    """The remedy of a habit's diagnostic: its fix, which may be empty. Offsets count from the diagnostic's
    start.
    """

    title: str
    changes: tuple[Replacement, ...]
    declares: tuple[str, ...]
    keeps_meaning: bool = True


Reader = Callable[[JavaText, re.Match[str]], Use | None]
"""Looks at a match of a habit's pattern, and gives the use, or None if it is not that habit after all."""


class Habit(NamedTuple):
    """A construct of Java, with how to find it and what to advise."""

    construct: str
    """Its name in messages and in the manual."""
    advice: str
    cues: str
    """Words with spaces between them, one of which is in the text of every use. Looking for them first spares
    most searches.
    """
    pattern: str
    """A regular expression for `JavaText.text`."""
    read: Reader
    stage: Stage = Stage.PARSER
    causes: tuple[Code | Detail, ...] = ()
    """The codes and details of the checker's errors that the habit causes, and whose words it replaces."""
    dialects: Mapping[Dialect, str] = {}
    """The advice for each dialect in which the usual advice and its fix do not apply."""
    absent_from: Dialect | None = None
    """A dialect in which an accepted construct means what it does in Java, and so gets no hint."""
    only_in: Dialect | None = None
    loss: str = ""
    """How a program that follows the advice may differ from Java's, in words that can follow "but"."""

    def but(self, loss: str) -> Habit:
        """Give this habit with a statement of what its advice loses."""
        return self._replace(loss=loss)

    def applies_to(self, file: Source) -> bool:
        """Whether the habit is looked for in a file's dialect. A file without one counts as Fickle."""
        dialect = file.dialect or Dialect.FICKLE
        return dialect is not self.absent_from and self.only_in in (None, dialect)

    def is_cued(self, data: bytes) -> bool:
        """Whether a text has one of the cues, and so may have a use."""
        return any(cue in data for cue in self.cues.encode().split())

    def may_cause(self, error: Diagnostic) -> bool:
        return error.code in self.causes or error.detail in self.causes

    def uses(self, code: JavaText) -> Iterator[Use]:
        """Find the habit's uses in a text, in order."""
        return filter(None, (self.read(code, one) for one in re.finditer(self.pattern, code.text, re.ASCII)))

    def diagnostic(self, code: Code, file: Source, use: Use) -> Diagnostic:
        """Make the diagnostic for a use in a file, with the advice for that file's dialect."""
        other = self.dialects.get(file.dialect or Dialect.FICKLE)
        fix = () if other else tuple((start - use.start, end - use.start, new) for start, end, new in use.fix)
        if fix and use.var_type and file.dialect is not Dialect.FICKLE:
            (start, end, new), *rest = fix
            fix = ((start, end, new.replace("var", use.var_type, 1)), *rest)
        verdict = "does not work as in Java" if self.stage is Stage.ACCEPTED else "is Java, not Fickle"
        loss = use.loss or self.loss
        advice = other or (use.advice or self.advice) + (f", but {loss}" if loss else "")
        message = f"{self.construct} {verdict}: {advice}"
        remedy = Rewrite(advice[0].upper() + advice[1:], fix, use.declares, keeps_meaning=not loss)
        return Diagnostic(code, Span(file, use.start, use.end), message, remedy=remedy)


def any_overlap(changes: Iterable[Replacement], others: list[Replacement]) -> bool:
    """Whether the range of one of the changes overlaps that of one of the others."""
    return any(start < to and at < end for start, end, _ in changes for at, to, _ in others)

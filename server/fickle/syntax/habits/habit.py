"""A row of the table, and a place where it is met."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from ...source.codes import Code
from ...source.diagnostic import Diagnostic, Fact
from ...source.dialect import Dialect
from ...source.place import Source, Span
from .code import JavaText

Change = tuple[int, int, str]
"""Put this text in the place of that range."""


class Stage(Enum):
    PARSER = auto()
    CHECKER = auto()
    ACCEPTED = auto()


class Use(NamedTuple):
    start: int
    end: int
    fix: tuple[Change, ...] = ()
    """It keeps Java's meaning."""
    stand_in: tuple[Change, ...] = ()
    """With no fix, what lets the parser go on."""
    declares: tuple[str, ...] = ()
    """Names that would exist in Java, so whose absence is no further error."""


class Rewrite(NamedTuple):
    """The remedy of a habit. Offsets count from the start of its diagnostic."""

    title: str
    changes: tuple[Change, ...]
    declares: tuple[str, ...]


Reader = Callable[[JavaText, re.Match[str]], Use | None]


class Habit(NamedTuple):
    construct: str
    """As messages and the manual name it."""
    advice: str
    cues: str
    """One of these words is in the text of every use, which spares most searches."""
    pattern: str
    read: Reader
    stage: Stage = Stage.PARSER
    causes: tuple[Code | Fact, ...] = ()
    """The codes and facts of the checker's errors that the habit causes, and whose words it replaces."""
    dialects: Mapping[Dialect, str] = {}
    """Other advice, which has no fix."""

    def is_cued(self, data: bytes) -> bool:
        return any(cue in data for cue in self.cues.encode().split())

    def uses(self, code: JavaText) -> Iterator[Use]:
        for match in re.finditer(self.pattern, code.text, re.ASCII):
            if use := self.read(code, match):
                yield use

    def diagnostic(self, code: Code, file: Source, use: Use) -> Diagnostic:
        other = self.dialects.get(file.dialect or Dialect.FICKLE)
        fix = () if other else tuple((start - use.start, end - use.start, new) for start, end, new in use.fix)
        verdict = "does not work as in Java" if self.stage is Stage.ACCEPTED else "is Java, not Fickle"
        message = f"{self.construct} {verdict}: {other or self.advice}"
        remedy = Rewrite(self.advice[0].upper() + self.advice[1:], fix, use.declares)
        return Diagnostic(code, Span(file, use.start, use.end), message, remedy=remedy)


def clash(changes: Iterable[Change], others: list[Change]) -> bool:
    return any(start < to and at < end for start, end, _ in changes for at, to, _ in others)

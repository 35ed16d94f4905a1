"""A derivation: steps, their formulas, and the definitions of the names in them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ....source.codes import Severity
from ....source.diagnostic import Diagnostic
from ....source.place import Span
from ....source.wording import indexed
from ....syntax.tokens import scan
from ...records import RefusedError

SCRIPT = "\0"
"""Before a letter that the papers set in script, as they do their lookup functions."""
_MOST_STEPS = 5_000
_LONGEST_TERM = 36


class Code(str):
    """Source text in a formula, whose other pieces are mathematics."""


Formula = tuple[str, ...]


def plain(formula: Formula) -> str:
    return "".join(piece if isinstance(piece, Code) else piece.replace(SCRIPT, "") for piece in formula)


@dataclass(slots=True, eq=False)
class Step:
    rule: str
    span: Span
    context: str
    """What stands before `⊢`."""
    claim: Formula = ()
    loader: str | None = None
    is_ours: bool = True
    premises: list[Step] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    holds: bool = True

    @property
    def conclusion(self) -> Formula:
        turnstile = ("⊢" if self.holds else "⊬") + (f"[{self.loader}]" if self.loader else "")
        return f"{self.context} {turnstile} ", *self.claim

    def depth(self) -> int:
        return 1 + max([premise.depth() for premise in self.premises], default=0)

    def has_ours(self) -> bool:
        return self.is_ours or any(map(Step.has_ours, self.premises))

    def close(self, errors: Iterable[Diagnostic] = ()) -> Step:
        """Once it has all its premises."""
        said = [f"{one.code}: {one.message}" for one in errors if one.severity is Severity.ERROR]
        self.failures = [*dict.fromkeys([*self.failures, *said])]
        self.conditions = [*dict.fromkeys(self.conditions)]
        self.holds = not self.failures and all(premise.holds for premise in self.premises)
        return self


class Definitions:
    """The names that one derivation gives to terms, environments and parts of the program."""

    def __init__(self) -> None:
        self.program: dict[str, Formula] = {}
        self._terms: dict[str, Formula] = {}
        self._environments: dict[str, str] = {}
        self._names: dict[Span, str] = {}
        self._counts = Counter[str]()

    def all(self) -> dict[str, Formula]:
        return self._terms | {name: (text,) for text, name in self._environments.items()} | self.program

    def count_steps(self, more: int) -> None:
        self._counts["steps"] += more
        if self._counts["steps"] > _MOST_STEPS:
            raise RefusedError(f"the derivation has more than {_MOST_STEPS:,} steps", is_limit=True)

    def environment(self, letter: str, bindings: list[str]) -> str:
        text = ", ".join(bindings) or "∅"
        return self._environments.setdefault(text, indexed(letter, len(self._environments) + 1))

    def term(self, span: Span, letter: str = "e", is_long: bool = False) -> str:
        """Its text if that is short. Otherwise a name, which `define` must then be called for."""
        if span not in self._names:
            text = "" if is_long else _one_line(span, _LONGEST_TERM)
            if not is_long and len(text) <= _LONGEST_TERM:
                return Code(text)
            self._counts[letter] += 1
            self._names[span] = indexed(letter, self._counts[letter])
            self._terms[self._names[span]] = ()
        return self._names[span]

    def define(self, step: Step, as_sequence: bool = False) -> None:
        """A long term is written with the names of its long parts."""
        if step.span not in self._names:
            return
        (source, done, end), pieces = step.span, list[str]()
        for part in sorted((one.span for one in step.premises), key=lambda span: span.start):
            if as_sequence:
                pieces += Code("; " * bool(pieces)), self.term(part)
            elif part in self._names and part != step.span:
                before = _one_line(Span(source, done, part.start))
                pieces += Code(before + " " * before[-1:].isalnum()), self._names[part]
                done = part.end
        if not as_sequence:
            pieces.append(Code(_one_line(Span(source, done, end))))
        self._terms[self._names[step.span]] = tuple(filter(None, pieces))


class Tree(NamedTuple):
    roots: list[Step]
    definitions: dict[str, Formula]

    def has_ours(self) -> bool:
        return any(root.has_ours() for root in self.roots)


def _one_line(span: Span, enough: int | None = None) -> str:
    """Without comments."""
    text, done = "", span.start
    for token in scan(span.source.text.data, span.start, span.end):
        if not token.is_comment:
            text, done = text + " " * (token.start > done) + token.text, token.end
        if enough and len(text) > enough:
            break
    return text + " " * (done < span.end)

"""A derivation: steps, their formulas, and the definitions of the names in them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ....check.model.symbols import Method
from ....check.program import Program
from ....source.codes import Severity
from ....source.diagnostic import Diagnostic
from ....source.place import Span
from ....source.wording import indexed
from ....syntax.tokens import scan
from ...records import RefusedError

SCRIPT = "\0"
"""Marks the next letter as one that the papers set in script, as they do their lookup functions."""
STAR_MEANING = "marks a rule whose name is not the paper's, or a step that needs a rule of ours."
_MOST_STEPS = 5_000
_LONGEST_TERM = 36


class Code(str):
    """Source text in a formula, whose other pieces are mathematics."""


Formula = tuple[str, ...]
"""Pieces to print one after another. Each is `Code`, or else mathematics."""


def plain(formula: Formula) -> str:
    """Write a formula as plain text, in which script letters are ordinary ones."""
    return "".join(piece if isinstance(piece, Code) else piece.replace(SCRIPT, "") for piece in formula)


@dataclass(slots=True, eq=False)
class Step:
    """One use of a rule, about the source at `span`."""

    rule: str
    span: Span
    context: str
    """What stands before `⊢`."""
    claim: Formula = ()
    """What stands after `⊢`."""
    loader: str | None = None
    """MCL's current loader, which is written on the `⊢`."""
    is_ours: bool = True
    """Whether the rule's name is not from a paper, or the step needs a rule of ours. It then has a star."""
    departure: str | None = None
    """Why no rule as the paper prints it allows the step, or None if one does, with or without a name."""
    premises: list[Step] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    """The side conditions that hold."""
    failures: list[str] = field(default_factory=list)
    """The side conditions that fail, as the checker's messages."""
    holds: bool = True

    @property
    def conclusion(self) -> Formula:
        """The whole judgement, with `⊬` for `⊢` if the step does not hold."""
        turnstile = ("⊢" if self.holds else "⊬") + (f"[{self.loader}]" if self.loader else "")
        return f"{self.context} {turnstile} ", *self.claim

    def depth(self) -> int:
        """Count the steps on the longest way from this one down to a leaf, both included."""
        return 1 + max([premise.depth() for premise in self.premises], default=0)

    def depart(self, reason: str | None) -> None:
        """Mark the step as ours, if there is a reason why the paper does not allow it. The first is kept."""
        if reason:
            self.is_ours, self.departure = True, self.departure or reason

    def close(self, errors: Iterable[Diagnostic] = ()) -> Step:
        """Finish the step once it has all its premises, and give it back.

        The errors among the diagnostics become its failures, and repeated conditions are dropped. It holds if
        it has no failure and all its premises hold.
        """
        said = [f"{one.code}: {one.message}" for one in errors if one.severity is Severity.ERROR]
        self.failures = [*dict.fromkeys([*self.failures, *said])]
        self.conditions = [*dict.fromkeys(self.conditions)]
        self.holds = not self.failures and all(premise.holds for premise in self.premises)
        return self


class Definitions:
    """The names that one derivation gives to terms, environments and parts of the program."""

    def __init__(self) -> None:
        self.program: dict[str, Formula] = {}
        """The definitions of the parts of the program, such as `P(C)`, by name."""
        self.methods: dict[Method, Program] = {}
        """The methods that the steps mention, each with the program that it is in."""
        self.rests_on_origins = False
        """Whether some step has a condition about origins, so that the methods' targets must be defined."""
        self._terms: dict[str, Formula] = {}
        self._environments: dict[str, str] = {}
        self._names: dict[Span, str] = {}
        self._counts = Counter[str]()

    def all(self) -> dict[str, Formula]:
        """Give every definition by its name: first the terms, then the environments, then the program."""
        return self._terms | {name: (text,) for text, name in self._environments.items()} | self.program

    def count_steps(self, more: int) -> None:
        """Count `more` steps towards the derivation's size, and raise `RefusedError` once it is too large."""
        self._counts["steps"] += more
        if self._counts["steps"] > _MOST_STEPS:
            raise RefusedError(f"the derivation has more than {_MOST_STEPS:,} steps", is_limit=True)

    def fresh(self, letter: str) -> str:
        """Give the next name with this letter, such as `e₃`."""
        self._counts[letter] += 1
        return indexed(letter, self._counts[letter])

    def environment(self, letter: str, bindings: list[str]) -> str:
        """Give the name, such as `Γ₂`, of the environment with these bindings. Equal ones share a name."""
        text = ", ".join(bindings) or "∅"
        return self._environments.setdefault(text, indexed(letter, len(self._environments) + 1))

    def term(self, span: Span, letter: str = "e", is_long: bool = False) -> str:
        """Give what stands for the source at `span` in a formula: its text if that is short, or else a name
        like `e₁`.

        `is_long` asks for a name in any case. A name means nothing until `define` is called for its step.
        """
        if span not in self._names:
            text = "" if is_long else _one_line(span, _LONGEST_TERM)
            if not is_long and len(text) <= _LONGEST_TERM:
                return Code(text)
            self._names[span] = self.fresh(letter)
            self._terms[self._names[span]] = ()
        return self._names[span]

    def define(self, step: Step, as_sequence: bool = False) -> None:
        """Record what the name of a step's term stands for, if `term` gave it a name.

        The definition is the source text, with its long parts replaced by their own names. With `as_sequence`
        it is the terms of the premises, joined by `;`.
        """
        if step.span not in self._names:
            return
        source, done, end = step.span
        pieces: list[str] = []
        for part in sorted((one.span for one in step.premises), key=lambda span: span.start):
            if as_sequence:
                pieces += Code("; " if pieces else ""), self.term(part)
            elif part in self._names and part != step.span:
                before = _one_line(Span(source, done, part.start))
                pieces += Code(f"{before} " if before[-1:].isalnum() else before), self._names[part]
                done = part.end
        if not as_sequence:
            pieces.append(Code(_one_line(Span(source, done, end))))
        self._terms[self._names[step.span]] = tuple(filter(None, pieces))


class Tree(NamedTuple):
    """A whole derivation: its root steps, and the definitions of the names in their formulas."""

    roots: list[Step]
    definitions: dict[str, Formula]

    def holds(self) -> bool:
        return all(root.holds for root in self.roots)

    def has_ours(self) -> bool:
        """Tell whether any step is ours."""
        return any(step.is_ours for step in self._steps())

    def departures(self) -> list[str]:
        """List each reason why a step is not the paper's, after the names of the rules that it concerns."""
        rules: dict[str, dict[str, None]] = {}
        for step in self._steps():
            if step.departure:
                rules.setdefault(step.departure, {})[step.rule] = None
        return [f"{', '.join(names)}: {reason}." for reason, names in rules.items()]

    def verdict(self) -> str:
        """Say whether the derivation uses only the paper's rules. If it does not, `departures` go on."""
        if self.departures():
            return "This derivation uses rules of ours:"
        unnamed = " The starred ones have no names there." if self.has_ours() else ""
        return f"This derivation uses only the paper's rules.{unnamed}"

    def _steps(self) -> Iterator[Step]:
        """Give every step, each before its premises."""
        pending = self.roots[::-1]
        while pending:
            step = pending.pop()
            yield step
            pending += reversed(step.premises)


def _one_line(span: Span, enough: int | None = None) -> str:
    """Give the source at `span` on one line, without comments and with single spaces.

    If `enough` is given, it stops as soon as the text is longer than that.
    """
    text, done = "", span.start
    for token in scan(span.source.text.data, span.start, span.end):
        if not token.is_comment:
            text, done = text + " " * (token.start > done) + token.text, token.end
        if enough and len(text) > enough:
            break
    return text + " " * (done < span.end)

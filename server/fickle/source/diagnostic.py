"""The one record for everything that is reported, in the terminal and in the editor."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple, Protocol

from .codes import Code, Severity
from .place import Anchor, Located, Place, Span


class Related(NamedTuple):
    """Another place that helps to explain a diagnostic, with the words to show there."""

    at: Located
    message: str


class Trail(Protocol):
    """A source of related places in other members. It is asked only when the diagnostic is reported, because
    edits to those members move the places.
    """

    def steps(self) -> list[Related]: ...


class Detail(Enum):
    """What is wrong, in more detail than a code tells.

    A step that treats some errors specially tests for one of these and never reads the message, so any
    message can be reworded. Only the errors that such a step asks about have a detail.
    """

    BLOCK_LEFT_OPEN = auto()
    """A `}` is missing after a finished statement or member. The first related place is its `{`."""
    STRING_IN_PLUS_ASSIGNMENT = auto()
    MEMBER_OF_STRING = auto()
    NULL_AS_STRING = auto()
    VALUE_TYPE_AS_CLASS = auto()
    EXCEPTION_ARGUMENT_COUNT = auto()
    """The constructor of a built-in exception is given too few or too many arguments."""
    METHOD_WITHOUT_BODY = auto()
    OBJECT_CALL_IN_MCL = auto()


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """An error, warning or hint about one place in a file."""

    code: Code
    at: Located
    message: str
    """One line that makes sense alone. Program text stands in backticks."""
    label: str = ""
    """A few words under the marked source."""
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()
    """Background and advice, in whole sentences."""
    trail: Trail | None = None
    remedy: object = None
    """What a quick fix needs to know: a record from `check.model.remedies`, or one of the parser's (`Insert`,
    `Parenthesise` and `Rewrite`).
    """
    detail: Detail | None = None

    @property
    def span(self) -> Span:
        return self.at.span

    @property
    def severity(self) -> Severity:
        return self.code.severity

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    def counted_from(self, anchor: Anchor) -> Diagnostic:
        """Give a copy whose offsets count from `anchor`, so that it moves when the anchor does.

        This is for a diagnostic that was found in a separate copy of the text, which began at the anchor.
        """

        def anchored(at: Located) -> Place:
            return Place(anchor, at.span.start, at.span.end)

        related = tuple(Related(anchored(step.at), step.message) for step in self.related)
        return replace(self, at=anchored(self.at), related=related)

    def settled(self) -> Diagnostic:
        """Give a copy whose places are absolute spans, which hold only until the next edit.

        The `trail`, which finds related places in other members on demand, is asked and dropped. Its places
        follow the diagnostic's own related ones, and repeats are left out.
        """
        related = [*self.related, *(self.trail.steps() if self.trail else ())]
        places = dict.fromkeys(Related(step.at.span, step.message) for step in related)
        return replace(self, at=self.at.span, related=tuple(places), trail=None)


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Settle the diagnostics (see `Diagnostic.settled`), drop the repeated ones, and sort them by place."""
    unique: dict[tuple[str, int, int, str, str], Diagnostic] = {}
    for diagnostic in diagnostics:
        source, start, end = diagnostic.span
        unique.setdefault((source.path, start, end, diagnostic.code, diagnostic.message), diagnostic)
    return [unique[key].settled() for key in sorted(unique)]

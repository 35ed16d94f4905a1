"""The one record for everything that is reported, in the terminal and in the editor."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

from .codes import Code, Severity
from .place import Anchor, Located, Place, Span


class Related(NamedTuple):
    at: Located
    message: str


class Trail(Protocol):
    """Related places in other members, looked up when reported since edits there move them."""

    def steps(self) -> list[Related]: ...


@dataclass(frozen=True, slots=True)
class Diagnostic:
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
    """What a quick fix needs to know: one of the records in `check.model.remedies`."""

    @property
    def span(self) -> Span:
        return self.at.span

    @property
    def severity(self) -> Severity:
        return self.code.severity

    def counted_from(self, anchor: Anchor) -> Diagnostic:
        """It was found in a copy of the text that begins at `anchor`, and now moves with that."""
        related = tuple(Related(Place(anchor, *step.at.span[1:]), step.message) for step in self.related)
        return replace(self, at=Place(anchor, *self.span[1:]), related=related)

    def settled(self) -> Diagnostic:
        """This diagnostic with absolute places, good until the next edit."""
        related = [*self.related, *(self.trail.steps() if self.trail else ())]
        places = dict.fromkeys(Related(step.at.span, step.message) for step in related)
        return replace(self, at=self.at.span, related=tuple(places), trail=None)


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Settled, sorted by place, and each only once."""
    unique: dict[tuple[str, int, int, str, str], Diagnostic] = {}
    for diagnostic in diagnostics:
        source, start, end = diagnostic.span
        unique.setdefault((source.path, start, end, diagnostic.code, diagnostic.message), diagnostic)
    return [unique[key].settled() for key in sorted(unique)]

"""The outcomes of testing one part of an invariant, and how they add up to a configuration's typing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...records import Typing
from ..terms import Expr, Form

CONSTRUCTS_OF_OURS = {
    **dict.fromkeys((Form.ELEMENT, Form.SET_ELEMENT, Form.LENGTH, Form.NEW_ARRAY), "arrays"),
    **dict.fromkeys((Form.LOOP, Form.TURN, Form.BREAK, Form.CONTINUE), "loops"),
    **dict.fromkeys((Form.THROW, Form.TRY), "exceptions"),
    Form.SUPER: "`super`",
    Form.STATIC: "static methods",
    Form.INSTANCE_OF: "`instanceof`",
    Form.RETURN: "`return` statements",
    Form.ASSERT: "`assert`",
    Form.JOIN_THREADS: "`join()`",
}
"""The forms of term that neither paper has a rule for, each with the name of its construct."""


class PremiseError(Exception):
    """A premise of the invariant is false. The message says which."""


class NotCoveredError(Exception):
    """The paper's rules say nothing of a construct of ours. The message says which."""


def no_rule_for(construct: str, term: Expr | None = None) -> NotCoveredError:
    return NotCoveredError(f"the paper has no rule for {construct}{line_of(term)}")


def line_of(term: Expr | None) -> str:
    """Write ` (line 7)` for a term that comes from the source, and nothing for any other."""
    span = term.span if term else None
    return f" (line {span.source.text.position(span.start)[0] + 1})" if span else ""


class Findings:
    """What is found out about one configuration, part by part."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._failed: list[str] = []
        self._not_covered: list[str] = []

    @property
    def is_clear(self) -> bool:
        """Whether every part that has been tested so far is covered, and holds."""
        return not (self._failed or self._not_covered)

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """Test one part of the invariant in a `with` block, so that the others are still tested if it raises.

        A `PremiseError` or `NotCoveredError` is caught, and recorded under `subject`.
        """
        try:
            yield
        except PremiseError as error:
            self._failed.append(f"{subject}: {error}")
        except NotCoveredError as error:
            self._not_covered.append(f"{subject}: {error}")

    def typing(self) -> Typing:
        """Add the findings up. One false premise settles the matter, whatever else is not covered."""
        if self._failed:
            first, *others = self._failed
            return Typing(False, (*self.lines, *[f"✗ {other}" for other in others]), first)
        if self._not_covered:
            return Typing(None, tuple(self.lines), self._not_covered[0])
        return Typing(True, tuple(self.lines))

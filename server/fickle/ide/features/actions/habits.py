"""Rewrite one Java habit, or all that have an equivalent."""

from __future__ import annotations

from ....project.analysis import Analysis
from ....source.codes import Severity
from ....source.diagnostic import Diagnostic
from ....source.limits import deep_recursion
from ....source.place import Span
from ....syntax.habits.habit import Change, Rewrite, clash
from ...records import Action, Edit
from ...support.draft import drafting

_MOST_ROUNDS = 5
"""One fix can bring the next habit to light."""


def rewrite_habit(remedy: Rewrite, span: Span) -> Action:
    return Action(
        remedy.title, [Edit(Span(span.source, at, to), new) for at, to, new in _changes(remedy, span)]
    )


@deep_recursion()
def rewrite_habits(analysis: Analysis, path: str) -> list[Action]:
    """Hints alone offer nothing, since this may run on saving and must not change an accepted program."""
    found = analysis.diagnostics(path)
    edits = _edits(found)
    if not edits or not any(
        isinstance(one.remedy, Rewrite) and one.severity is Severity.ERROR for one in found
    ):
        return []
    with drafting(analysis, [path]) as draft:
        for _ in range(_MOST_ROUNDS):
            draft.apply(edits)
            if not (edits := _edits(analysis.diagnostics(path))):
                break
        return [Action("Fix all Java habits in this file", draft.edits())]


def _changes(remedy: Rewrite, span: Span) -> list[Change]:
    return [(span.start + at, span.start + to, new) for at, to, new in remedy.changes if new or at < to]


def _edits(diagnostics: list[Diagnostic]) -> list[Edit]:
    """Of fixes that do not touch, since the order of two insertions at one place matters."""
    taken: list[Change] = []
    edits: list[Edit] = []
    for one in diagnostics:
        if isinstance(one.remedy, Rewrite):
            changes = _changes(one.remedy, one.span)
            if not clash(
                [(at - 1, to + 1, new) if at == to else (at, to, new) for at, to, new in changes], taken
            ):
                taken += changes
                edits += rewrite_habit(one.remedy, one.span).edits
    return edits

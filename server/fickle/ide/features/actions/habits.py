"""Rewriting Java habits into what the language has instead, one at a time or all at once."""

from __future__ import annotations

from ....project.analysis import Analysis
from ....source.codes import Severity
from ....source.diagnostic import Diagnostic
from ....source.limits import deep_recursion
from ....source.place import Span
from ....syntax.habits.habit import Replacement, Rewrite, any_overlap
from ...records import Action, Edit
from ...support.draft import drafting

_MOST_ROUNDS = 5
"""How often to look for habits again, since one fix can bring the next habit to light."""


def rewrite_habit(remedy: Rewrite, span: Span) -> Action:
    """Make the action that rewrites the one habit that is reported at `span`."""
    changes = _changes_in_file(remedy, span)
    return Action(remedy.title, [Edit(Span(span.source, start, end), new) for start, end, new in changes])


@deep_recursion()
def rewrite_habits(analysis: Analysis, path: str) -> list[Action]:
    """Give the one action that rewrites every habit in a file, or no action unless some habit is an error.

    Editors may run this on saving, so it must not change a program that is accepted.
    """
    found = analysis.diagnostics(path)
    edits = _compatible_edits(found)
    has_error = any(isinstance(one.remedy, Rewrite) and one.severity is Severity.ERROR for one in found)
    if not (edits and has_error):
        return []
    with drafting(analysis, [path]) as draft:
        for _ in range(_MOST_ROUNDS):
            draft.apply(edits)
            if not (edits := _compatible_edits(analysis.diagnostics(path))):
                break
        return [Action("Fix all Java habits in this file", draft.edits())]


def _changes_in_file(remedy: Rewrite, span: Span) -> list[Replacement]:
    """Give a remedy's changes with offsets in the file instead of from `span`, without the empty ones."""
    return [(span.start + at, span.start + to, new) for at, to, new in remedy.changes if new or at < to]


def _compatible_edits(diagnostics: list[Diagnostic]) -> list[Edit]:
    """Gather the edits of the habits among `diagnostics`, skipping a habit that clashes with an earlier one.

    An insertion clashes even with a change that it only touches, because their order would matter.
    """
    taken: list[Replacement] = []
    edits: list[Edit] = []
    for one in diagnostics:
        if isinstance(one.remedy, Rewrite):
            changes = _changes_in_file(one.remedy, one.span)
            widened = [(at - 1, to + 1, new) if at == to else (at, to, new) for at, to, new in changes]
            if not any_overlap(widened, taken):
                taken += changes
                edits += rewrite_habit(one.remedy, one.span).edits
    return edits

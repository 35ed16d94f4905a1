"""Rewriting Java habits into what the language has instead, one at a time or all at once."""

from __future__ import annotations

from dataclasses import replace

from ....project.analysis import Analysis
from ....source.codes import Code, Severity
from ....source.diagnostic import Diagnostic
from ....source.limits import deep_recursion
from ....source.place import Source, Span
from ....source.text import decode
from ....syntax.habits.habit import Replacement, Rewrite, any_overlap
from ....syntax.habits.repairs import repaired_habits
from ....syntax.habits.rewording import every_println
from ...records import Action, Edit
from ...support.draft import drafting

_MOST_ROUNDS = 8
"""How often to look for habits again, since one fix can bring the next habit to light."""


def rewrite_habit(remedy: Rewrite, span: Span) -> Action:
    """Make the action that rewrites the one habit that is reported at `span`."""
    changes = _changes_in_file(remedy, span)
    return Action(remedy.title, [Edit(Span(span.source, start, end), new) for start, end, new in changes])


@deep_recursion()
def rewrite_habits(analysis: Analysis, path: str) -> list[Action]:
    """Give the one action that rewrites every habit in a file, or no action unless some habit is an error.

    Editors may run this on saving, so it must not change a program that is accepted, and it leaves out every
    fix that loses some of Java's meaning.
    """
    if not any(_is_habit_error(one) for one in analysis.diagnostics(path)):
        return []
    with drafting(analysis, [path]) as draft:
        for _ in range(_MOST_ROUNDS):
            if not (edits := _next_edits(analysis, path)):
                break
            draft.apply(edits)
        edits = draft.edits()
    return [Action("Fix all Java habits in this file", edits)] if edits else []


def _is_habit_error(diagnostic: Diagnostic) -> bool:
    """Whether a diagnostic is an error that comes with a rewrite."""
    return isinstance(diagnostic.remedy, Rewrite) and diagnostic.severity is Severity.ERROR


def _next_edits(analysis: Analysis, path: str) -> list[Edit]:
    """Give the edits of one round: those of the reported habits or, once these are done, of hidden ones."""
    found = analysis.diagnostics(path)
    if edits := _compatible_edits(found):
        return edits
    blocker = next((one for one in found if one.code is Code.SYNTAX_ERROR and _is_habit_error(one)), None)
    return _compatible_edits(_hidden_habits(analysis, blocker.span.source)) if blocker else []


def _hidden_habits(analysis: Analysis, source: Source) -> list[Diagnostic]:
    """Find the habits that go unreported after one that has no fix, such as `implements`.

    They show in a draft in which each habit that does not parse is replaced by what the parser reads for it.
    Only those whose text is the same there count.
    """
    data = source.text.data
    found = {one.span.start: one for one in every_println(source)}
    patch, _ = repaired_habits(data, [(0, len(data))])
    repaired = patch.apply(data)
    with drafting(analysis, ()) as draft:
        draft.apply([Edit(Span(source, 0, len(data)), decode(repaired))])
        for one in filter(_is_habit_error, analysis.diagnostics(source.path)):
            assert isinstance(one.remedy, Rewrite)
            changes = _changes_in_file(one.remedy, one.span)
            first = min([one.span.start, *(at for at, _, _ in changes)])
            last = max([one.span.end, *(to for _, to, _ in changes)])
            shift = patch.original(first) - first
            if data[first + shift : last + shift] == repaired[first:last]:
                span = Span(source, one.span.start + shift, one.span.end + shift)
                found.setdefault(span.start, replace(one, at=span))
    return [found[start] for start in sorted(found)]


def _changes_in_file(remedy: Rewrite, span: Span) -> list[Replacement]:
    """Give a remedy's changes with offsets in the file instead of from `span`, without the empty ones."""
    return [(span.start + at, span.start + to, new) for at, to, new in remedy.changes if new or at < to]


def _compatible_edits(diagnostics: list[Diagnostic]) -> list[Edit]:
    """Gather the edits of the habits among `diagnostics`, skipping a habit that loses meaning or clashes
    with an earlier one.

    An insertion clashes even with a change that it only touches, because their order would matter.
    """
    taken: list[Replacement] = []
    edits: list[Edit] = []
    for one in diagnostics:
        if isinstance(one.remedy, Rewrite) and one.remedy.keeps_meaning:
            changes = _changes_in_file(one.remedy, one.span)
            widened = [(at - 1, to + 1, new) if at == to else (at, to, new) for at, to, new in changes]
            if not any_overlap(widened, taken):
                taken += changes
                edits += rewrite_habit(one.remedy, one.span).edits
    return edits

"""Quick fixes: each starts from a diagnostic's remedy, and is tried out before it is offered."""

from __future__ import annotations

from ....check.model.remedies import AddMethods, AddThrows, GrowEffect, NarrowEffect, Respell, UseRoot
from ....project.analysis import Analysis
from ....source.codes import Code
from ....source.diagnostic import Diagnostic
from ....source.limits import deep_recursion
from ....syntax.grammar import FICKLE
from ....syntax.habits.habit import Rewrite
from ....syntax.recovery.fault import Insert, Parenthesise
from ...records import Action, Edit
from ...support.cursor import cursors
from .add_methods import add_methods, make_abstract
from .add_throws import add_throws
from .create import create_member, create_state
from .habits import rewrite_habit
from .insert_missing import insert_missing, parenthesise, parenthesise_if
from .reach_state import reach_state
from .resize_effect import grow_effect, narrow_effect
from .respell import respell, use_root
from .trial import Trial, trial

_MOST_DIAGNOSTICS = 12
"""A selection can cover a whole file, and each fix costs a recheck."""

_GUESSES = {
    Code.MEMBER_NOT_IN_STATE: reach_state,
    Code.WRONG_DIALECT: parenthesise_if,
    Code.UNKNOWN_CLASS: create_state,
    Code.CLASS_NOT_FOUND: create_state,
    Code.UNKNOWN_STATE: create_state,
    Code.UNKNOWN_MEMBER: create_member,
    Code.UNKNOWN_NAME: create_member,
}
"""Fixes that start from the code around an error. Each is offered only if it makes that error go."""


def fixable(analysis: Analysis, path: str, start: int, end: int) -> list[Diagnostic]:
    found = analysis.diagnostics(path)
    return [
        one
        for one in found
        if (one.remedy or one.code in _GUESSES) and one.span.start <= end and start <= one.span.end
    ]


@deep_recursion()
def quick_fixes(analysis: Analysis, path: str, start: int, end: int) -> list[Action]:
    """For the diagnostics that touch a range."""
    diagnostics = analysis.diagnostics(path)
    here = fixable(analysis, path, start, end)
    # Trying a fix out retires the symbols that remedies hold, so all first steps come before any trial.
    proposals = [_first_steps(one, diagnostics) for one in here[:_MOST_DIAGNOSTICS]]
    guesses = [_guesses(analysis, path, one) for one in here[:_MOST_DIAGNOSTICS]]
    offered: dict[tuple[Edit, ...], Action] = {}
    for alternatives, guessed in zip(proposals, guesses, strict=True):
        tried = [trial(analysis, path, action).action for action in alternatives if action.edits]
        helping = [one for action in guessed if _helps(one := trial(analysis, path, action))]
        tried += [one.action for one in sorted(helping, key=lambda one: one.errors_left)]
        clean = [action for action in tried if not action.new_errors]
        for action in [clean[0]._replace(is_preferred=True), *clean[1:]] if clean else tried[:1]:
            offered.setdefault(tuple(action.edits), action)
    return list(offered.values())


def _guesses(analysis: Analysis, path: str, diagnostic: Diagnostic) -> list[Action]:
    guess = _GUESSES.get(diagnostic.code)
    found = cursors(analysis, path, diagnostic.span.start) if guess else []
    actions = guess(found[0]) if guess and found else []
    return [action._replace(fixes=diagnostic) for action in actions if action.edits]


def _helps(tried: Trial) -> bool:
    """A new state may reveal errors, as nothing is held against `this` after a `⇓` to an unknown one."""
    fixed = tried.action.fixes
    may_reveal = fixed is not None and _GUESSES[fixed.code] is create_state
    return tried.mends and (may_reveal or not tried.action.new_errors)


def _first_steps(diagnostic: Diagnostic, in_file: list[Diagnostic]) -> list[Action]:
    """The likelier fix first."""
    remedy, remedies = diagnostic.remedy, [one.remedy for one in in_file]
    match remedy:
        case GrowEffect():
            actions = [grow_effect(remedy, remedies)]
        case NarrowEffect():
            actions = [narrow_effect(remedy)]
        case AddThrows():
            actions = [add_throws(remedy, remedies)]
        case AddMethods():
            actions = [add_methods(remedy), make_abstract(remedy)]
        case UseRoot():
            actions = [use_root(remedy, diagnostic.span)]
        case Rewrite():
            actions = [rewrite_habit(remedy, diagnostic.span)]
        case Respell():
            actions = [respell(remedy, diagnostic.span)]
        case Parenthesise():
            actions = [parenthesise(remedy, diagnostic.span)]
        case Insert() if not _is_half_a_word(diagnostic):
            actions = [insert_missing(remedy, diagnostic.span)]
        case _:
            actions = []
    return [action._replace(fixes=diagnostic) for action in actions]


def _is_half_a_word(diagnostic: Diagnostic) -> bool:
    """A name alone on its line is still being typed, and a `;` would not make a statement of it."""
    text, end = diagnostic.span.source.text, diagnostic.span.end
    word = text.slice(text.line_span(text.line_of(end))[0], end).strip()
    return diagnostic.remedy == Insert(";") and word.isidentifier() and word not in FICKLE.keywords

"""Choosing the quick fixes for a diagnostic. Each is tried out before it is offered.

A fix has one of two sources. A *remedy* is the checker's own record of what would mend the error. A *guess*
is made from the code around an error, and is offered only if the trial shows that the error goes.
"""

from __future__ import annotations

from functools import partial

from ....check.model.remedies import (
    AddMethods,
    AddThrows,
    CallRun,
    CreateInstead,
    Decrement,
    GrowEffect,
    NarrowEffect,
    Respell,
    UseRoot,
)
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
from .header_states import use_root_with_state
from .reach_state import reach_required_state, reach_state
from .resize_effect import grow_effect, narrow_effect
from .small_fixes import (
    call_run,
    create_instead,
    decrement,
    insert_missing,
    parenthesise,
    parenthesise_if,
    respell,
    use_root,
    use_var,
)
from .trial import Trial, trial

_MOST_DIAGNOSTICS = 12
"""How many diagnostics get fixes at once. A selection can cover a whole file, and each fix costs a recheck.
"""

_GUESSES = {
    Code.WRONG_DIALECT: parenthesise_if,
    Code.STATE_CLASS_AS_TYPE: use_var,
    Code.UNKNOWN_CLASS: create_state,
    Code.CLASS_NOT_FOUND: create_state,
    Code.UNKNOWN_STATE: create_state,
    Code.UNKNOWN_MEMBER: create_member,
    Code.UNKNOWN_NAME: create_member,
}
"""The function that guesses fixes for each code of error, other than those of `_NOT_IN_STATE`."""

_NOT_IN_STATE = {
    Code.MEMBER_NOT_IN_STATE: reach_state,
    Code.ATTRIBUTE_NOT_IN_STATE: reach_state,
    Code.WRONG_STATE: reach_required_state,
}
"""The function that guesses fixes for each error about a state. Each puts first what changes least."""


def fixable(analysis: Analysis, path: str, start: int, end: int) -> list[Diagnostic]:
    """List the diagnostics that touch a range and for which there is a remedy or a way to guess fixes."""
    found = analysis.diagnostics(path)
    return [
        one
        for one in found
        if (one.remedy or one.code in _GUESSES or one.code in _NOT_IN_STATE)
        and one.span.start <= end
        and start <= one.span.end
    ]


@deep_recursion()
def quick_fixes(analysis: Analysis, path: str, start: int, end: int) -> list[Action]:
    """Give the fixes for the diagnostics that touch a range.

    For each diagnostic, all the fixes that reveal no other error are offered, and the first is preferred. If
    every fix reveals one, only the first is offered.
    """
    diagnostics = analysis.diagnostics(path)
    here = fixable(analysis, path, start, end)[:_MOST_DIAGNOSTICS]
    # A trial outdates the symbols that remedies hold, so all the edits are made before any is tried.
    proposals = [_fixes_from_remedy(one, diagnostics) for one in here]
    guesses = [_guessed_fixes(analysis, path, one) for one in here]
    offered: dict[tuple[Edit, ...], Action] = {}
    for diagnostic, alternatives, guessed in zip(here, proposals, guesses, strict=True):
        tried = [trial(analysis, path, action).action for action in alternatives if action.edits]
        if isinstance(diagnostic.remedy, AddMethods):
            # Neither stubs nor `abstract` uncover an older mistake, so the fix itself made any new error.
            tried = [action for action in tried if not action.new_errors]
        helping = [one for action in guessed if _is_good_guess(one := trial(analysis, path, action))]
        if diagnostic.code not in _NOT_IN_STATE:
            helping.sort(key=lambda one: one.errors_left)
        good = [one.action for one in helping]
        # `var` keeps a state's members in reach, which its root does not.
        tried = good + tried if diagnostic.code is Code.STATE_CLASS_AS_TYPE else tried + good
        clean = [action for action in tried if not action.new_errors]
        for action in [clean[0]._replace(is_preferred=True), *clean[1:]] if clean else tried[:1]:
            offered.setdefault(tuple(action.edits), action)
    return list(offered.values())


def _guessed_fixes(analysis: Analysis, path: str, diagnostic: Diagnostic) -> list[Action]:
    """Guess fixes for a diagnostic from the code at its start. They have not been tried out yet."""
    reach = _NOT_IN_STATE.get(diagnostic.code)
    guess = partial(reach, diagnostic=diagnostic) if reach else _GUESSES.get(diagnostic.code)
    found = cursors(analysis, path, diagnostic.span.start) if guess else []
    actions = guess(found[0]) if guess and found else []
    return [action._replace(fixes=diagnostic) for action in actions if action.edits]


def _is_good_guess(tried: Trial) -> bool:
    """Whether a guess made its error go without revealing others.

    Creating a state is allowed to reveal some, because the checker holds nothing against `this` after a `⇓`
    to an unknown class. So is `var` for a state class, since a local of an illegal type is not followed.
    """
    fixed = tried.action.fixes
    may_reveal = fixed is not None and _GUESSES.get(fixed.code) in (create_state, use_var)
    return tried.mends and (may_reveal or not tried.action.new_errors)


def _fixes_from_remedy(diagnostic: Diagnostic, in_file: list[Diagnostic]) -> list[Action]:
    """Turn a diagnostic's remedy into fixes, the likelier first. They have not been tried out yet.

    A fix to a signature also meets what the other diagnostics `in_file` ask of that signature.
    """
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
            actions = [*use_root_with_state(remedy, diagnostic.span), use_root(remedy, diagnostic.span)]
        case CreateInstead():
            actions = create_instead(remedy, diagnostic.span)
        case CallRun():
            actions = [call_run(remedy, diagnostic.span)]
        case Decrement():
            actions = [decrement(remedy, diagnostic.span)]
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
    """Whether the error asks for a `;` after a name that is alone on its line.

    Such a name is still being typed, and a `;` would not make a statement of it.
    """
    text, end = diagnostic.span.source.text, diagnostic.span.end
    word = text.slice(text.line_span(text.line_of(end))[0], end).strip()
    return diagnostic.remedy == Insert(";") and word.isidentifier() and word not in FICKLE.keywords

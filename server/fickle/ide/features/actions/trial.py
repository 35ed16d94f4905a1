"""Trying an action out on the program, before it is offered.

A fix that grows one method's effect or `throws` can make the signatures of its callers too small. Those are
its *followers*, and the trial grows them too, round by round, until no more are found:

    root class R { void a() {} { this⇓R }  void b() {} { a() }  void c() {} { b() } }

The fix grows the effect of `a` to `{R}`. The first round then finds `b`, and the second finds `c`. The action
that is offered has all three edits, and its title says that two signatures must follow.
"""

from __future__ import annotations

from typing import NamedTuple

from ....check.model.remedies import AddThrows, GrowEffect, NarrowEffect
from ....check.model.symbols import Method
from ....project.analysis import Analysis
from ....source.codes import Code
from ....source.wording import count
from ...records import Action
from ...support.draft import Draft, Origin, drafting
from .add_throws import throws_edits
from .consequences import call_effects, threads_clause
from .resize_effect import growth_edits


class Trial(NamedTuple):
    """What trying an action out has shown."""

    action: Action
    """The action with the edits of its followers, and with a title that tells what else it does."""
    mends: bool
    """Whether the error that it is meant to fix has gone. This is true if it is meant to fix none."""
    errors_left: int
    """How many errors the files have once it is applied."""


def trial(analysis: Analysis, path: str, action: Action) -> Trial:
    """Apply an action to a draft, grow the signatures that must follow, and report what came of it.

    The errors of all the files that are checked with `path` count. The texts are left as they were.
    """
    followers: set[Origin] = set()
    group = analysis.group(path)
    paths = list(group.paths) if group else []
    effects = call_effects(analysis, paths) if _may_reschedule(action) else {}
    with drafting(analysis, paths) as draft:
        draft.apply(action.edits)
        # Signatures only grow, so this ends.
        while True:
            methods = _outgrown_methods(draft)
            remedies = [error.remedy for error in draft.errors()]
            edits = growth_edits(methods, remedies) + throws_edits(methods, remedies)
            if not edits:
                break
            followers |= {draft.origin(method.span) for method in methods}
            draft.apply(edits)
        edits, new_errors = draft.edits(), len(draft.new_errors())
        left = [(draft.origin(error.span), error.code) for error in draft.errors()]
        for_threads = threads_clause(effects, call_effects(analysis, paths)) if effects else ""
    mends = not action.fixes or (Origin(path, action.fixes.span.start), action.fixes.code) not in left
    title = action.title
    if followers:
        title += f", and update {count(len(followers), 'signature')} that must follow"
    title += for_threads
    if new_errors:
        title += f" (reveals {count(new_errors, 'other error')})"
    return Trial(action._replace(title=title, edits=edits, new_errors=new_errors), mends, len(left))


def _may_reschedule(action: Action) -> bool:
    """Whether an action's title should tell if it changes the effects that make threads wait.

    That is so for a refactoring, and for a fix of a state or an effect. Other fixes mend a name or the
    syntax, and the effects from before them are those of a misread program.
    """
    fixed = action.fixes
    if fixed is None or fixed.code in (Code.MEMBER_NOT_IN_STATE, Code.WRONG_STATE):
        return True
    return isinstance(fixed.remedy, GrowEffect | NarrowEffect)


def _outgrown_methods(draft: Draft) -> list[Method]:
    """List the methods whose declared effect or `throws` the draft has made too small."""
    remedies = [error.remedy for error in draft.new_errors(with_new_demands=True)]
    return list(dict.fromkeys(one.method for one in remedies if isinstance(one, GrowEffect | AddThrows)))

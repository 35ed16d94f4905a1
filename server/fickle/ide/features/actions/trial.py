"""An action tried out on the program, before it is offered."""

from __future__ import annotations

from typing import NamedTuple

from ....check.model.remedies import AddThrows, GrowEffect
from ....check.model.symbols import Method
from ....project.analysis import Analysis
from ....source.wording import count
from ...records import Action
from ...support.draft import Draft, Origin, drafting
from .add_throws import throws_edits
from .resize_effect import growth_edits


class Trial(NamedTuple):
    action: Action
    mends: bool
    """The error that it is for has gone."""
    errors_left: int


def trial(analysis: Analysis, path: str, action: Action) -> Trial:
    """With the edits of all the signatures that must follow, and a title that tells what else it does."""
    followers: set[Origin] = set()
    group = analysis.group(path)
    with drafting(analysis, group.paths if group else ()) as draft:
        draft.apply(action.edits)
        # Signatures only grow, so this ends.
        while True:
            methods = _outgrown(draft)
            remedies = [error.remedy for error in draft.errors()]
            edits = growth_edits(methods, remedies) + throws_edits(methods, remedies)
            if not edits:
                break
            followers |= {draft.origin(method.span) for method in methods}
            draft.apply(edits)
        edits, new_errors = draft.edits(), len(draft.new_errors())
        left = [(draft.origin(error.span), error.code) for error in draft.errors()]
    mends = not action.fixes or (Origin(path, action.fixes.span.start), action.fixes.code) not in left
    title = action.title
    if followers:
        title += f", and update {count(len(followers), 'signature')} that must follow"
    if new_errors:
        title += f" (reveals {count(new_errors, 'other error')})"
    return Trial(action._replace(title=title, edits=edits, new_errors=new_errors), mends, len(left))


def _outgrown(draft: Draft) -> list[Method]:
    """The methods whose effect or `throws` the draft has made too small."""
    remedies = [error.remedy for error in draft.new_errors(reworded_too=True)]
    return list(dict.fromkeys(one.method for one in remedies if isinstance(one, GrowEffect | AddThrows)))

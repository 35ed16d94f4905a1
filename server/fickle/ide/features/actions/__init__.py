"""Quick fixes and refactorings. Every action comes with all its edits.

`fixes` chooses the quick fixes for a diagnostic, and `trial` tries an action out before it is offered. Each
kind of action has a module of its own. `annotations`, `members` and `moving` build the edits that several
kinds need.
"""

from __future__ import annotations

from ....project.analysis import Analysis
from ....source.limits import deep_recursion
from ...records import Action
from ...support.cursor import cursors
from .fixes import fixable, quick_fixes
from .habits import rewrite_habits
from .move_up import move_up_at
from .switch_notation import switch_notation
from .trial import trial
from .write_effect import write_out_effect

__all__ = ["fixable", "quick_fixes", "refactorings", "rewrite_habits"]


@deep_recursion()
def refactorings(analysis: Analysis, path: str, offset: int, whole_file: bool = True) -> list[Action]:
    """Give the actions at `offset` that answer no diagnostic.

    Moving a member up and switching the notation recheck or rewrite the whole file, so they are included only
    if `whole_file` is set. A move that would cause an error is not offered.
    """
    file = analysis.class_file(path)
    actions = write_out_effect(analysis, path, offset)
    if file and whole_file:
        actions += switch_notation(file)
        moves = [move for cursor in cursors(analysis, path, offset)[:1] for move in move_up_at(cursor)]
        tried = [trial(analysis, path, move).action for move in moves]
        actions = [*(move for move in tried if not move.new_errors), *actions]
    return actions

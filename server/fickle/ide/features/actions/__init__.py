"""Quick fixes and refactorings. Every action comes with all its edits.

`fixes` chooses the quick fixes for a diagnostic, and `trial` tries an action out before it is offered. Each
kind of action has a module of its own. `annotations`, `members` and `moving` build the edits that several
kinds need.
"""

from __future__ import annotations

from ....project.analysis import Analysis
from ....source.codes import Code
from ....source.dialect import Dialect
from ....source.limits import deep_recursion
from ...records import Action
from ...support.cursor import Cursor, cursors, span_of
from .extract import extract_selection
from .fixes import fixable, quick_fixes
from .habits import rewrite_habits
from .move_up import move_up_at
from .switch_notation import switch_notation
from .trial import trial
from .write_effect import write_out_effect

__all__ = ["extractions", "fixable", "quick_fixes", "refactorings", "rewrite_habits", "switch_notation"]


@deep_recursion()
def refactorings(analysis: Analysis, path: str, offset: int, whole_file: bool = True) -> list[Action]:
    """Give the actions at `offset` that answer no diagnostic.

    Moving a member up rechecks the whole file, so it is included only if `whole_file` is set.
    A move that would cause an error is not offered.
    """
    file = analysis.class_file(path)
    actions = write_out_effect(analysis, path, offset)
    if file and whole_file:
        moves = [move for cursor in cursors(analysis, path, offset)[:1] for move in move_up_at(cursor)]
        tried = [trial(analysis, path, move).action for move in moves]
        actions = [*(move for move in tried if not move.new_errors), *actions]
    return actions


@deep_recursion()
def extractions(analysis: Analysis, path: str, start: int, end: int) -> list[Action]:
    """Offer to extract the expression that a range selects to a local, unless that would cause an error.

    Nothing is offered in a declaration with a syntax error, whose tree is only a guess at what was meant.
    """
    file = analysis.class_file(path)
    if file is None or file.dialect is Dialect.MCL or start == end:
        return []
    selected = file.source.text.data[start:end]
    start, end = end - len(selected.lstrip()), start + len(selected.rstrip())
    parsed = [one for one in cursors(analysis, path, start)[:1] if not _has_syntax_error(analysis, path, one)]
    found = [one for cursor in parsed for one in extract_selection(cursor, end)]
    tried = [trial(analysis, path, action).action for action in found]
    return [action for action in tried if not action.new_errors]


def _has_syntax_error(analysis: Analysis, path: str, cursor: Cursor) -> bool:
    """Whether the declaration at the cursor has a syntax error, counting the Java habits that are one."""
    _, start, end = span_of(cursor.decl)
    errors = [one for one in analysis.diagnostics(path) if one.code is Code.SYNTAX_ERROR]
    return any(start <= one.span.start <= end for one in errors)

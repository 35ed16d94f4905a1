"""Quick fixes: each starts from a diagnostic's remedy, and is tried out before it is offered."""

from __future__ import annotations

from ....check.model.remedies import AddMethods, AddThrows, GrowEffect, NarrowEffect, Respell, UseRoot
from ....check.model.symbols import Method
from ....project.analysis import Analysis
from ....source.diagnostic import Diagnostic
from ....source.limits import deep_recursion
from ....source.wording import count
from ....syntax.grammar import FICKLE
from ....syntax.recovery.fault import Insert, Parenthesise
from ...records import Action, Edit
from ...support.draft import Draft, Origin, drafting
from .add_methods import add_methods, make_abstract
from .add_throws import add_throws, throws_edits
from .insert_missing import insert_missing, parenthesise
from .resize_effect import grow_effect, growth_edits, narrow_effect
from .respell import respell, use_root

_MOST_DIAGNOSTICS = 12
"""A selection can cover a whole file, and each fix costs a recheck."""


def fixable(analysis: Analysis, path: str, start: int, end: int) -> list[Diagnostic]:
    found = analysis.diagnostics(path)
    return [one for one in found if one.remedy and one.span.start <= end and start <= one.span.end]


@deep_recursion()
def quick_fixes(analysis: Analysis, path: str, start: int, end: int) -> list[Action]:
    """For the diagnostics that touch a range."""
    diagnostics = analysis.diagnostics(path)
    here = fixable(analysis, path, start, end)
    # Trying a fix out retires the symbols that remedies hold, so all first steps come before any trial.
    proposals = [_first_steps(one, diagnostics) for one in here[:_MOST_DIAGNOSTICS]]
    offered: dict[tuple[Edit, ...], Action] = {}
    for alternatives in proposals:
        tried = [_tried(analysis, path, action) for action in alternatives if action.edits]
        clean = [action for action in tried if not action.new_errors]
        for action in [clean[0]._replace(is_preferred=True), *clean[1:]] if clean else tried[:1]:
            offered.setdefault(tuple(action.edits), action)
    return list(offered.values())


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


def _tried(analysis: Analysis, path: str, action: Action) -> Action:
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
    title = action.title
    if followers:
        title += f", and update {count(len(followers), 'signature')} that must follow"
    if new_errors:
        title += f" (reveals {count(new_errors, 'other error')})"
    return action._replace(title=title, edits=edits, new_errors=new_errors)


def _outgrown(draft: Draft) -> list[Method]:
    """The methods whose effect or `throws` the draft has made too small."""
    remedies = [error.remedy for error in draft.new_errors(reworded_too=True)]
    return list(dict.fromkeys(one.method for one in remedies if isinstance(one, GrowEffect | AddThrows)))

"""Writing a method's inferred effect into its header."""

from __future__ import annotations

from ....check.model.symbols import Method
from ....project.analysis import Analysis
from ....source.dialect import Dialect
from ....syntax.declarations import MethodDecl
from ...records import Action, Edit
from ...support.cursor import Cursor, cursors
from ...support.notation import effect_text, preferred_angles, set_text
from ...support.occurrences import body_of
from .annotations import can_name


def write_out_effect(analysis: Analysis, path: str, offset: int) -> list[Action]:
    """Offer to write out the effect of the method whose header holds `offset`, if all views agree on it."""
    found = [_action_in_view(cursor) for cursor in cursors(analysis, path, offset)]
    return [found[0]] if found and found[0] and found.count(found[0]) == len(found) else []


def _action_in_view(cursor: Cursor) -> Action | None:
    """Make the action that writes out the effect as one view infers it, or completes a written φ with ψ.

    The result is None unless the cursor is in the header of a Fickle method whose effect is not fully
    declared. It is also None if the method's syntax or annotation has a mistake, or if its file cannot name
    the roots.
    """
    decl, view = cursor.decl, cursor.view
    if not isinstance(decl, MethodDecl) or (decl.body and cursor.offset > decl.body.start):
        return None
    method = body_of(view, decl)
    if not isinstance(method, Method) or view.file.dialect is not Dialect.FICKLE:
        return None
    if method.declared_effect or method.has_doubtful_effect or decl.errors or decl.broken_at is not None:
        return None
    effect = view.program.effect_of(method)
    if not can_name(method, effect.roots):
        return None
    angles = preferred_angles(view.file)
    pair = effect_text(effect, angles)
    if decl.annotation:
        # φ stays as it is written, so a state class or a repeated name in it must be mended first.
        written = sorted(name.text for name in decl.annotation.reclassifies.names)
        if written != sorted(root.name for root in effect.phi):
            return None
        opening = Edit.insertion(decl, decl.annotation.start, angles[0])
        edits = [opening, Edit.insertion(decl, decl.annotation.end, f", {set_text(effect.psi)}{angles[1]}")]
    else:
        edits = [Edit.insertion(decl, decl.parameters_end, f" {pair}")]
    return Action(f"Write out the inferred effect `{pair}`", edits)

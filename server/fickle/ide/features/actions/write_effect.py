"""Write out the effect that is inferred for the method whose header the cursor is in."""

from __future__ import annotations

from ....check.model.symbols import Method
from ....project.analysis import Analysis
from ....source.dialect import Dialect
from ....syntax.declarations import MethodDecl
from ...records import Action
from ...support.cursor import Cursor, cursors
from ...support.notation import brackets, pair_text, set_text
from ...support.occurrences import body_of
from .annotations import can_name, insertion


def write_out_effect(analysis: Analysis, path: str, offset: int) -> list[Action]:
    """Only if every view of the file infers the same."""
    found = [_write_out(cursor) for cursor in cursors(analysis, path, offset)]
    return [found[0]] if found and found[0] and found.count(found[0]) == len(found) else []


def _write_out(cursor: Cursor) -> Action | None:
    decl, view = cursor.decl, cursor.view
    if not isinstance(decl, MethodDecl) or (decl.body and cursor.offset > decl.body.start):
        return None
    method = body_of(view, decl)
    if not isinstance(method, Method) or view.file.dialect is not Dialect.FICKLE:
        return None
    if method.declared or method.has_doubtful_effect or decl.errors or decl.broken_at is not None:
        return None
    effect = view.program.effect_of(method)
    if not can_name(method, effect.roots):
        return None
    angles = brackets(view.file)
    pair = pair_text(effect, angles)
    if decl.annotation:
        # φ stays as it is written, so a state class or a repeated name in it must be mended first.
        written = sorted(name.text for name in decl.annotation.reclassifies.names)
        if written != sorted(root.name for root in effect.phi):
            return None
        rest = f", {set_text(effect.psi)}{angles[1]}"
        edits = [
            insertion(decl, decl.annotation.start, angles[0]),
            insertion(decl, decl.annotation.end, rest),
        ]
    else:
        edits = [insertion(decl, decl.parameters_end, f" {pair}")]
    return Action(f"Write out the inferred effect `{pair}`", edits)

"""Quick fixes and refactorings. Each kind has a module; every action comes with its edits."""

from __future__ import annotations

from ....project.analysis import Analysis
from ....source.limits import deep_recursion
from ...records import Action
from .fixes import fixable, quick_fixes
from .switch_notation import switch_notation
from .write_effect import write_out_effect

__all__ = ["fixable", "quick_fixes", "refactorings"]


@deep_recursion()
def refactorings(analysis: Analysis, path: str, offset: int, whole_file: bool = True) -> list[Action]:
    """Those for the method at `offset`, and if wanted those that rewrite the whole file."""
    file = analysis.file(path)
    return write_out_effect(analysis, path, offset) + (switch_notation(file) if file and whole_file else [])

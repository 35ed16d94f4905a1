"""Writes a reduction, which is a run by a paper's rules, as text, LaTeX or JSON."""

from __future__ import annotations

import json

from ...calculus.latex import as_latex
from ...calculus.printing import as_json, as_text
from ...calculus.records import Reduction
from ...source.limits import deep_recursion

__all__ = ["NOTATIONS", "as_json", "in_notation"]

NOTATIONS = ("text", "latex", "json")


@deep_recursion()
def in_notation(reduction: Reduction, notation: str) -> str:
    """Give the text of a reduction in one of `NOTATIONS`."""
    if notation == "json":
        return json.dumps(as_json(reduction), ensure_ascii=False) + "\n"
    return as_latex(reduction) if notation == "latex" else as_text(reduction)

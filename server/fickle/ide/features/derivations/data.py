"""A derivation as plain data. web/views/derivation-types.ts has its types."""

from __future__ import annotations

from ....source.text import Unit
from .formulas import math
from .latex import as_latex, failure_as_latex
from .steps import Formula, Step, Tree, plain


def as_data(tree: Tree, unit: Unit) -> dict[str, object]:
    """Give a derivation as data for JSON, with its LaTeX document. Columns are counted in `unit`."""
    return {
        "holds": tree.holds(),
        "onlyPapersRules": not tree.departures(),
        "verdict": tree.verdict(),
        "departures": tree.departures(),
        "roots": [_step_data(root, unit) for root in tree.roots],
        "definitions": [
            {"name": _formula_data((name,)), "value": _formula_data(value)}
            for name, value in tree.definitions.items()
        ],
        "latex": as_latex(tree),
    }


def _formula_data(formula: Formula) -> dict[str, object]:
    """Give a formula both as plain text and as LaTeX."""
    return {"text": plain(formula), "latex": math(formula)}


def _step_data(step: Step, unit: Unit) -> dict[str, object]:
    """Give a step and all its premises as data for JSON. Lines and columns count from 1."""
    source, start, end = step.span
    line, column = source.text.position(start, unit)
    end_line, end_column = source.text.position(end, unit)
    return {
        "rule": step.rule,
        "ours": step.is_ours,
        "departure": step.departure,
        "holds": step.holds,
        "conclusion": _formula_data(step.conclusion),
        "path": source.path,
        "line": line + 1,
        "column": column + 1,
        "endLine": end_line + 1,
        "endColumn": end_column + 1,
        "premises": [_step_data(premise, unit) for premise in step.premises],
        "conditions": [
            *[_formula_data((one,)) | {"holds": True} for one in step.conditions],
            *[{"text": one, "latex": failure_as_latex(one), "holds": False} for one in step.failures],
        ],
    }

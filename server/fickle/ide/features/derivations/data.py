"""A derivation as plain data. web/views/derivation-types.ts has its types."""

from __future__ import annotations

from ....source.text import Unit
from .formulas import math
from .latex import as_latex, failure
from .steps import Formula, Step, Tree, plain


def as_data(tree: Tree, unit: Unit) -> dict[str, object]:
    return {
        "holds": all(root.holds for root in tree.roots),
        "roots": [_step(root, unit) for root in tree.roots],
        "definitions": [
            {"name": _formula((name,)), "value": _formula(value)} for name, value in tree.definitions.items()
        ],
        "latex": as_latex(tree),
    }


def _formula(formula: Formula) -> dict[str, object]:
    return {"text": plain(formula), "latex": math(formula)}


def _step(step: Step, unit: Unit) -> dict[str, object]:
    source, start, end = step.span
    line, column = source.text.position(start, unit)
    end_line, end_column = source.text.position(end, unit)
    return {
        "rule": step.rule,
        "ours": step.is_ours,
        "holds": step.holds,
        "conclusion": _formula(step.conclusion),
        "path": source.path,
        "line": line + 1,
        "column": column + 1,
        "endLine": end_line + 1,
        "endColumn": end_column + 1,
        "premises": [_step(premise, unit) for premise in step.premises],
        "conditions": [
            *[_formula((one,)) | {"holds": True} for one in step.conditions],
            *[{"text": one, "latex": failure(one), "holds": False} for one in step.failures],
        ],
    }

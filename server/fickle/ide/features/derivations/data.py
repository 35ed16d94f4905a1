"""A derivation as plain data. web/views/derivation-types.ts has its types."""

from __future__ import annotations

from .latex import _judgement, _text, as_latex
from .steps import Step

_PAPERS = ("seq", "cond", "meth", "spawn", "mdec", "var", "true", "false", "sum", "if", "new")


def as_data(roots: list[Step]) -> dict[str, object]:
    holds = all(root.holds for root in roots)
    return {"holds": holds, "roots": [*map(_step, roots)], "definitions": [], "latex": as_latex(roots)}


def _step(step: Step) -> dict[str, object]:
    assert step.span
    source, start, end = step.span
    (line, column), (end_line, end_column) = source.text.position(start), source.text.position(end)
    text = f"{step.context} ⊢ {step.subject} {step.outcome}".strip()
    return {
        "rule": step.rule,
        "ours": step.rule not in _PAPERS,
        "holds": step.holds,
        "conclusion": {"text": text, "latex": _judgement(step)},
        "path": source.path,
        "line": line + 1,
        "column": column + 1,
        "endLine": end_line + 1,
        "endColumn": end_column + 1,
        "premises": [*map(_step, step.premises)],
        "conditions": [
            {"text": one, "latex": _text("textsf", one), "holds": not step.failure}
            for one in ([step.failure] if step.failure else step.conditions)
        ],
    }

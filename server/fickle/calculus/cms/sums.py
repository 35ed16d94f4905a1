"""Two configurations with a sum, which no translation of MCL has, shaped like those of Fagorzi and Zucca.

Both have one input that their own module can supply, `Near`, and one that only the added module can, `Far`.
They differ in which of the two the expression needs.
"""

from __future__ import annotations

from ...machine.runtime.outcomes import Verdict
from ..records import Ending
from ..side_by_side import Column, Comparison, Line
from .reduction import applications, basic_in, premises_of
from .terms import Basic, Configuration, Const, Link, Module, Operator, Sum, Var, configuration_text

_LEGEND = (
    "Two configurations of CMS with a sum. They differ only in the variable that the expression needs. "
    "A module is [inputs; outputs; local definitions]. err(X, {Y}) says that X is needed and Y is on offer."
)


def needing(variable: str) -> Configuration:
    """Make the configuration whose expression needs `variable`, which is `near` or `far`."""
    module = Module({"near": "Near", "far": "Far"}, {"Near": Const(value=7)})
    basic = Basic(module, Operator("+", (Var(variable), Const(value=30))))
    return Link({"Far": "Far"}, Sum(Link({"Near": "Near"}, basic), Module(outputs={"Far": Const(value=9)})))


def compare_sums() -> Comparison:
    """Reduce both configurations, and set their steps side by side."""
    columns, starts, steps, values = [], [], [], []
    for variable in ("near", "far"):
        start, lines = needing(variable), []
        for applied in applications(start):
            assert isinstance(applied.outcome, Configuration)
            lines.append(Line(_on_one_line(applied.outcome), applied.rule, applied.is_ours))
            lines += [Line(f"since {premise}") for premise in premises_of(applied)]
            value = basic_in(applied.outcome).expression
        columns.append(Column(f"The expression needs {variable}", 50))
        starts.append([Line(_on_one_line(start))])
        steps.append(lines)
        values.append(str(value))
    ending = Ending(Verdict.OK, f"the values are {' and '.join(values)}")
    return Comparison(_LEGEND, tuple(columns), [tuple(starts), tuple(steps)], ending)


def _on_one_line(configuration: Configuration) -> str:
    return " ".join(configuration_text(configuration).split())

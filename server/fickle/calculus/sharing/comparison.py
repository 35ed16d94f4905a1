"""Sets the runs of one program in the three cores side by side: Solmi's *Equivalenza semantica*."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...machine.runtime.outcomes import Halt, Verdict
from ...sharing.program import Program
from ..records import Ending, ReduceOptions, Step
from ..side_by_side import Column, Comparison, Line, Row
from .reduction import reduce_sharing

_LEGEND = (
    "One program runs in each of the three cores, translated where need be. The rows are the steps that "
    "look up a member (G) or update a field (U), since the cores differ only there. Last comes the result."
)


class CoreRun(NamedTuple):
    """The program in one core, with the lines that its run prints and its failure, if it fails."""

    program: Program
    lines: list[str]
    halt: Halt | None


def compare_cores(runs: Sequence[CoreRun], options: ReduceOptions) -> Comparison:
    """Lay out the results of the runs, after those of their steps that look up or update a member.

    The options bound the steps shown, and not the runs. The ending tells whether the results agree.
    """
    reductions = [reduce_sharing(run.program, options) for run in runs]
    rows: list[Row] = [
        tuple(map(_lines_of, steps))
        for steps in zip(*[reduction.steps for reduction in reductions], strict=False)
        if any(step.premises for step in steps)
    ]
    if any(reduction.ending.verdict is Verdict.INCOMPLETE for reduction in reductions):
        rows.append(tuple([Line("later steps are left out")] for _ in runs))
    results = tuple([Line(run.halt.message)] if run.halt else [*map(Line, run.lines)] for run in runs)
    agrees, halt = all(result == results[0] for result in results), runs[0].halt
    if not agrees:
        ending = Ending(Verdict.STUCK, "the cores give different results, which is a fault in fickle")
    elif halt:
        ending = Ending(halt.verdict, f"all three cores stop in the same way: {halt.message}")
    else:
        ending = Ending(Verdict.OK, "all three cores end with the same objects")
    columns = tuple(Column(str(run.program.core).capitalize(), 33) for run in runs)
    return Comparison(_LEGEND, columns, [*rows, results], ending, agrees)


def _lines_of(step: Step) -> list[Line]:
    """Write a step as the source text that it works on, followed by its lookups and updates."""
    span = step.span
    source = span.source.text.data[span.start : span.end].decode(errors="replace") if span else ""
    remarks = [*step.premises, *([f"ours, as {step.departure}"] if step.departure else [])]
    return [Line(" ".join(source.split()), step.rule, step.is_ours), *map(Line, remarks)]

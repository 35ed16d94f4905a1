"""The plain result of a test's case, which can pass between processes, and its JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import islice
from typing import Any

from ...api import Diagnostic, record_of
from ...ide.programs import Verdict
from ...ide.testing import Case, Outcome
from ...source.wording import shortened
from ..console import Style
from .counterexample import render_counterexample
from .failure import render_halt
from .findings_json import schedule_as_json
from .json import diagnostic_as_json
from .remarks import unreached_lines
from .text import render

_MOST_DIAGNOSTICS = 10
_MOST_DIAGNOSTICS_SHOWN = 3
_MOST_THREADS_SHOWN = 12
_MOST_LINES_SHOWN = 120
_MOST_LINES_COMPARED = 2_000
_MOST_EXTRA_LINES = 200
"""How many lines of a run's output are kept beyond those that were expected."""
_LONGEST_LINE = 500
_LINES_OF_CONTEXT = 3


@dataclass(frozen=True, slots=True)
class CaseResult:
    """Whether one case of a test has passed and, if not, why. docs/testing.md describes each field."""

    path: str
    line: int
    case: str
    passed: bool
    message: str
    submission: str | None = None
    details: str = ""
    verdict: str | None = None
    expected_output: tuple[str, ...] | None = None
    actual_output: tuple[str, ...] | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    schedule: Mapping[str, Any] | None = field(default=None, hash=False, repr=False)


def result_of(
    path: str, submission: str | None, case: Case, outcome: Outcome, notes: Sequence[str], style: Style
) -> CaseResult:
    """Make the result for what came of a case. `notes` are sentences to add if it has failed."""
    expected, actual = outcome.expected_output, outcome.actual_output
    if actual is not None:
        longest = max(map(len, expected or [""])) + _LONGEST_LINE
        kept = actual[: len(expected or ()) + _MOST_EXTRA_LINES]
        actual = [shortened(line, longest) for line in kept] + ["…"] * (len(kept) < len(actual))
    message, details = "", []
    if not outcome.passed:
        first, *others = outcome.problems
        message = shortened(first, _LONGEST_LINE)
        if notes:
            message = " ".join((message.removesuffix(".") + ".", *notes[:_MOST_DIAGNOSTICS_SHOWN]))
        details = [style.visible(shortened(other, _LONGEST_LINE)) for other in others[:_MOST_DIAGNOSTICS]]
        details += islice(_details(outcome._replace(actual_output=actual), style), _MOST_LINES_SHOWN + 1)
        details[_MOST_LINES_SHOWN:] = ["…"] * (len(details) > _MOST_LINES_SHOWN)
    failures = outcome.findings.failures if outcome.findings else ()
    return CaseResult(
        path=path,
        line=case.line,
        case=case.name,
        passed=outcome.passed,
        message=message,
        submission=submission,
        details="\n".join(details),
        verdict=outcome.verdict and outcome.verdict.value,
        expected_output=None if expected is None else tuple(expected),
        actual_output=None if actual is None else tuple(actual),
        diagnostics=tuple(map(record_of, outcome.diagnostics[:_MOST_DIAGNOSTICS])),
        schedule=json.loads(json.dumps(schedule_as_json(failures[0]))) if failures else None,
    )


def _details(outcome: Outcome, style: Style) -> Iterator[str]:
    """The lines that show why a case has failed, as `check`, `run` or `explore` would."""
    for found in outcome.diagnostics[:_MOST_DIAGNOSTICS_SHOWN]:
        yield from render(found, style).splitlines()
    if halt := outcome.halt:
        del halt.threads[_MOST_THREADS_SHOWN:]
        yield from render_halt(halt, style).splitlines()
    if outcome.findings and outcome.findings.failures:
        yield from render_counterexample(outcome.findings.failures[0], style)
    yield from unreached_lines(outcome.unreached, style)
    expected, actual = outcome.expected_output, outcome.actual_output
    if outcome.verdict is Verdict.OK and expected is not None and actual is not None:
        yield from _difference(expected, [line.rstrip() for line in actual], style)


def _difference(expected: Sequence[str], actual: Sequence[str], style: Style) -> Iterator[str]:
    """The lines that differ between two outputs, with a few of those around them."""
    pairs = enumerate(zip(expected, actual, strict=False))
    same = next((index for index, (one, other) in pairs if one != other), min(len(expected), len(actual)))
    start = max(same - _LINES_OF_CONTEXT, 0)
    expected, actual = (lines[start : start + _MOST_LINES_COMPARED] for lines in (expected, actual))

    def shown(sign: str, lines: Sequence[str], colour: str | None = None) -> Iterator[str]:
        for line in lines:
            text = f"  {sign} {shortened(line, _LONGEST_LINE)}"
            yield style.paint(text, colour) if colour else style.visible(text)

    for number, group in enumerate(SequenceMatcher(None, expected, actual).get_grouped_opcodes()):
        if number == 0:
            yield "The output, with - for a line that is only expected, and + for one that is only printed:"
        if number or start:
            yield "    …"
        for kind, expected_from, expected_to, actual_from, actual_to in group:
            if kind == "equal":
                yield from shown(" ", expected[expected_from:expected_to])
            else:
                yield from shown("-", expected[expected_from:expected_to], Style.GREEN)
                yield from shown("+", actual[actual_from:actual_to], Style.RED)


def results_as_json(results: Sequence[CaseResult]) -> str:
    passed = sum(result.passed for result in results)
    whole = {"tests": [*map(_entry, results)], "passed": passed, "failed": len(results) - passed}
    return json.dumps(whole) + "\n"


def _entry(result: CaseResult) -> dict[str, object]:
    """The JSON object for one case, without the keys that would say nothing."""
    entry = {
        "path": result.path,
        "line": result.line,
        "case": result.case,
        "passed": result.passed,
        "message": result.message,
        "submission": result.submission,
        "details": result.details or None,
        "verdict": result.verdict,
        "expectedOutput": result.expected_output,
        "actualOutput": result.actual_output,
        "diagnostics": [*map(diagnostic_as_json, result.diagnostics)] or None,
        "schedule": result.schedule,
    }
    return {key: value for key, value in entry.items() if value is not None}

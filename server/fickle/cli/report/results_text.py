"""Shows the results of tests as text: each failure, and then a count."""

from __future__ import annotations

from collections.abc import Sequence

from ...source.wording import count
from ..console import Style
from .results import CaseResult


def results_as_text(results: Sequence[CaseResult], style: Style) -> str:
    failures = [result for result in results if not result.passed]
    tests = count(len({result.path for result in results}), "test")
    passed = f"{len(results) - len(failures)} passed"
    failed = style.paint(f"{len(failures)} failed", Style.RED)
    totals = f"{passed}, {failed}" if failures else style.paint(passed, Style.GREEN)
    shown = "".join(failure_as_text(result, style) for result in failures)
    return f"{shown}Ran {count(len(results), 'case')} of {tests}: {totals}.\n"


def failure_as_text(result: CaseResult, style: Style) -> str:
    """The paragraph about a case that has failed, with an empty line after it."""
    place = style.paint(f"{result.path}:{result.line}", Style.BLUE)
    head = f"{style.paint('FAIL', Style.RED)} {place}: {style.paint(result.case, Style.BOLD)}"
    body = [style.visible(result.message), *result.details.splitlines()]
    return "".join(f"{line}\n" for line in (head, *[f"  {line}".rstrip() for line in body], ""))

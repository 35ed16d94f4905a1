"""Carries out one case of a test, and says how what happened differs from what was expected."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from ...project.analysis import Analysis
from ...source.codes import Severity
from ...source.diagnostic import Diagnostic
from ...source.wording import count, shortened
from ...syntax.expectations import RUN, Trial
from ..programs import Findings, Halt, HasErrorsError, Program, RefusedError, Unreached, Verdict, open_program
from .cases import Case, expectations_of, expected_diagnostics
from .trying import explore_within_bounds, lines_of, run_within_bounds

_LONGEST_QUOTE = 80


class Outcome(NamedTuple):
    """What came of a case."""

    problems: Sequence[str] = ()
    """One line for each way in which it has failed, with what was expected and what happened."""
    verdict: Verdict | None = None
    """How the run or the search has ended, if there was one."""
    diagnostics: Sequence[Diagnostic] = ()
    """The diagnostics that make it fail."""
    expected_output: Sequence[str] | None = None
    """The lines that `prints` marks expect, if they hold for this case."""
    actual_output: Sequence[str] | None = None
    """What the run has printed. Of a search's outputs it is one that differs, if any does."""
    halt: Halt | None = None
    findings: Findings | None = None
    unreached: Sequence[Unreached] = ()
    """The test's own assertions that make it fail because no run reaches them."""

    @property
    def passed(self) -> bool:
        return not self.problems


def judge(analysis: Analysis, path: str, case: Case, keep_going: Callable[[], object] = tuple) -> Outcome:
    """Carry out one of the cases of a file. `keep_going` is called often, and can stop that by raising.

    A run or search that is refused, as for errors in the program, gives a failed outcome.
    """
    trial = case.trial
    if trial is None:
        return _judge_diagnostics(analysis, path)
    lines = [line.text for line in expectations_of(analysis, path).lines]
    expected = lines if lines and trial.verdict == Verdict.OK else None
    try:
        program = open_program(analysis, path, trial.options.unchecked)
        judge_trial = _judge_run if trial.command == RUN else _judge_search
        return judge_trial(program, trial, expected, keep_going)
    except HasErrorsError as refusal:
        return Outcome([f"expected `{trial.verdict}`, but {refusal}"], diagnostics=refusal.errors)
    except RefusedError as refusal:
        return Outcome([str(refusal)])


def _judge_diagnostics(analysis: Analysis, path: str) -> Outcome:
    """Hold a file's diagnostics against its marks, and look for errors in the files that it needs."""
    faults = expectations_of(analysis, path).faults
    _, unexpected, missing = expected_diagnostics(analysis, path)
    needed = [other for other in dict.fromkeys(open_program(analysis, path).files) if other != path]
    elsewhere = [
        found for other in needed for found in analysis.diagnostics(other) if found.severity is Severity.ERROR
    ]
    problems = [f"the mark on line {one.span.line_number} cannot be read: {one.message}" for one in faults]
    problems += [f"`{one.span.file_and_line}` has the error `{one.code}`: {one.message}" for one in elsewhere]
    problems += [
        f"expected `{code}` on line {span.line_number}, but it is not reported" for code, span in missing
    ]
    problems += [
        f"line {one.span.line_number} has the {one.severity.value} `{one.code}`, which no mark expects: "
        + one.message
        for one in unexpected
    ]
    return Outcome(problems, diagnostics=[*faults, *elsewhere, *unexpected])


def _judge_run(
    program: Program, trial: Trial, expected: list[str] | None, keep_going: Callable[[], object]
) -> Outcome:
    """Run a program once, and compare its verdict and then its output, unless `expected` is None."""
    ran = run_within_bounds(program, trial.options, keep_going=keep_going)
    problems = []
    if ran.verdict != trial.verdict:
        problems.append(_other_verdict(trial, ran.verdict, ran.halt.message if ran.halt else ""))
    elif expected is not None and not ran.is_output_complete:
        problems.append(f"expected {count(len(expected), 'line')} of output, but the run prints far more")
    elif expected is not None and (difference := _difference(expected, ran.output, "the run")):
        problems.append(difference)
    return Outcome(problems, ran.verdict, expected_output=expected, actual_output=ran.output, halt=ran.halt)


def _judge_search(
    program: Program, trial: Trial, expected: list[str] | None, keep_going: Callable[[], object]
) -> Outcome:
    """Try every schedule, and compare the verdict and then each output, unless `expected` is None.

    An assertion in the test's own file that no run reaches fails the case too.
    """
    found = explore_within_bounds(program, trial.options, keep_going)
    outcome = Outcome(verdict=found.verdict, expected_output=expected, findings=found)
    if found.verdict != trial.verdict:
        reason = found.failures[0].message if found.failures else found.limit
        if not reason and trial.verdict == Verdict.STARVATION and not trial.options.starvation:
            reason = "starvation is looked for only if the mark has `--starvation`"
        return outcome._replace(problems=[_other_verdict(trial, found.verdict, reason)])
    own = program.files[0]
    unreached = [one for one in found.unreached if one.is_assertion and one.span.source.path == own]
    problems = [
        f"no run reaches the assertion on line {one.span.line_number}, so it has shown nothing"
        for one in unreached
    ]
    actual = None
    if expected is not None:
        outputs = sorted(map(lines_of, found.outputs), key=len)
        who = "every run" if len(outputs) == 1 else "some run"
        wrong = next((output for output in outputs if not is_same_output(expected, output)), None)
        actual = next(iter(outputs), None) if wrong is None else wrong
        if wrong is not None:
            problems.append(_difference(expected, wrong, who))
        elif not outputs:
            problems.append(f"expected {count(len(expected), 'line')} of output, but no run ends")
        elif not found.outputs_complete:
            problems.append("expected one output, but the runs have too many distinct ones to list")
    return outcome._replace(problems=problems, actual_output=actual, unreached=unreached)


def is_same_output(expected: Sequence[str], actual: Sequence[str]) -> bool:
    """Compare two outputs, apart from spaces at the ends of lines, which a mark cannot show."""
    return [line.rstrip() for line in expected] == [line.rstrip() for line in actual]


def _other_verdict(trial: Trial, verdict: Verdict, reason: str) -> str:
    """Say that the verdict is not the expected one, and give the reason if there is one."""
    return f"expected `{trial.verdict}`, but the verdict is `{verdict}`" + (f": {reason}" if reason else "")


def _difference(expected: Sequence[str], actual: Sequence[str], who: str) -> str:
    """Word the first difference in the output that `who` prints, or give "" if there is none."""
    for number, (wanted, printed) in enumerate(zip_longest(expected, actual), 1):
        if printed is None:
            total = f"only {count(len(actual), 'line')}" if actual else "nothing"
            return f"expected {_quoted(wanted)} as line {number} of the output, but {who} prints {total}"
        if wanted is None:
            total = count(len(expected), "line")
            return f"expected only {total} of output, but {who} goes on to print {_quoted(printed)}"
        if wanted != printed.rstrip():
            where = f"as line {number} of the output"
            return f"expected {_quoted(wanted)} {where}, but {who} prints {_quoted(printed)}"
    return ""


def _quoted(line: str) -> str:
    return f"`{shortened(line, _LONGEST_QUOTE)}`" if line.strip() else "an empty line"

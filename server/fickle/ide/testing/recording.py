"""Writes what a program does at present into its text, as marks. Marks that already say so are kept."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...project.analysis import Analysis
from ...source.place import Source, Span
from ...source.text import Text, encode
from ...syntax.expectations import EXPLORE, PRINTS, RUN, Expectations, Trial, read_expectations
from ...syntax.marks import MARK_START, insertion_of_mark, lines_that_may_wait
from ...syntax.tokens import scan
from ..programs import HasErrorsError, Program, RefusedError, Verdict, open_program
from .cases import expectations_of, expected_diagnostics
from .judging import is_same_output
from .trying import explore_within_bounds, lines_of, run_within_bounds

_MOST_LINES = 1_000


class _Edit(NamedTuple):
    start: int
    end: int
    new: str


def with_recorded_marks(analysis: Analysis, path: str, keep_going: Callable[[], object] = tuple) -> Text:
    """Give the text of a file with marks that say what it does, or raise `RefusedError`.

    Each `run` and `explore` mark keeps its options. A program with neither gets `explore` if it can start a
    thread, and otherwise `run`. The output is recorded if all the runs that end well print the same.
    """
    marks, text = expectations_of(analysis, path), analysis.files.text(path)
    if marks.faults:
        fault = marks.faults[0]
        reason = f"the mark on line {fault.span.line_number} cannot be read: {fault.message}."
        raise RefusedError(" ".join((reason, *fault.notes)))
    expected, unexpected, missing = expected_diagnostics(analysis, path)
    codes: dict[int, list[str]] = defaultdict(list)
    for found in (*expected, *unexpected):
        codes[found.span.line_number].append(found.code)
    wrong_lines = {one.span.line_number for one in unexpected} | {one.span.line_number for one in missing}
    edits = list(_edits_of_codes(text, marks, {line: codes[line] for line in wrong_lines}))

    trials, outputs = [], []
    for trial in marks.trials or _first_trials(analysis, path):
        verdict, printed = _try(open_program(analysis, path, trial.options.unchecked), trial, keep_going)
        trials.append(trial._replace(verdict=verdict))
        outputs += printed
    appended = [str(trial) for trial in trials if trial.span is None]
    for old, new in zip(marks.trials, trials, strict=False):
        if old.span and old.verdict != new.verdict:
            written = old.span.text.replace(old.verdict, new.verdict, 1)
            edits.append(_Edit(old.span.start, old.span.end, written))
    is_one_output = outputs and all(is_same_output(outputs[0], other) for other in outputs)
    output = outputs[0] if is_one_output else []
    if len(output) > _MOST_LINES:
        raise RefusedError(f"the program prints more than {_MOST_LINES:,} lines", is_limit=True)
    if not is_same_output([line.text for line in marks.lines], output):
        edits += [_removal(line.span) for line in marks.lines]
        appended += [f"{PRINTS} {line}".rstrip() for line in output]

    recorded = _appended(_edited(text, edits), appended, text.newline)
    again = read_expectations(Source(path, recorded, None))
    is_faithful = (
        is_same_output([line.text for line in again.lines], output)
        and len(again.codes) == sum(map(len, codes.values()))
        and len(again.trials) == len(trials)
        and len(lines_that_may_wait(recorded)) == len(lines_that_may_wait(text))
    )
    if not is_faithful:
        raise RefusedError("marks cannot say this: one would hold `//~`, or stand in a string or a comment")
    return recorded


def _edits_of_codes(text: Text, marks: Expectations, codes: dict[int, list[str]]) -> Iterator[_Edit]:
    """Yield the edits after which each of these lines, counted from 1, expects just its codes."""
    for line, wanted in codes.items():
        spans = list(dict.fromkeys(span for _, span in marks.codes if span.line_number == line))
        if wanted and spans:
            first = spans.pop(0)
            end = first.start + len(encode(first.text.rstrip()))
            yield _Edit(first.start, end, " ".join((MARK_START, *wanted)))
        elif wanted:
            offset, mark = insertion_of_mark(text, line - 1, " ".join(wanted))
            yield _Edit(offset, offset, mark)
        yield from map(_removal, spans)


def _first_trials(analysis: Analysis, path: str) -> list[Trial]:
    """Give the one `run` or `explore` mark for a program that has neither, or none if it cannot run.

    It is `explore` if any of the program's files has a `spawn`.
    """
    program = open_program(analysis, path)
    try:
        program.check()
    except HasErrorsError:
        return []
    tokens = (token.text for file in program.files for token in scan(analysis.files.text(file).data))
    return [Trial(EXPLORE if "spawn" in tokens else RUN, Verdict.OK)] if program.has_main else []


def _try(program: Program, trial: Trial, keep_going: Callable[[], object]) -> tuple[Verdict, list[list[str]]]:
    """Run or explore as a mark says. Give the verdict and, if that is `ok`, the lines of each output.

    An empty output stands for none to record. Raise `RefusedError` if a bound leaves the verdict open.
    """
    if trial.command == RUN:
        ran = run_within_bounds(program, trial.options, keep_going=keep_going)
        verdict, outputs, limit = ran.verdict, [ran.output], ran.halt.message if ran.halt else ""
        if not ran.is_output_complete:
            outputs = [[]]
    else:
        found = explore_within_bounds(program, trial.options, keep_going)
        verdict, outputs, limit = found.verdict, [*map(lines_of, found.outputs)] or [[]], found.limit
    if verdict is Verdict.INCOMPLETE:
        raise RefusedError(f"there is no verdict to record: {limit}", is_limit=True)
    return verdict, outputs if verdict is Verdict.OK else []


def _removal(mark: Span) -> _Edit:
    """Give the edit that removes a mark, and its line too if nothing else stands there."""
    text = mark.source.text
    line = text.line_of(mark.start)
    start, end = text.line_span(line)
    if text.data[mark.end : end].strip():
        return _Edit(mark.start, mark.end, "")
    if before := text.data[start : mark.start].rstrip():
        return _Edit(start + len(before), end, "")
    return _Edit(start, text.offset(line + 1, 0), "")


def _edited(text: Text, edits: list[_Edit]) -> Text:
    for start, end, new in sorted(edits, reverse=True):
        text = text.replace(start, end, encode(new))
    return text


def _appended(text: Text, marks: list[str], newline: str) -> Text:
    """Give the text with each mark on a line of its own at the end, where it moves no other line."""
    if not marks:
        return text
    old = str(text).rstrip()
    follows_marks = old.rpartition(newline)[2].startswith(MARK_START)
    gap = newline if follows_marks else newline * 2
    return Text.of(old + gap + "".join(f"{MARK_START} {mark}{newline}" for mark in marks))

"""Finds the tests among files, lists their cases, and pairs diagnostics with the marks that expect them."""

from __future__ import annotations

import os
from collections import defaultdict
from typing import NamedTuple

from ...project import disk, spelling
from ...project.analysis import Analysis
from ...project.targets import files_at
from ...source.codes import Code, Severity
from ...source.diagnostic import Diagnostic
from ...source.place import Source
from ...syntax.expectations import RUN, Expectations, ExpectedCode, Trial, read_expectations
from ..programs import HasErrorsError, open_program

CHECK = "check"
"""The name of the case for a test's diagnostics."""


class Case(NamedTuple):
    """One thing that a test expects, which passes or fails by itself."""

    line: int
    """The line of its mark or of its first mark, counted from 1. It is 1 if the case has no mark."""
    trial: Trial | None = None
    """How the program is tried, and with what verdict. It is None in the case for the diagnostics."""

    @property
    def name(self) -> str:
        """`check`, or what its mark says, such as `explore ok --no-sync`."""
        return str(self.trial) if self.trial else CHECK


class Pairing(NamedTuple):
    """A file's errors and warnings, set against its marks."""

    expected: list[Diagnostic]
    unexpected: list[Diagnostic]
    missing: list[ExpectedCode]


def expectations_of(analysis: Analysis, path: str) -> Expectations:
    """Read the marks of a file, without parsing it. A path that is no source file has none."""
    files = analysis.files
    if files.dialect(path) is None or not files.exists(path):
        return Expectations()
    return read_expectations(Source(path, files.text(path), files.dialect(path)))


def is_test(analysis: Analysis, path: str) -> bool:
    """Whether a path is that of a source file whose name ends in `_test`, or whose marks expect something.

    A mark that cannot be read counts too.
    """
    is_named_so = os.path.splitext(path)[0].lower().endswith("_test")
    return analysis.files.dialect(path) is not None and (is_named_so or bool(expectations_of(analysis, path)))


def tests_at(analysis: Analysis, given: str) -> list[str]:
    """List the tests that a file or folder stands for. This raises as `files_at` does.

    A test need not lie among its project's `sources`. What a manifest excludes is left out, unless that is
    the very folder that was given. A file that cannot be read may be a test, so it is listed, and fails.
    """
    paths = files_at(analysis, given)
    if os.path.isdir(given):
        folder = spelling.absolute(given)

        def is_excluded(path: str) -> bool:
            governing = analysis.manifest_path(path)
            manifest = analysis.manifest(governing) if governing else None
            return manifest is not None and manifest.excludes(path) and not manifest.excludes(folder)

        paths = [path for path in disk.walk(folder) if not is_excluded(path)]
    return [path for path in paths if is_test(analysis, path) or not os.access(path, os.R_OK)]


def marked_cases(analysis: Analysis, path: str) -> list[Case]:
    """List the cases that a file has whatever the checker finds.

    They are `check`, and one for each `run` or `explore` mark.
    """
    marks = expectations_of(analysis, path)
    check = Case(marks.codes[0].span.line_number if marks.codes else 1)
    return [check, *[Case(trial.span.line_number, trial) for trial in marks.trials if trial.span]]


def cases_of(analysis: Analysis, path: str) -> list[Case]:
    """List all the cases that a source file has as a test. This may check the file, but runs nothing.

    With no `run` or `explore` mark, a main program that has no errors is expected to run and end well, unless
    some mark cannot be read.
    """
    cases, marks = marked_cases(analysis, path), expectations_of(analysis, path)
    if marks.trials or marks.faults:
        return cases
    program = open_program(analysis, path)
    try:
        program.check()
    except HasErrorsError:
        return cases
    # Output that is expected of a file with nothing to run must be missed, and not passed over.
    if program.has_main or marks.lines:
        cases.append(Case(marks.lines[0].span.line_number if marks.lines else 1, Trial(RUN, "ok")))
    return cases


def expected_diagnostics(analysis: Analysis, path: str) -> Pairing:
    """Pair each of a file's errors and warnings with one mention of its code in a mark on its line.

    The result also has the diagnostics and the mentions that are left over.
    """
    unpaired: dict[tuple[int, Code], list[ExpectedCode]] = defaultdict(list)
    for mark in expectations_of(analysis, path).codes:
        unpaired[mark.span.line_number, mark.code].append(mark)
    expected, unexpected = [], []
    for found in analysis.diagnostics(path):
        if marks := unpaired.get((found.span.line_number, found.code)):
            marks.pop()
            expected.append(found)
        elif found.severity is not Severity.HINT:
            unexpected.append(found)
    return Pairing(expected, unexpected, [mark for marks in unpaired.values() for mark in marks])

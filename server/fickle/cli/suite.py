"""Carries out tests for `fickle test` and for `fickle.test_path`, and gives plain results.

A *job* is one test file, for one submission if there are any. It is the work that a process takes at a time.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from ..ide.programs import RefusedError
from ..ide.testing import Outcome, Submission, cases_of, judge, marked_cases, open_submission, tests_at
from ..project.analysis import Analysis
from ..project.spelling import composed
from ..project.targets import shown_path
from .console import Style
from .report.results import CaseResult, result_of


class Job(NamedTuple):
    test: str
    submission: str | None = None
    """The student's folder, as the user has named it."""


def tests_in(paths: Sequence[str], wanted: str = "") -> list[str]:
    """The tests in files and folders that have `wanted` in their paths. It raises as `files_at` does."""
    analysis = Analysis()
    tests = dict.fromkeys(test for given in paths for test in tests_at(analysis, given))
    wanted = composed(wanted.replace("/", os.sep))
    return [test for test in tests if wanted in composed(shown_path(test))]


class Suite:
    """Carries out jobs one after another, and keeps what it has checked for the next.

    `teachers` is the folder of the tests if submissions are marked, and `case` names the only case wanted.
    """

    def __init__(self, teachers: str | None, case: str | None = None, style: Style | None = None) -> None:
        self._teachers = teachers
        self._case = case and " ".join(case.split())
        self._style = style or Style()
        self._analysis = Analysis()
        self._opened: dict[str, Submission] = {}
        """The last submission, under its name."""

    def jobs(self, tests: Sequence[str], submissions: Sequence[str]) -> list[Job]:
        """The jobs for these tests. The submissions count only when marking."""
        if self._teachers is None:
            return [Job(test) for test in tests]
        names = dict.fromkeys(given.rstrip("/" + os.sep) or given for given in submissions)
        return [Job(test, name) for name in names for test in tests]

    def carry_out(self, job: Job) -> list[CaseResult]:
        """Give the result of each case of a job. Whatever goes wrong fails this job alone."""
        try:
            return self._results(job)
        except RefusedError as refusal:
            return self.failed(job, str(refusal))
        except OSError as error:
            return self.failed(job, f"cannot read `{error.filename}`: {error.strerror}")
        except MemoryError:
            reason = "the test has run out of memory"
        except Exception as error:
            if os.environ.get("FICKLE_TRACEBACK"):
                raise
            reason = f"internal error ({type(error).__name__}: {error}). This is a fault in fickle"
        self._analysis, self._opened = Analysis(), {}
        return self.failed(job, reason)

    def failed(self, job: Job, reason: str) -> list[CaseResult]:
        """Give the results of a job that could not be carried out, in which every case fails."""
        cases = marked_cases(Analysis(), job.test)
        chosen = [case for case in cases if self._case in (None, case.name)] or cases[:1]
        path = shown_path(job.test)
        return [CaseResult(path, case.line, case.name, False, reason, job.submission) for case in chosen]

    def _results(self, job: Job) -> list[CaseResult]:
        analysis, path, submission, displaced = self._analysis, job.test, None, []
        if self._teachers is not None and job.submission is not None:
            if job.submission not in self._opened:
                self._opened = {job.submission: open_submission(self._teachers, job.submission)}
            submission = self._opened[job.submission]
            analysis, path = submission.analysis, submission.placed[job.test]
            displaced = submission.displaced_classes()
        results = []
        for case in cases_of(analysis, path):
            if self._case not in (None, case.name):
                continue
            if displaced:
                problem = "the submission has a class with the name of one of the tests' own"
                outcome = Outcome([problem], diagnostics=displaced)
            else:
                outcome = judge(analysis, path, case)
            notes = submission.notes_on(outcome.diagnostics) if submission else []
            results.append(result_of(shown_path(job.test), job.submission, case, outcome, notes, self._style))
        return results

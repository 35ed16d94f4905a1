"""Tests programs against what their marks expect, whatever their dialect.

A *test* is a file that has an expectation, or is named `*_test`. It has one *case* for its diagnostics, and
one for each way in which it is to be run or explored. `cases` finds tests and lists their cases, `judging`
carries one out, and `trying` runs or explores a program within a test's bounds. `submissions` lays a
teacher's tests over a student's files, and `recording` writes what a program does as marks.
"""

from __future__ import annotations

from ...syntax.expectations import TrialOptions
from .cases import CHECK, Case, cases_of, expected_diagnostics, is_test, marked_cases, tests_at
from .judging import Outcome, judge
from .recording import with_recorded_marks
from .submissions import Submission, open_submission
from .trying import explore_within_bounds, run_within_bounds

__all__ = [
    "CHECK",
    "Case",
    "Outcome",
    "Submission",
    "TrialOptions",
    "cases_of",
    "expected_diagnostics",
    "explore_within_bounds",
    "is_test",
    "judge",
    "marked_cases",
    "open_submission",
    "run_within_bounds",
    "tests_at",
    "with_recorded_marks",
]

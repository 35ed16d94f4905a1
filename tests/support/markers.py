"""Holds a program in a string to its `//~` marks, by the code of `fickle test`."""

from cursors import at_cursor
from fickle.ide.testing import cases_of, expected_diagnostics, judge
from fickle.source.dialect import Dialect


def assert_marked(source, dialect="fickle"):
    """The program must have just the errors and warnings that are marked. It is not run."""
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    _, unexpected, missing = expected_diagnostics(analysis, path)
    assert [(one.span.line_number, one.code) for one in (*unexpected, *missing)] == [], source
    assert [one.message for one in analysis.diagnostics(path) if one.code == "bad-mark"] == []


def assert_passes(source, dialect="fickle"):
    """The program must pass every case that it has as a test."""
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    for case in cases_of(analysis, path):
        assert judge(analysis, path, case).problems == [], source

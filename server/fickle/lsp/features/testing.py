"""Lists tests and their cases for an editor, which runs them with `fickle test` in a process of its own.

`ide.testing` brings the whole machine with it, so it is imported only when it is needed.
"""

from __future__ import annotations

import os
from contextlib import suppress

from ...project.analysis import Analysis
from ...project.targets import NotASourceError
from .. import custom_types as own
from ..server import Server
from .registry import features


@features.on(own.TESTS)
def _tests(ls: Server, params: own.NoParams) -> list[str]:
    """Give the URIs of the tests in the workspace's folders and among the open files. Nothing is checked."""
    from ...ide.testing import is_test, tests_at

    session = ls.session
    # The session's analysis would go on to report on each file that is read, even outside any `sources`.
    on_disk, closed = Analysis(), set[str]()
    for folder in session.walkable_folders():
        with suppress(OSError, NotASourceError):
            closed.update(tests_at(on_disk, folder))
    opened = {path for path in session.versions if os.path.isabs(path) and is_test(session.analysis, path)}
    return [session.uri(path) for path in sorted(closed.difference(session.versions) | opened)]


@features.on(own.CASES)
def _cases(ls: Server, params: own.DocumentParams) -> list[own.TestCase] | None:
    """Give the cases of a file, or None if it is no test."""
    from ...ide.testing import cases_of, is_test

    analysis, path = ls.session.analysis, ls.session.path(params.text_document.uri)
    ls.background.views_are_stale |= analysis.refresh([path])
    if not (analysis.files.exists(path) and is_test(analysis, path)):
        return None
    return [own.TestCase(case.name, case.line) for case in cases_of(analysis, path)]

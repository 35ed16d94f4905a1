"""The program that `run`, `explore` and `translate` are given."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ..ide.programs import HasErrorsError, Program, RefusedError, open_program
from ..project.analysis import Analysis
from ..source.limits import without_collector
from .console import UsageError
from .running import one_file, refuse


@contextmanager
def opened(given: str, unchecked: bool = False) -> Iterator[Program]:
    """If the program refuses what it is asked, this says why and ends the command."""
    try:
        with without_collector():
            analysis = Analysis()
            program = open_program(analysis, one_file(analysis, given), unchecked, given)
        yield program
    except HasErrorsError as refusal:
        refuse(refusal.errors, unchecked)
    except RefusedError as refusal:
        raise UsageError(str(refusal)) from None

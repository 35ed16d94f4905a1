"""Opens the program that `run`, `explore`, `reduce` and `translate` are given, and has their
shared options.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from ..ide.programs import (
    BadScheduleError,
    HasErrorsError,
    Program,
    RefusedError,
    Schedule,
    ScheduleMismatchError,
    open_program,
    parse_schedule,
)
from ..project import disk
from ..project.analysis import Analysis
from ..source.limits import without_collector
from .console import UsageError
from .paths import source_file
from .report.refusal import refuse


def positive(text: str) -> int:
    """Read an option's argument as a whole number above zero, for argparse."""
    number = int(text) if text.replace("_", "").isdecimal() else 0
    if number < 1:
        raise argparse.ArgumentTypeError(f"`{text}` is not a positive whole number")
    return number


def add_program_options(parser: argparse.ArgumentParser) -> None:
    """Add the FILE argument, `--no-sync` and `--unchecked`."""
    parser.add_argument("file", metavar="FILE", help="the file whose top-level statements are the program")
    parser.add_argument("--no-sync", action="store_true", help="switch off γ, so that no Fickle call waits")
    parser.add_argument("--unchecked", action="store_true", help="go ahead despite type errors")


def add_may_wait_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--may-wait",
        action="append",
        default=[],
        metavar="Class.method",
        help="excuse every wait for this method (repeatable); the comment `//~ may-wait` excuses one line",
    )


@contextmanager
def opened(given: str, unchecked: bool = False) -> Iterator[Program]:
    """Check the file that the user named, and yield its program.

    If the program refuses what it is asked within the block, this says why and ends the command.
    """
    try:
        with without_collector():
            analysis = Analysis()
            program = open_program(analysis, source_file(analysis, given), unchecked, given)
        yield program
    except HasErrorsError as refusal:
        refuse(refusal.errors, unchecked)
    except RefusedError as refusal:
        raise UsageError(str(refusal)) from None


def saved_schedule(options: argparse.Namespace) -> Schedule:
    """Read the file that `--schedule` names. Raises `UsageError` if it is faulty or differs
    over `--no-sync`.
    """
    try:
        text, _ = disk.read(options.schedule)
        schedule = parse_schedule(str(text))
        if schedule.synchronised == options.no_sync:
            raise BadScheduleError(f"it was saved {'without' if options.no_sync else 'with'} `--no-sync`")
    except BadScheduleError as error:
        raise UsageError(f"cannot replay `{options.schedule}`: {error}") from None
    return schedule


def misfit(options: argparse.Namespace, error: ScheduleMismatchError) -> UsageError:
    """The error to raise when the saved schedule no longer fits the program."""
    return UsageError(
        f"the schedule `{options.schedule}` no longer fits the program: {error}. Explore it again."
    )

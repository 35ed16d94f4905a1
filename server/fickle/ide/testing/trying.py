"""Runs and explores a program that nobody is watching, so that it must stop by itself and fit in memory."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...source.limits import MAX_FILE_BYTES
from ...source.wording import shortened
from ...syntax.expectations import TrialOptions
from ..programs import ExploreOptions, Findings, Halt, Program, RunOptions, Schedule, Verdict

MOST_WORDS = 50_000_000
"""The memory that a run or a search may hold, in words of eight bytes."""
_MOST_OUTPUT = 2 * MAX_FILE_BYTES
_SIZE_OF_A_LINE = 20
"""What a line of output counts for besides its characters. Any output that marks can spell out then fits."""
_LONGEST_MESSAGE = 1_000


class Ran(NamedTuple):
    """How a run went."""

    halt: Halt | None
    output: list[str]
    is_output_complete: bool
    """Whether `output` has every line. If there was too much to keep, it has the first ones."""

    @property
    def verdict(self) -> Verdict:
        return self.halt.verdict if self.halt else Verdict.OK


def run_within_bounds(
    program: Program,
    options: TrialOptions,
    schedule: Schedule | None = None,
    keep_going: Callable[[], object] = tuple,
) -> Ran:
    """Run a program once, by `schedule` if there is one, with bounds on its steps and memory.

    Only the start of a long output or failure message is kept. `keep_going` is called often, and can stop the
    run by raising.
    """
    output: list[str] = []
    room = _MOST_OUTPUT

    def write(printed: str) -> None:
        nonlocal room
        if room >= 0:
            room -= len(printed) + _SIZE_OF_A_LINE * (printed.count("\n") + 1)
        if room >= 0:
            output.extend(printed.split("\n"))

    how = RunOptions(
        seed=options.seed,
        synchronised=not options.no_sync,
        max_steps=options.max_steps,
        schedule=schedule,
        after_turn=keep_going,
        may_wait=options.may_wait,
        most_words=MOST_WORDS,
    )
    halt = program.run(write, how)
    _shorten_message(halt)
    return Ran(halt, output, is_output_complete=room >= 0)


def explore_within_bounds(
    program: Program,
    options: TrialOptions,
    keep_going: Callable[[], object] = tuple,
    finds_all: bool = False,
    takes_short_cuts: bool = True,
) -> Findings:
    """Try every schedule of a program, with bounds on states and memory, and cut long failure messages short.

    With `finds_all` the search goes on after a failure, to find one for each verdict and place. Without
    `takes_short_cuts` it searches as with `--no-reduce`. `keep_going` is called now and then, and can stop
    the search by raising.
    """

    def progress(states: int, waiting: int) -> None:
        keep_going()

    how = ExploreOptions(
        synchronised=not options.no_sync,
        max_states=options.max_states,
        progress=progress,
        starvation=options.starvation,
        may_wait=options.may_wait,
        finds_all=finds_all,
        takes_short_cuts=takes_short_cuts,
        most_words=MOST_WORDS,
    )
    found = program.explore(how)
    for failure in found.failures:
        _shorten_message(failure.story.ending)
    failures = [one._replace(message=shortened(one.message, _LONGEST_MESSAGE)) for one in found.failures]
    return found._replace(failures=failures)


def lines_of(printed: Sequence[str]) -> list[str]:
    """Give the lines of one of a search's outputs. A printed string may itself hold line breaks."""
    return [line for text in printed for line in text.split("\n")]


def _shorten_message(halt: Halt | None) -> None:
    """Cut short the message of an ending, which may quote an exception's message of any length."""
    if halt:
        halt.message = shortened(halt.message, _LONGEST_MESSAGE)

"""Try every schedule of a program's threads, and show a short one that fails.

The exit status is 0 if none fails, 1 if the program has errors, 3 if a schedule
fails, and 4 if a limit was reached before all were tried."""

from __future__ import annotations

import argparse
import json
import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..ide.programs import (
    DEFAULT_MAX_STATES,
    SCHEDULE_FORMAT,
    ExploreOptions,
    Findings,
    HasErrorsError,
    Note,
    Verdict,
)
from ..project import disk
from ..source.wording import count
from .console import Status, Style, UsageError, add_colour_option
from .program import add_may_wait_option, add_program_options, opened, positive
from .report.counterexample import render_counterexample
from .report.failure import place, source_line
from .report.findings_json import findings_as_json, schedule_as_json
from .report.json import as_json
from .report.remarks import MARK_WARNING, notes_of, unreached_lines

_MOST_OUTPUTS_SHOWN = 20
_STATUS = {Verdict.OK: Status.OK, Verdict.INCOMPLETE: Status.LIMIT}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program_options(parser)
    add_may_wait_option(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument(
        "--max-states",
        type=positive,
        default=DEFAULT_MAX_STATES,
        metavar="N",
        help=f"give up after so many states (default: {DEFAULT_MAX_STATES:,})",
    )
    parser.add_argument(
        "--save-schedule", metavar="FILE", help="save a failing schedule, for `run --schedule`"
    )
    parser.add_argument(
        "--starvation",
        action="store_true",
        help="also look for fair runs in which a thread waits or loops for ever",
    )
    parser.add_argument(
        "--all", action="store_true", help="go on after a failure, and show one of each kind and place"
    )
    parser.add_argument("--no-reduce", action="store_true", help="try every interleaving, with no short cuts")
    parser.add_argument("--progress", action="store_true", help="report progress even if not on a terminal")
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    if options.save_schedule:
        _check_destination(options.save_schedule)
    with opened(options.file, options.unchecked) as program, _progress_reporter(options.progress) as progress:
        how = ExploreOptions(
            synchronised=not options.no_sync,
            max_states=options.max_states,
            progress=progress,
            starvation=options.starvation,
            may_wait=tuple(options.may_wait),
            finds_all=options.all,
            takes_short_cuts=not options.no_reduce,
        )
        try:
            result = program.explore(how)
        except HasErrorsError as refusal:
            if options.format == "json":
                print(json.dumps({"verdict": "invalid"} | as_json(refusal.errors)))
            raise
    # The schedule is saved first, since printing ends the command if its reader has left.
    if result.failures and options.save_schedule:
        with open(options.save_schedule, "w", encoding="ascii") as file:
            file.write(json.dumps(schedule_as_json(result.failures[0], with_changes=False)) + "\n")
    if not program.has_main:
        nothing = program.without_main(options.file, "there is nothing to explore")
        result = result._replace(notes=(Note(nothing, None),))
    if options.format == "json":
        files = [disk.relative(path, os.path.dirname(program.files[0])) for path in program.files]
        print(json.dumps(findings_as_json(result, options.all) | {"files": files}))
    elif program.has_main:
        style = Style.of(sys.stdout, options.color)
        print(*_as_text(result, options, style), *_notes(result, style), sep="\n")
    else:
        print(Style.of(sys.stdout).visible(nothing))
    return _STATUS.get(result.verdict, Status.RUN_FAILED)


def _check_destination(path: str) -> None:
    """Raise `UsageError` if a schedule must not be saved at `path`. It is asked before a search, which is
    slow.
    """
    if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
        raise UsageError(f"cannot save the schedule as `{path}`: there is no such folder")
    if os.path.isdir(path):
        raise UsageError(f"cannot save the schedule as `{path}`: that is a folder")
    if os.path.isfile(path):
        with open(path, "rb") as file:
            start = file.read(4096)
        if start.strip() and SCHEDULE_FORMAT.encode() not in start:
            raise UsageError(f"`{path}` is not a saved schedule, so it is not overwritten")


@contextmanager
def _progress_reporter(is_wanted: bool) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a callback that shows the search's progress on standard error, and erase its line afterwards.

    It yields None instead if progress is not wanted and standard error is no terminal.
    """
    is_terminal, last = sys.stderr.isatty(), time.monotonic()

    def show(states: int, waiting: int) -> None:
        nonlocal last
        if time.monotonic() - last > 0.25:
            last, line = time.monotonic(), f"exploring: {_state_count(states)}, {waiting:,} still to try"
            print(f"\r{line:<70}" if is_terminal else f"{line}\n", end="", file=sys.stderr, flush=True)

    try:
        yield show if is_wanted or is_terminal else None
    finally:
        if is_terminal:
            print(f"\r{'':<70}\r", end="", file=sys.stderr, flush=True)


def _state_count(number: int) -> str:
    """A number of states in words, such as "1 state" or "2,000 states"."""
    return f"{number:,} state{'s' * (number != 1)}"


def _as_text(result: Findings, options: argparse.Namespace, style: Style) -> list[str]:
    """The lines that report a search: its failing schedules, the limit it reached, or the
    program's outputs.
    """
    states = _state_count(result.states)
    if result.failures:
        lines = [line for one in result.failures for line in (*render_counterexample(one, style), "")]
        return lines + [style.visible(line) for line in _advice(result, options)]
    if result.verdict is Verdict.INCOMPLETE:
        remedy = "" if result.is_limit_fixed else "; `--max-states` sets how far to look"
        advice = f"No failure was found in {states}{remedy}."
        return [f"{style.paint('incomplete', Style.YELLOW)}: {result.limit}. {advice}"]
    outputs = result.outputs
    lines = [f"{style.paint('ok', Style.GREEN)}: no schedule fails ({states})."]
    if not result.outputs_complete:
        lines.append("The runs that end have too many distinct outputs to list. The shortest are:")
        outputs = sorted(outputs, key=len)
    elif outputs:
        lines.append(f"The runs that end have {count(len(outputs), 'distinct output')}:")
    else:
        lines.append("No run ends.")
    lines += [style.visible(f"  {' | '.join(one) or '(nothing)'}") for one in outputs[:_MOST_OUTPUTS_SHOWN]]
    if len(outputs) > _MOST_OUTPUTS_SHOWN:
        lines.append(f"  … `--format json` lists {'them all' if result.outputs_complete else 'more'}.")
    return lines + unreached_lines(result.unreached, style)


def _advice(result: Findings, options: argparse.Namespace) -> Iterator[str]:
    """The sentences that follow the failing schedules: what else may be wrong, and how to replay one."""
    if mark := result.suggested_mark:
        yield "If this is just a server that has run out of work, mark its line with `//~ may-wait`:"
        yield f"  {place(mark.call)}  {source_line(mark.call)}"
        yield MARK_WARNING
    if result.limit:
        yield f"There may be other failures: {result.limit}."
    many = len(result.failures) > 1
    how_many = f"{len(result.failures)} failures " if many else ""
    found = f"Found {how_many}among {_state_count(result.states)}."
    which = "the first" if many else "it"
    if options.save_schedule:
        words = ["fickle", "run", options.file, "--schedule", options.save_schedule]
        words += ["--no-sync"] * options.no_sync + ["--unchecked"] * options.unchecked
        yield f"{found} Replay {which} with `{shlex.join(words)}`."
    else:
        yield f"{found} To replay {which}, save it with `--save-schedule FILE`."


def _notes(result: Findings, style: Style) -> Iterator[str]:
    """A line for each of the search's notes, with its place if it has one."""
    for message, span in notes_of(result):
        where = f"{style.paint(place(span), Style.BLUE)}: " if span else ""
        yield f"{style.paint('note', Style.CYAN)}: {where}{style.visible(message)}"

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
from typing import Any

from ..ide.programs import DEFAULT_MAX_STATES, SCHEDULE_FORMAT, ExploreOptions, Findings, Verdict
from ..source.wording import count
from .console import Status, Style, UsageError, add_colour_option
from .program import opened
from .report.failure import render_halt, render_story, story_as_json
from .running import add_machine_options, positive

_MOST_OUTPUTS_SHOWN = 20
_STATUS = {Verdict.OK: Status.OK, Verdict.INCOMPLETE: Status.LIMIT}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_machine_options(parser)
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
    parser.add_argument("--progress", action="store_true", help="report progress even if not on a terminal")
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    if options.save_schedule:
        _check_destination(options.save_schedule)
    with opened(options.file, options.unchecked) as program, _progress(options.progress) as progress:
        result = program.explore(ExploreOptions(not options.no_sync, options.max_states, progress))
    saved = (
        result.schedule.as_json() | story_as_json(result.story) if result.schedule and result.story else None
    )
    if options.format == "json":
        print(json.dumps(_as_json(result, saved)))
    else:
        sys.stdout.write(_as_text(result, options, Style.of(sys.stdout, options.color)))
    if saved and options.save_schedule:
        with open(options.save_schedule, "w", encoding="ascii") as file:
            file.write(json.dumps(saved) + "\n")
    return _STATUS.get(result.verdict, Status.RUN_FAILED)


def _check_destination(path: str) -> None:
    """Before the search, which may be long."""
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
def _progress(is_wanted: bool) -> Iterator[Callable[[int, int], None] | None]:
    is_terminal, last = sys.stderr.isatty(), time.monotonic()

    def show(states: int, waiting: int) -> None:
        nonlocal last
        if time.monotonic() - last > 0.25:
            last, line = time.monotonic(), f"exploring: {_states(states)}, {waiting:,} still to try"
            print(
                f"\r{line:<70}" if is_terminal else line,
                end="" if is_terminal else "\n",
                file=sys.stderr,
                flush=True,
            )

    try:
        yield show if is_wanted or is_terminal else None
    finally:
        if is_terminal:
            print(f"\r{'':<70}\r", end="", file=sys.stderr, flush=True)


def _states(number: int) -> str:
    return f"{number:,} state{'s' * (number != 1)}"


def _as_json(result: Findings, schedule: dict[str, Any] | None) -> dict[str, Any]:
    # A printed string may itself hold line breaks.
    outputs = {tuple(line for printed in lines for line in printed.split("\n")) for lines in result.outputs}
    found = {
        "verdict": result.verdict,
        "states": result.states,
        "outputs": sorted(outputs),
        "schedule": schedule,
    }
    return found | {"limit": result.limit} if result.limit else found


def _as_text(result: Findings, options: argparse.Namespace, style: Style) -> str:
    states, story = _states(result.states), result.story
    if story and story.ending:
        flags = " --no-sync" * options.no_sync + " --unchecked" * options.unchecked
        advice = "To replay it, save it with `--save-schedule FILE`."
        if options.save_schedule:
            command = (
                f"fickle run {shlex.quote(options.file)} --schedule {shlex.quote(options.save_schedule)}"
            )
            advice = f"Replay it with `{command}{flags}`."
        title = f"{style.paint(result.verdict, Style.RED)}: a schedule fails, found among {states}."
        told = f"{render_story(story, style)}\n{render_halt(story.ending, style)}"
        return f"{title}\n\n{told}\n{style.visible(advice)}\n"
    if result.verdict is Verdict.INCOMPLETE:
        remedy = "" if result.is_limit_fixed else "; `--max-states` sets how far to look"
        advice = f"No failure was found in {states}{remedy}."
        return f"{style.paint('incomplete', Style.YELLOW)}: {result.limit}. {advice}\n"
    outputs = result.outputs
    lines = [f"{style.paint('ok', Style.GREEN)}: no schedule fails ({states})."]
    lines.append(
        f"The runs that end have {count(len(outputs), 'distinct output')}:" if outputs else "No run ends."
    )
    lines += [style.visible(f"  {' | '.join(one) or '(nothing)'}") for one in outputs[:_MOST_OUTPUTS_SHOWN]]
    lines += ["  … `--format json` lists them all."] if len(outputs) > _MOST_OUTPUTS_SHOWN else []
    return "".join(f"{line}\n" for line in lines)

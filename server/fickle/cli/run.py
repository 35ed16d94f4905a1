"""Check a file and the files that it needs, then run its top-level statements.

Only the program's output goes to standard output. The exit status is 1 if the
program has errors, 3 if it fails while running, and 4 if it reaches a limit."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Callable

from ..ide.programs import Event, Halt, RunOptions, ScheduleMismatchError, UntranslatableError, Verdict
from .console import Status, Style, UsageError, add_colour_option, complain
from .program import add_may_wait_option, add_program_options, misfit, opened, positive, saved_schedule
from .report.failure import render_halt, trace_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program_options(parser)
    add_may_wait_option(parser)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same run")
    parser.add_argument("--schedule", metavar="FILE", help="replay a failure that `fickle explore` saved")
    parser.add_argument("--trace", action="store_true", help="show each step, on standard error")
    parser.add_argument("--max-steps", type=positive, metavar="N", help="stop after so many steps")
    parser.add_argument(
        "--engine",
        choices=("machine", "cms"),
        default="machine",
        help="cms reduces an MCL program's translation",
    )
    # A replay may be given the options of the search that saved it.
    for option in ("--starvation", "--all", "--no-reduce"):
        parser.add_argument(
            option, dest="search_flag", action="store_const", const=option, help=argparse.SUPPRESS
        )
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    if options.search_flag and not options.schedule:
        raise UsageError(f"`{options.search_flag}` is for `fickle explore`: `run` tries only one schedule")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="fickle")
    style = Style.of(sys.stderr, options.color)
    halt = _run_in_cms(options) if options.engine == "cms" else _run_on_machine(options, style)
    sys.stdout.flush()
    if halt is None:
        return Status.OK
    sys.stderr.write(render_halt(halt, style))
    return Status.LIMIT if halt.verdict is Verdict.INCOMPLETE else Status.RUN_FAILED


def _run_on_machine(options: argparse.Namespace, style: Style) -> Halt | None:
    """Run the program in the usual way, and give the reason why it halted, or None if it ended well."""
    with opened(options.file, options.unchecked) as program:
        program.check()
        if not program.has_main:
            complain(program.without_main(options.file, "there is nothing to run"), "warning")
        how = RunOptions(
            seed=options.seed,
            synchronised=not options.no_sync,
            max_steps=options.max_steps,
            schedule=saved_schedule(options) if options.schedule else None,
            trace=_tracer(style) if options.trace else None,
            after_turn=sys.stdout.flush,
            may_wait=tuple(options.may_wait),
        )
        try:
            return program.run(_print_line, how)
        except ScheduleMismatchError as error:
            raise misfit(options, error) from None


def _run_in_cms(options: argparse.Namespace) -> Halt | None:
    """Run an MCL program's translation to CMS, and give the reason why it halted, or None if it
    ended well.
    """
    if options.trace or options.schedule or options.unchecked or options.may_wait:
        raise UsageError(
            "`--engine cms` takes none of `--trace`, `--schedule`, `--may-wait` and `--unchecked`"
        )
    with opened(options.file) as program:
        try:
            return program.run_in_cms(_print_line, options.max_steps)
        except UntranslatableError as error:
            raise UsageError(str(error)) from None


def _print_line(line: str) -> None:
    sys.stdout.write(line + "\n")


def _tracer(style: Style) -> Callable[[Event], None]:
    """A callback that writes each step to standard error, in order with the program's own output."""

    def trace(event: Event) -> None:
        sys.stdout.flush()
        sys.stderr.write(trace_line(event, style))

    return trace

"""Check a file and the files that it needs, then run its top-level statements.

Only the program's output goes to standard output. The exit status is 1 if the
program has errors, 3 if it fails while running, and 4 if it reaches a limit."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Callable

from ..machine.compile.bodies import image_of
from ..machine.replay.schedule_file import BadScheduleError, Schedule, parse_schedule
from ..machine.replay.story import tell
from ..machine.runtime import schedulers
from ..machine.runtime.outcomes import Halt, Verdict
from ..machine.runtime.state import Event, Machine
from ..project import disk
from ..source.dialect import Dialect
from . import sharing
from .console import Status, Style, UsageError, add_colour_option, complain
from .report.failure import render_halt, trace_line
from .running import add_machine_options, is_sharing, load_program, positive


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_machine_options(parser)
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
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="fickle")
    if options.engine == "cms":
        return report_ending(_reduce_in_cms(options), Style.of(sys.stderr, options.color))
    style = Style.of(sys.stderr, options.color)
    if is_sharing(options.file):
        return report_ending(_run_sharing(options, style), style)
    image = image_of(load_program(options.file, options.unchecked))
    if image.main is None:
        _warn_of_nothing_to_run(options)
    trace = _tracer(image.dialect, style) if options.trace else None
    machine = Machine(image, _print_line, not options.no_sync, trace)
    if options.schedule:
        halt = schedulers.replay(
            machine, _fitting_schedule(options, lambda saved: tell(image, saved)).turns, options.max_steps
        )
    else:
        halt = schedulers.run(machine, options.seed, options.max_steps, after_turn=sys.stdout.flush)
    return report_ending(halt, style)


def report_ending(halt: Halt | None, style: Style) -> Status:
    sys.stdout.flush()
    if halt is None:
        return Status.OK
    sys.stderr.write(render_halt(halt, style))
    return Status.LIMIT if halt.verdict is Verdict.INCOMPLETE else Status.RUN_FAILED


def _warn_of_nothing_to_run(options: argparse.Namespace) -> None:
    complain(f"`{options.file}` has no top-level statements, so there is nothing to run", "warning")


def _run_sharing(options: argparse.Namespace, style: Style) -> Halt | None:
    program = sharing.load(options.file, options.unchecked)
    if not program.file.main:
        _warn_of_nothing_to_run(options)
    if options.schedule:
        _fitting_schedule(options, lambda saved: sharing.replay(program, saved))
    trace = _tracer(Dialect.SHARING, style) if options.trace else None
    lines, halt, _ = sharing.run(program, options.max_steps, trace)
    for line in lines:
        _print_line(line)
    return halt


def _reduce_in_cms(options: argparse.Namespace) -> Halt | None:
    from ..translate import UntranslatableError
    from ..translate.cms.calculus import reduce
    from ..translate.cms.core import printed
    from ..translate.cms.translation import to_cms

    if options.trace or options.schedule or options.unchecked:
        raise UsageError("`--engine cms` takes none of `--trace`, `--schedule` and `--unchecked`")
    try:
        _print_line(printed(reduce(to_cms(load_program(options.file)), options.max_steps)))
    except UntranslatableError as error:
        raise UsageError(str(error)) from None
    except Halt as halt:
        return halt
    return None


def _print_line(line: str) -> None:
    sys.stdout.write(line + "\n")


def _tracer(dialect: Dialect | None, style: Style) -> Callable[[Event], None]:
    def trace(event: Event) -> None:
        sys.stdout.flush()
        sys.stderr.write(trace_line(event, dialect, style))

    return trace


def _fitting_schedule(options: argparse.Namespace, try_out: Callable[[Schedule], object]) -> Schedule:
    """It is tried in silence first, so that one that does not fit prints nothing."""
    try:
        schedule = parse_schedule(str(disk.read(options.schedule)[0]))
        if schedule.synchronised == options.no_sync:
            raise BadScheduleError(f"it was saved {'without' if options.no_sync else 'with'} `--no-sync`")
        try_out(schedule)
    except BadScheduleError as error:
        raise UsageError(f"cannot replay `{options.schedule}`: {error}") from None
    except schedulers.ScheduleMismatchError as error:
        message = f"the schedule `{options.schedule}` no longer fits the program: {error}. Explore it again."
        raise UsageError(message) from None
    return schedule

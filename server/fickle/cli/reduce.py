"""Show a run as the papers write it: one configuration a step, with the rule's
name and the redex marked.

The exit status is 1 if the program has errors, 3 if it fails while running,
and 4 if it reaches the bound."""

from __future__ import annotations

import argparse

from ..ide.programs import (
    DEFAULT_STEPS,
    ChoiceError,
    HasErrorsError,
    NeedsRequestError,
    ReduceOptions,
    ScheduleMismatchError,
    UntranslatableError,
    Verdict,
)
from ..ide.programs.reductions import NOTATIONS, in_notation
from .console import Status, UsageError, complain, write_document
from .program import add_program_options, misfit, opened, positive, saved_schedule

_NO_UNCHECKED_TRANSLATION = "`--engine cms` takes no `--unchecked`: a program with errors has no translation"


def _threads(text: str) -> tuple[int, ...]:
    """Read the argument of `--threads`, which is thread numbers with commas between them."""
    return tuple(positive(number.strip()) for number in text.split(","))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program_options(parser)
    add = parser.add_argument
    add("--format", choices=NOTATIONS, default="text", help="latex gives a whole document")
    add("--types", action="store_true", help="type each configuration, and mark where that first fails")
    add("--threads", type=_threads, default=(), metavar="1,2,…", help="who takes each of the first steps")
    add("--seed", type=int, metavar="N", help="choose the threads of the other steps at random")
    add("--schedule", metavar="FILE", help="follow a failure that `fickle explore` saved")
    add("--max-steps", type=positive, default=DEFAULT_STEPS, metavar="N", help="the bound (%(default)s)")
    add("--engine", choices=("cms",), help="reduce an MCL program's translation")
    add("--request", metavar="Loader.loadClass(C)", help="in MCL, reduce one request for a class")


def run(options: argparse.Namespace) -> Status:
    if options.schedule and (options.threads or options.seed is not None):
        raise UsageError("`--schedule` chooses every thread, so it takes neither `--threads` nor `--seed`")
    with opened(options.file, options.unchecked) as program:
        how = ReduceOptions(
            max_steps=options.max_steps,
            threads=options.threads,
            seed=options.seed,
            schedule=saved_schedule(options) if options.schedule else None,
            synchronised=not options.no_sync,
            engine=options.engine,
            request=options.request,
            types=options.types,
        )
        try:
            reduction = program.reduce(how)
        except ChoiceError as error:
            if error.so_far:
                write_document(in_notation(error.so_far, options.format))
            raise UsageError(str(error)) from None
        except HasErrorsError:
            if options.engine == "cms" and options.unchecked:
                raise UsageError(_NO_UNCHECKED_TRANSLATION) from None
            raise
        except UntranslatableError as error:
            raise UsageError(str(error)) from None
        except NeedsRequestError as error:
            raise UsageError(f"{error}, with `--request`") from None
        except ScheduleMismatchError as error:
            raise misfit(options, error) from None
        if not (program.has_main or options.request):
            complain(program.without_main(options.file, "there is nothing to reduce"), "warning")
            return Status.OK
        write_document(in_notation(reduction, options.format))
    if reduction.ending.verdict is not Verdict.INCOMPLETE:
        return Status.OK if reduction.ending.verdict is Verdict.OK else Status.RUN_FAILED
    if len(reduction.steps) == options.max_steps:
        complain(f"{reduction.ending.message}; `--max-steps` allows more", "warning")
    return Status.LIMIT

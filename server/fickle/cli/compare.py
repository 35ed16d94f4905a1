"""Show a program beside its translations, step by step. An .mcl program stands
beside the steps of CMS that simulate it. A .sharing program runs in all three
cores, whose results must agree.

The exit status is 1 if the program has errors or no translation into some core,
3 if it fails while running, and 4 if it reaches a bound."""

from __future__ import annotations

import argparse

from ..ide.programs import DEFAULT_STEPS, HasErrorsError, RefusedError, UntranslatableError, Verdict
from ..ide.programs.comparisons import compare, compare_sums, in_notation
from ..ide.programs.reductions import NOTATIONS
from ..project.analysis import Analysis
from .console import Status, UsageError, complain, write_document
from .paths import source_file
from .program import positive
from .report.refusal import refuse

_STATUSES = {Verdict.OK: Status.OK, Verdict.INCOMPLETE: Status.LIMIT}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="an .mcl or .sharing file with top-level statements")
    add("--sums", action="store_true", help="in place of FILE, reduce two CMS configurations that have a sum")
    add("--format", choices=NOTATIONS, default="text", help="latex gives a whole document")
    add("--max-steps", type=positive, default=DEFAULT_STEPS, metavar="N", help="the bound (%(default)s)")


def run(options: argparse.Namespace) -> Status:
    if options.sums == (options.file is not None):
        raise UsageError("give either an `.mcl` or `.sharing` file, or `--sums`")
    try:
        if options.sums:
            comparison = compare_sums()
        else:
            analysis = Analysis()
            comparison = compare(
                analysis, source_file(analysis, options.file), options.file, options.max_steps
            )
    except HasErrorsError as refusal:
        refuse(refusal.errors, False)
    except RefusedError as refusal:
        raise UsageError(str(refusal)) from None
    except UntranslatableError as error:
        complain(str(error))
        return Status.LIMIT if error.is_limit else Status.USAGE
    write_document(in_notation(comparison, options.format))
    if comparison.agrees is False:
        return Status.INTERNAL
    return _STATUSES.get(comparison.ending.verdict, Status.RUN_FAILED)

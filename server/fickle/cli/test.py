"""Check that programs do what their marks say, or mark a class's work.

A test is a file that is named like `lamp_test.fickle`, or has marks like these:

  //~ type-mismatch    an error with this code starts on this line
  //~ prints on        the next line of the output is `on`
  //~ run ok           a run ends so
  //~ explore deadlock the search of all schedules gives this verdict

The exit status is 0 if all pass, 1 if one fails, and 2 if there is no test."""

from __future__ import annotations

import argparse
import os
import sys
from collections import Counter
from collections.abc import Sequence

from ..ide.programs import RefusedError
from ..ide.testing import with_recorded_marks
from ..project.analysis import Analysis
from ..source.wording import count, quoted
from .console import Status, Style, UsageError, add_colour_option, complain, write_document
from .paths import find_files, source_file
from .program import positive
from .report.refusal import refuse
from .report.results import CaseResult, results_as_json
from .report.results_table import table_as_csv, table_as_text
from .report.results_text import results_as_text
from .suite import Job, Suite, tests_in
from .workers import Bounds, in_parallel

_SECONDS_WHEN_MARKING = 120
_BYTES_WHEN_MARKING = 4 << 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "a file or folder (default: the current folder); with --with, a submitted folder"
    parser.add_argument("paths", nargs="*", metavar="PATH", help=about)
    parser.add_argument("-k", default="", metavar="TEXT", help="only the tests that have TEXT in their paths")
    parser.add_argument("--case", metavar="NAME", help='only the cases of this name, such as "explore ok"')
    parser.add_argument(
        "--with", dest="teachers", metavar="TESTS", help="test each PATH as if the files of TESTS lay in it"
    )
    parser.add_argument(
        "--format", choices=("text", "junit", "json", "csv"), default="text", help="csv is for --with"
    )
    parser.add_argument(
        "--timeout",
        type=positive,
        metavar="SECONDS",
        help=f"stop a test that takes longer (default: {_SECONDS_WHEN_MARKING} with --with, or else never)",
    )
    parser.add_argument(
        "--record", action="store_true", help="print one file with marks that say what it does at present"
    )
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    if options.record:
        return _record(options)
    _check_usage(options)
    teachers = options.teachers
    sources = options.paths or ["."] if teachers is None else [teachers]
    readable = [given for given in sources if _can_read(given)]
    tests = tests_in(readable, options.k)
    style = Style.of(sys.stdout, options.color) if options.format == "text" else Style()
    suite = Suite(teachers, options.case, style)
    results = _carry_out(suite, suite.jobs(tests, options.paths), options)
    if readable and not results:
        complain(_why_no_test(options, readable, bool(tests)))
    if results or options.format != "text":
        _write(results, options, style)
    absent = [given for given in options.paths if teachers is not None and not os.path.exists(given)]
    for given in absent:
        complain(f"cannot read `{given}`: there is no such folder")
    if not results or absent or readable != sources:
        return Status.USAGE
    return Status.OK if all(result.passed for result in results) else Status.ERRORS


def _check_usage(options: argparse.Namespace) -> None:
    """Raise `UsageError` if the options do not go together."""
    if options.teachers is None:
        if options.format == "csv":
            raise UsageError("`--format csv` is the table of submissions by tests, so it needs `--with`")
    elif not os.path.isdir(options.teachers):
        raise UsageError(f"`--with` takes the folder of the tests, and `{options.teachers}` is no folder")
    elif not options.paths:
        raise UsageError("name the submitted folders too, as in `fickle test --with tests submissions/*`")


def _can_read(given: str) -> bool:
    """Whether an argument names a source file or a folder. What cannot be read is reported."""
    _, is_complete = find_files(Analysis(), [given])
    return is_complete


def _why_no_test(options: argparse.Namespace, paths: Sequence[str], has_tests: bool) -> str:
    where = quoted(paths, "or")
    if has_tests:
        return f"no test in {where} has the case `{options.case}`"
    if options.k:
        return f"no test in {where} has `{options.k}` in its path"
    return (
        f"there is no test in {where}. A test is a file with a mark such as `//~ run ok`, "
        "or with a name such as `lamp_test.fickle`"
    )


def _carry_out(suite: Suite, jobs: Sequence[Job], options: argparse.Namespace) -> list[CaseResult]:
    """Do the jobs on all cores, and give their results in the jobs' order.

    Progress goes to standard error. A terminal gets one line that changes, and a log gets a line for each
    submission.
    """
    is_marking, is_terminal = options.teachers is not None, sys.stderr.isatty()
    bounds = Bounds(_SECONDS_WHEN_MARKING, _BYTES_WHEN_MARKING) if is_marking else Bounds()
    bounds = bounds._replace(seconds=options.timeout or bounds.seconds)
    done: dict[Job, list[CaseResult]] = {}
    left = Counter(job.submission for job in jobs)

    def show_on_terminal(line: str) -> None:
        if is_terminal:
            print(f"\r{line:<40}\r", end="", file=sys.stderr, flush=True)

    try:
        show_on_terminal(f"testing: 0 of {len(jobs):,} done")
        for job, results in in_parallel(suite.carry_out, suite.failed, jobs, bounds):
            done[job] = results
            left[job.submission] -= 1
            show_on_terminal(f"testing: {len(done):,} of {len(jobs):,} done")
            if is_marking and not is_terminal and not left[job.submission]:
                marked = list(left.values()).count(0)
                print(f"marked {marked} of {count(len(left), 'submission')}", file=sys.stderr, flush=True)
    finally:
        show_on_terminal("")
    return [result for job in jobs for result in done[job]]


def _write(results: Sequence[CaseResult], options: argparse.Namespace, style: Style) -> None:
    if options.format == "json":
        write_document(results_as_json(results))
    elif options.format == "junit":
        from .report.junit import results_as_junit

        write_document(results_as_junit(results))
    elif options.format == "csv":
        write_document(table_as_csv(results, options.teachers))
    elif options.teachers is None:
        sys.stdout.write(results_as_text(results, style))
    else:
        sys.stdout.write(table_as_text(results, options.teachers, style))


def _record(options: argparse.Namespace) -> Status:
    """Print the one file that is named, with marks that say what it does."""
    others = options.teachers or options.k or options.case or options.timeout or options.format != "text"
    if others or len(options.paths) != 1:
        raise UsageError("`--record` takes one file, and no other option")
    analysis = Analysis()
    try:
        write_document(str(with_recorded_marks(analysis, source_file(analysis, options.paths[0]))))
    except RefusedError as refusal:
        if refusal.errors:
            refuse(refusal.errors)
        complain(str(refusal))
        return Status.LIMIT if refusal.is_limit else Status.USAGE
    return Status.OK

"""Report the errors in files and folders, reading what else they need.

The exit status is 0 if there are none, 1 if there are, and 2 if a path cannot
be read."""

from __future__ import annotations

import argparse
import sys

from ..source.limits import without_collector
from .console import Status, Style, add_colour_option, add_paths_argument, complain, write_document


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_paths_argument(parser)
    parser.add_argument(
        "--format",
        choices=("text", "json", "sarif", "github"),
        default="text",
        help="text (the default) quotes the source; github annotates a workflow run",
    )
    parser.add_argument("--deny-warnings", action="store_true", help="exit with 1 on warnings too")
    add_colour_option(parser)


@without_collector()
def run(options: argparse.Namespace) -> Status:
    from ..project.analysis import Analysis, is_manifest
    from ..project.screening import without_clean_files
    from ..project.targets import diagnose
    from ..source.codes import Code, Severity
    from ..source.wording import quoted
    from .paths import find_files
    from .report import report

    analysis, paths = Analysis(), options.paths or ["."]
    files, is_complete = find_files(analysis, paths)
    found = diagnose(analysis, files, without_clean_files(analysis, files))
    sources = sum(not is_manifest(path) for path in files)
    if is_complete and not files:
        complain(f"there are no source files in {quoted(paths, 'or')}", "warning")
    if files or options.format != "text":
        write = sys.stdout.write if options.format == "text" else write_document
        write(report(found, options.format, sources, Style.of(sys.stdout, options.color)))
    if not is_complete or any(diagnostic.code is Code.UNREADABLE_FILE for diagnostic in found):
        return Status.USAGE
    denied = (Severity.ERROR, Severity.WARNING) if options.deny_warnings else (Severity.ERROR,)
    return Status.ERRORS if any(diagnostic.severity in denied for diagnostic in found) else Status.OK

"""Check a file and the files that it needs, then translate the program.

The exit status is 1 if the program has errors, 2 if the target cannot take such
a program, and 4 if some part of it is too large for the target."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from ..ide.programs import TARGETS, WAKEUPS, UntranslatableError
from ..project.targets import shown_path
from .console import Status, UsageError, complain, visible, write_document
from .java_folder import write_sources
from .program import opened


def _to_java(options: argparse.Namespace) -> None:
    """Translate the program to Java, and write the sources into the folder that `-o` names."""
    if not options.output:
        raise UsageError("`--to java` writes several files: name a folder for them with `-o DIR`")
    if os.path.lexists(options.output) and not os.path.isdir(options.output):
        raise UsageError(f"`{options.output}` is not a folder")
    with opened(options.file) as program:
        sources = program.translate("java", options.wakeup, options.package)
    write_sources(Path(options.output), sources)
    if not program.has_main:
        complain(program.without_main(options.file, "`FickleMain` does nothing"), "warning")


def _to_text(options: argparse.Namespace) -> None:
    """Translate the program to a target that is a single text, and write that to standard output."""
    for option in ("output", "package", "wakeup"):
        if getattr(options, option):
            raise UsageError(f"`--to {options.to}` does not take `--{option}`")
    with opened(options.file) as program:
        [text] = program.translate(options.to).values()
    if options.to == "cms":
        print("\n".join(map(visible, text.split("\n"))))
    else:
        write_document(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file whose top-level statements are the program")
    summaries = "; ".join(f"{name}: {summary}" for name, summary in TARGETS.items())
    parser.add_argument("--to", required=True, choices=TARGETS, help=summaries)
    parser.add_argument("-o", "--output", metavar="DIR", help="the folder for Java sources")
    parser.add_argument("--package", metavar="NAME", help="the package of the Java classes (default: none)")
    parser.add_argument(
        "--wakeup",
        choices=WAKEUPS,
        help="how StateJ's waiting threads are woken in Java: all at each transition (notify, the default), "
        "or the first in line at each release of the lock (fifo)",
    )


def run(options: argparse.Namespace) -> Status:
    try:
        (_to_java if options.to == "java" else _to_text)(options)
    except UntranslatableError as error:
        span = error.span
        place = f"{shown_path(span.source.path)}:{span.line_number}: " if span else ""
        complain(f"{place}{error}")
        return Status.LIMIT if error.is_limit else Status.USAGE
    return Status.OK

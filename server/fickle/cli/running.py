"""What the commands that take one program share."""

from __future__ import annotations

import argparse
import os
import sys
from typing import NoReturn

from ..project.analysis import Analysis, is_manifest
from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.wording import count
from .console import Status, Style, UsageError, complain
from .paths import find_files
from .report.text import render


def positive(text: str) -> int:
    number = int(text) if text.replace("_", "").isdecimal() else 0
    if number < 1:
        raise argparse.ArgumentTypeError(f"`{text}` is not a positive whole number")
    return number


def add_machine_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file whose top-level statements are the program")
    parser.add_argument("--no-sync", action="store_true", help="switch off γ, so that no Fickle call waits")
    parser.add_argument("--unchecked", action="store_true", help="go ahead despite type errors")
    parser.add_argument(
        "--may-wait",
        action="append",
        default=[],
        metavar="Class.method",
        help="a thread that waits for this method is an idle server, and no failure (repeatable)",
    )


def one_file(analysis: Analysis, given: str) -> str:
    files, is_complete = find_files(analysis, [given])
    if not is_complete:
        raise SystemExit(Status.USAGE)
    if os.path.isdir(given) or is_manifest(files[0]):
        raise UsageError(f"`{given}` is not a source file: name the one that holds the main program")
    return files[0]


def refuse(errors: list[Diagnostic], unchecked: bool = False) -> NoReturn:
    advice = "; `--unchecked` passes over type errors only" if unchecked else ""
    style = Style.of(sys.stderr)
    sys.stderr.write("".join(f"{render(error, style)}\n" for error in errors))
    complain(f"the program has {count(len(errors), 'error')}{advice}")
    is_unreadable = any(error.code is Code.UNREADABLE_FILE for error in errors)
    raise SystemExit(Status.USAGE if is_unreadable else Status.ERRORS)

"""Format files and folders in place. Only white space changes, and a file with
syntax errors is left as it is.

The exit status is 1 if a file has syntax errors or --check would change one,
and 2 if a path cannot be read or written."""

from __future__ import annotations

import argparse
import gc
import sys

from ..ide.documents import formatted
from ..ide.records import RefusedError
from ..project import disk
from ..project.analysis import Analysis
from ..project.rewrite import rewrite
from ..project.targets import shown_path
from ..source.dialect import Dialect, dialect_of
from ..source.limits import count_links, make_room_for
from ..source.wording import quoted
from .console import Status, Style, add_paths_argument, complain
from .paths import find_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_paths_argument(parser)
    parser.add_argument("--check", action="store_true", help="list the files that would change; write none")


def run(options: argparse.Namespace) -> Status:
    # Syntax trees are many and hold few cycles, so collections are made rare.
    gc.set_threshold(200_000, 50, 50)
    paths = options.paths or ["."]
    files, is_complete = find_files(Analysis(), paths)
    statuses = [_format(path, dialect, options.check) for path in files if (dialect := dialect_of(path))]
    if is_complete and not statuses:
        complain(f"there are no source files in {quoted(paths, 'or')}", "warning")
    return max(statuses, default=Status.OK) if is_complete else Status.USAGE


def _format(path: str, dialect: Dialect, only_check: bool) -> Status:
    """Format one file, or with `only_check` just say whether it would change. Gives that file's
    exit status.
    """
    name = shown_path(path)
    try:
        stamp = disk.stamp(path)
        text, encoding = disk.read(path)
        make_room_for(count_links(text.data))
        tidy = formatted(path, text, dialect)
        if tidy is not None and not only_check:
            if disk.stamp(path) != stamp:
                raise OSError("it changed on disk meanwhile")
            rewrite(path, encoding.encode(tidy))
    except OSError as error:
        complain(f"cannot format `{name}`: {error.strerror or error}")
        return Status.USAGE
    except RefusedError as error:
        advice = f". `fickle check {name}` shows where." if error.errors else ""
        complain(f"`{name}` is left as it is: {error}{advice}")
        return Status.ERRORS
    if tidy is None:
        return Status.OK
    print(Style.of(sys.stdout).visible(f"{'would format' if only_check else 'formatted'} {name}"))
    return Status.ERRORS if only_check else Status.OK

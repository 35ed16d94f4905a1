"""Turns the FILE and PATH arguments of a command into the files that they mean."""

from __future__ import annotations

import os
from collections.abc import Sequence

from ..project import disk
from ..project.analysis import Analysis, is_manifest
from ..project.targets import NotASourceError, files_at, shown_path, unreadable_folders
from ..source.wording import closest, did_you_mean
from .console import Status, UsageError, complain
from .wildcards import has_wildcard


def find_files(analysis: Analysis, paths: Sequence[str]) -> tuple[list[str], bool]:
    """The sources and manifests that the paths mean, and whether all could be read.

    Each path that could not be read is reported on standard error.
    """
    files: list[str] = []
    problems: list[str] = []
    for given in paths:
        try:
            files += files_at(analysis, given)
        except NotASourceError as error:
            problems.append(str(error))
        except OSError as error:
            is_pattern = has_wildcard(given) and not os.path.lexists(given)
            reason = "no file or folder matches" if is_pattern else error.strerror
            problems.append(f"cannot read `{given}`: {reason}{_suggestion(given)}")
        else:
            closed = unreadable_folders(analysis, given)
            problems += [f"cannot read `{shown_path(folder)}`: Permission denied" for folder in closed]
    for problem in problems:
        complain(problem)
    return list(dict.fromkeys(files)), not problems


def source_file(analysis: Analysis, given: str) -> str:
    """The absolute path of the source file that an argument names. Anything else ends the command."""
    files, is_complete = find_files(analysis, [given])
    if not is_complete:
        raise SystemExit(Status.USAGE)
    if os.path.isdir(given) or is_manifest(files[0]):
        raise UsageError(f"`{given}` is not a source file: name the one that holds the main program")
    return files[0]


def _suggestion(given: str) -> str:
    """A "Did you mean" to append to the error about a missing file. It is empty if no name
    nearby is alike.
    """
    folder, name = os.path.split(given)
    names = [os.path.basename(path) for path in disk.sources_in(folder or ".")]
    meant = next((other for other in names if os.path.splitext(other)[0] == name), closest(name, names))
    return f". {did_you_mean(given, os.path.join(folder, meant))}" if meant else ""

"""Lays a teacher's tests over a student's folder, in memory.

The analysis of a submission is *isolated*: it sees only the texts that it is handed here, and never the disk.
So no manifest in or above the student's folder counts, and nothing leads out of it.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from ...project import disk, spelling
from ...project.analysis import Analysis, is_manifest
from ...project.files import Files
from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.text import Text
from ...syntax.marks import without_marks
from ..records import RefusedError

_MOST_FILES = 1_000
_MOST_MEBIBYTES = 4


class Submission(NamedTuple):
    """A student's folder, with the teacher's files in it."""

    analysis: Analysis
    placed: dict[str, str]
    """For the path of each of the teacher's files, the path that it has in the submission."""
    notes: list[str]
    """A sentence for each of the student's files and folders that is left out, which says why."""

    def notes_on(self, errors: Sequence[Diagnostic]) -> list[str]:
        """Give `notes` and, if these errors miss a class, a sentence for each file that may have lost it."""
        if not any(error.code is Code.UNKNOWN_CLASS for error in errors):
            return self.notes
        files = [self.analysis.parsed(path) for path in self.analysis.files.buffers]
        firsts = [found for file in files if file for found in file.syntax_errors()[:1]]
        return [*self.notes, *[f"`{found.span.file_and_line}` has a syntax error." for found in firsts]]

    def displaced_classes(self) -> list[Diagnostic]:
        """List the errors that say that a class of the student's has taken the name of a teacher's class.

        In a project the first class of a name counts, so the student's would do the testing.
        """
        teachers = set(self.placed.values())
        return [
            found
            for path in self.placed.values()
            if self.analysis.manifest_path(path)
            for found in self.analysis.diagnostics(path)
            if found.code is Code.DUPLICATE_DECLARATION
            and any(step.at.span.source.path not in teachers for step in found.related)
        ]


def open_submission(tests: str, folder: str) -> Submission:
    """Read a student's folder as if the files of the folder `tests` lay in it.

    This raises `RefusedError` if it is no folder or is too large, and `OSError` if a teacher's file cannot be
    read.
    """
    if not os.path.isdir(folder):
        raise RefusedError("the submission is not a folder")
    tests, folder = spelling.absolute(tests), spelling.absolute(folder)
    placed = {path: os.path.join(folder, os.path.relpath(path, tests)) for path in disk.walk(tests)}
    texts, notes = _students_texts(folder, tests, set(placed.values()))
    texts |= {there: disk.read(path)[0] for path, there in placed.items()}
    analysis = Analysis(Files(is_isolated=True))
    for path, text in texts.items():
        analysis.open(path, text)
    return Submission(analysis, placed, notes)


def _students_texts(folder: str, tests: str, replaced: set[str]) -> tuple[dict[str, Text], list[str]]:
    """Read a student's sources without their marks, and give them by path, with notes on what is left out.

    Manifests, the folder `tests` and the paths in `replaced` are left out without a note. Raise
    `RefusedError` if there are too many files or too much text.
    """
    inside, real_tests = os.path.join(os.path.realpath(folder), ""), os.path.realpath(tests)
    notes = []

    def leave_out(path: str, reason: str) -> None:
        notes.append(f"`{os.path.relpath(path, folder)}` is left out, since {reason}.")

    def is_own(path: str) -> bool:
        real = os.path.realpath(path)
        if not os.path.join(real, "").startswith(inside):
            leave_out(path, "it is a link that leads outside the submission")
            return False
        return real != real_tests

    paths = [path for path in disk.walk(folder, is_own) if not is_manifest(path) and path not in replaced]
    if len(paths) > _MOST_FILES:
        raise RefusedError(f"the submission has more than {_MOST_FILES:,} source files", is_limit=True)
    texts, room = {}, _MOST_MEBIBYTES << 20
    for path in filter(is_own, paths):
        try:
            text, _ = disk.read(path)
        except OSError as error:
            leave_out(path, f"it cannot be read: {error.strerror}")
            continue
        room -= len(text.data)
        if room < 0:
            raise RefusedError(f"the submission has more than {_MOST_MEBIBYTES} MiB of source", is_limit=True)
        texts[path] = without_marks(text)
    if not texts:
        notes.append("The submission has no source file of its own.")
    return texts, notes

"""The public functions that check programs, and their records. Import them from `fickle` itself."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Literal

from .project.analysis import Analysis
from .project.targets import diagnose, files_at, shown_path
from .source import diagnostic as internal
from .source.dialect import Dialect
from .source.place import Span
from .source.text import Text
from .source.wording import quoted

STRING_PATH = "<string>"


@dataclass(frozen=True, slots=True)
class Related:
    """Another place that helps to explain a diagnostic."""

    path: str
    line: int
    column: int
    message: str


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """An error, warning or hint about a place in a program.

    Lines and columns count from 1, columns in code points. The end is just after the marked text.
    """

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    severity: Literal["error", "warning", "hint"]
    code: str
    message: str
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"


def check_string(text: str, *, dialect: str = "fickle") -> list[Diagnostic]:
    """Check a program that stands alone, under the path `<string>`. No file is read.

    `dialect` is a file extension without its dot. An unknown one raises `ValueError`.
    """
    analysis = analysis_of_string(text, dialect, "check_path")
    return [record_of(found) for found in analysis.diagnostics(STRING_PATH)]


def analysis_of_string(text: str, dialect: str, for_files: str) -> Analysis:
    """Make an analysis that has the text as `STRING_PATH`, without any byte order mark.

    Raise `ValueError` for an unknown dialect, and `TypeError` if the text is no string. That error tells the
    user to call the function `for_files` instead.
    """
    if not isinstance(text, str):
        raise TypeError(f"the program must be a str, not {type(text).__name__}; for a file, use {for_files}")
    dialects = {known.value: known for known in Dialect}
    if dialect not in dialects:
        raise ValueError(f"unknown dialect `{dialect}`: use {quoted(dialects, 'or')}")
    analysis = Analysis()
    analysis.open(STRING_PATH, Text.of(text.removeprefix("\ufeff")), dialects[dialect])
    return analysis


def check_path(path: str | os.PathLike[str], *more: str | os.PathLike[str]) -> list[Diagnostic]:
    """Check files and folders as `fickle check` does. Paths in the result are relative to the current folder.

    Raises `OSError` if a path is missing or a given folder cannot be listed, and `ValueError` if a given
    file is neither a source nor a manifest.
    """
    analysis = Analysis()
    files = [file for given in (path, *more) for file in files_at(analysis, os.fsdecode(given))]
    return [record_of(found) for found in diagnose(analysis, files)]


def record_of(found: internal.Diagnostic) -> Diagnostic:
    """The public record for one of the analysis's own diagnostics."""
    span = found.span
    end_line, end_column = span.source.text.position(span.end)
    return Diagnostic(
        *start_of(span),
        end_line=end_line + 1,
        end_column=end_column + 1,
        severity=found.severity.value,
        code=found.code.value,
        message=found.message,
        related=tuple(Related(*start_of(step.at.span), step.message) for step in found.related),
        notes=found.notes,
    )


def start_of(span: Span) -> tuple[str, int, int]:
    """The path, line and column at which a span starts, as users see them. Lines and columns count from 1."""
    line, column = span.source.text.position(span.start)
    return shown_path(span.source.path), line + 1, column + 1

"""Putting a file in the standard layout, for editors and for `fickle fmt`."""

from __future__ import annotations

from ...project.analysis import Analysis
from ...project.files import parse
from ...source.dialect import Dialect
from ...source.place import Span
from ...source.text import Text, decode
from ...syntax.format import FormatError, apply_changes, format_changes
from ..records import Edit, RefusedError


def formatting(analysis: Analysis, path: str) -> list[Edit] | None:
    """Give the edits that format a file, or None if it cannot be formatted, as when it has syntax errors."""
    file = analysis.parsed(path)
    if file is None:
        return None
    try:
        return [Edit(Span(file, start, end), decode(new)) for start, end, new in format_changes(file)]
    except FormatError:
        return None


def formatted(path: str, text: Text, dialect: Dialect) -> str | None:
    """Give a text in the standard layout, or None if it is in that layout already.

    This raises `RefusedError` if it cannot be formatted.
    """
    try:
        changes = format_changes(parse(path, text, dialect))
    except FormatError as error:
        raise RefusedError(str(error), error.diagnostics) from None
    return decode(apply_changes(text.data, changes)) if changes else None

"""Format a file."""

from __future__ import annotations

from ...project.analysis import Analysis
from ...project.files import parse
from ...source.dialect import Dialect
from ...source.place import Span
from ...source.text import Text, decode
from ...syntax.format import FormatError, apply_changes, format_changes
from ..records import Edit, RefusedError


def formatting(analysis: Analysis, path: str) -> list[Edit] | None:
    """None if the file must be left as it is."""
    file = analysis.parsed(path)
    if file is None:
        return None
    try:
        return [Edit(Span(file, start, end), decode(new)) for start, end, new in format_changes(file)]
    except FormatError:
        return None


def formatted(path: str, text: Text, dialect: Dialect) -> str | None:
    try:
        changes = format_changes(parse(path, text, dialect))
    except FormatError as error:
        raise RefusedError(str(error), error.diagnostics) from None
    return decode(apply_changes(text.data, changes)) if changes else None

"""Format a file."""

from __future__ import annotations

from ...project.analysis import Analysis
from ...source.place import Span
from ...source.text import decode
from ...syntax.format import FormatError, format_changes
from ..records import Edit


def formatting(analysis: Analysis, path: str) -> list[Edit] | None:
    """None if the file must be left as it is."""
    file = analysis.parsed(path)
    if file is None:
        return None
    try:
        return [Edit(Span(file, start, end), decode(new)) for start, end, new in format_changes(file)]
    except FormatError:
        return None

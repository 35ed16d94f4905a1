"""The class of `this` at the cursor, for a status bar."""

from __future__ import annotations

from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ..support.class_changes import class_text
from ..support.cursor import cursors
from ..support.this_at import this_at


@deep_recursion()
def this_class(analysis: Analysis, path: str, offset: int) -> str | None:
    """Such as `this: Open`, with a class for each view in which it differs."""
    states = [this_at(cursor) for cursor in cursors(analysis, path, offset)]
    return class_text([state for state in states if state]) if any(states) else None

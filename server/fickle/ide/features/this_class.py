"""The class of `this` at the cursor, for a status bar."""

from __future__ import annotations

from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ..support.cursor import cursors
from ..support.known_classes import class_text, this_at


@deep_recursion()
def this_class(analysis: Analysis, path: str, offset: int) -> str | None:
    """Write the known class of `this` at `offset`, as in `this: Open`, or give None if there is no `this`.

    If the file's views disagree, each class is listed.
    """
    alternatives = [known for cursor in cursors(analysis, path, offset) if (known := this_at(cursor))]
    return class_text(*alternatives) if alternatives else None

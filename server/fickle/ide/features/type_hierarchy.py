"""The type hierarchy: the classes above and below a class.

An editor names the class that it asks about by the place of that class's name.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...check.model.symbols import Class
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ..records import Entry
from ..support.cursor import cursors
from .navigation import class_at
from .outline import class_entry


@deep_recursion()
def prepare_type_hierarchy(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    """Give the entry for the class named at `offset`, or for that of the variable or expression there."""
    return _entries(_classes_at(analysis, path, offset))


@deep_recursion()
def supertypes(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    """Give the entry for the direct superclass of the class at `offset`."""
    return _entries(cls.superclass for cls in _classes_at(analysis, path, offset))


@deep_recursion()
def subtypes(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    """Give the entries for the direct subclasses of the class at `offset`."""
    return _entries(below for cls in _classes_at(analysis, path, offset) for below in cls.subclasses())


def _classes_at(analysis: Analysis, path: str, offset: int) -> list[Class]:
    """Give the class of whatever is at `offset`, once for each view of the file."""
    return [cls for cursor in cursors(analysis, path, offset) if (cls := class_at(cursor))]


def _entries(classes: Iterable[Class | None]) -> list[Entry]:
    """Make one entry for each declaration of these classes. Built-in and nameless ones are left out."""
    decls = dict.fromkeys(cls.decl for cls in classes if cls and cls.decl and cls.name)
    return [class_entry(decl) for decl in decls]

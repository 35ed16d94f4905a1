"""The classes above and below a class. A class is asked about again by the place of its name."""

from __future__ import annotations

from collections.abc import Iterable

from ...check.model.symbols import Class
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ..records import Entry
from ..support.cursor import cursors
from .navigation import class_at
from .outline import class_item


@deep_recursion()
def prepare_type_hierarchy(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    """The class named at `offset`, or that of the variable or expression there."""
    return _items(_classes(analysis, path, offset))


@deep_recursion()
def supertypes(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    return _items(cls.superclass for cls in _classes(analysis, path, offset))


@deep_recursion()
def subtypes(analysis: Analysis, path: str, offset: int) -> list[Entry]:
    return _items(below for cls in _classes(analysis, path, offset) for below in cls.subclasses())


def _classes(analysis: Analysis, path: str, offset: int) -> list[Class]:
    return [cls for cursor in cursors(analysis, path, offset) if (cls := class_at(cursor))]


def _items(classes: Iterable[Class | None]) -> list[Entry]:
    """Built-in classes have no place to show."""
    decls = dict.fromkeys(cls.decl for cls in classes if cls and cls.decl and cls.name)
    return [class_item(decl) for decl in decls]

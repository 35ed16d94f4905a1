"""Finds *twins*, which are classes of one name that different loaders define.

A class's *tag* is its loader. MCL's premise (★) tells twins apart, and so stops type spoofing.
"""

from __future__ import annotations

from .symbols import Class
from .types import ArrayType, Type

Twins = tuple[Class, Class]


def twins(one: Type, other: Type) -> Twins | None:
    """Give the two twin classes if the types are twins, or like arrays of twins. Otherwise give None."""
    while isinstance(one, ArrayType) and isinstance(other, ArrayType):
        one, other = one.element, other.element
    if not (isinstance(one, Class) and isinstance(other, Class)):
        return None
    return (one, other) if one.name == other.name and str(one) != str(other) else None


def twins_above(found: Type, wanted: Type) -> Twins | None:
    """Give the twins that keep `found` from fitting `wanted`, looking at its superclasses too, or None."""
    candidates: list[Type] = [*found.ancestors()] if isinstance(found, Class) else [found]
    return next((pair for candidate in candidates if (pair := twins(candidate, wanted))), None)

"""Types that differ only in their loaders: what MCL's (★) tells apart, to stop type spoofing."""

from __future__ import annotations

from .symbols import Class
from .types import ArrayType, Type

Twins = tuple[Class, Class]


def twins(one: Type, other: Type) -> Twins | None:
    """The two classes, if the types are the same but for their tags."""
    while isinstance(one, ArrayType) and isinstance(other, ArrayType):
        one, other = one.element, other.element
    if (
        isinstance(one, Class)
        and isinstance(other, Class)
        and one.name == other.name
        and str(one) != str(other)
    ):
        return one, other
    return None


def twins_above(found: Type, wanted: Type) -> Twins | None:
    """The two classes, if `found` would fit `wanted` but for the tags."""
    candidates: list[Type] = [*found.ancestors()] if isinstance(found, Class) else [found]
    return next((pair for candidate in candidates if (pair := twins(candidate, wanted))), None)

"""The relations between types: subtyping, least common supertypes, and what an effect does to a class."""

from __future__ import annotations

from .symbols import Class
from .types import CDEC, CLASS, CNAME, ERROR, NEVER, NULL, VOID, ArrayType, Type


def is_reference(of: Type) -> bool:
    """Tell whether a type admits `null`, as classes and arrays do."""
    return of is NULL or isinstance(of, Class | ArrayType)


def is_printable(of: Type) -> bool:
    """Tell whether `print` and the `+` of strings accept values of a type."""
    return of not in (VOID, CNAME, CDEC, CLASS) and not isinstance(of, ArrayType)


def fits(actual: Type, wanted: Type) -> bool:
    """Tell whether a value of type `actual` may be used as a `wanted`.

    A type that stems from a reported mistake fits, so that it causes no further error.
    """
    if actual is wanted or actual is NEVER or actual is ERROR or wanted is ERROR:
        return True
    if isinstance(actual, Class) and isinstance(wanted, Class):
        return actual.is_doubtful or actual.is_subclass_of(wanted)
    return actual is NULL and is_reference(wanted)


def differ(one: Type, other: Type) -> bool:
    """Tell whether two types are different, and neither is the error type."""
    return one is not other and one is not ERROR and other is not ERROR


def common_superclass(left: Class, right: Class) -> Class:
    """Give the nearest class that both classes are, or descend from."""
    while left is not right:
        if left.depth < right.depth:
            left, right = right, left
        assert left.superclass
        left = left.superclass
    return left


def common_supertype(left: Type, right: Type) -> Type:
    """Give the least type that both types fit, or `void` if there is none."""
    if left is right or right is NEVER:
        return left
    if left is NEVER:
        return right
    if left is ERROR or right is ERROR:
        return ERROR
    if isinstance(left, Class) and isinstance(right, Class):
        return ERROR if left.is_doubtful or right.is_doubtful else common_superclass(left, right)
    if left is NULL and is_reference(right):
        return right
    return left if right is NULL and is_reference(left) else VOID


def apply_phi(phi: frozenset[Class], cls: Class) -> Class:
    """Give φ@c, which is all that is known of an object of class c once the roots in φ may have been
    re-classified. That is the root of c if φ holds it, and otherwise c.
    """
    root = cls.root
    return root if root is not None and root in phi else cls

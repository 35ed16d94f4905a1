"""Subtyping, joins, and φ@c."""

from __future__ import annotations

from .symbols import Class
from .types import CDEC, CLASS, CNAME, ERROR, NEVER, NULL, VOID, ArrayType, Type


def is_reference(of: Type) -> bool:
    return of is NULL or isinstance(of, Class | ArrayType)


def is_printable(of: Type) -> bool:
    return of not in (VOID, CNAME, CDEC, CLASS) and not isinstance(of, ArrayType)


def fits(actual: Type, wanted: Type) -> bool:
    if actual is wanted or actual is NEVER or actual is ERROR or wanted is ERROR:
        return True
    if isinstance(actual, Class) and isinstance(wanted, Class):
        return actual.is_doubtful or actual.is_subclass_of(wanted)
    return actual is NULL and is_reference(wanted)


def differ(one: Type, other: Type) -> bool:
    """A type that has been reported differs from none."""
    return one is not other and one is not ERROR and other is not ERROR


def common_superclass(left: Class, right: Class) -> Class:
    while left is not right:
        if left.depth < right.depth:
            left, right = right, left
        assert left.superclass
        left = left.superclass
    return left


def common_supertype(left: Type, right: Type) -> Type:
    """The least one, or `void` if there is none."""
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


def apply(phi: frozenset[Class], cls: Class) -> Class:
    """φ@c: all that is known of an object of class c once the roots in φ may have been re-classified."""
    root = cls.root
    return root if root is not None and root in phi else cls

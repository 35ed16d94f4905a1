"""What the operators compute. Loader programs, the machine and CMS all use these."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

INT_MIN, INT_MAX = -(2**31), 2**31 - 1


def wrap(value: int) -> int:
    """Bring an integer into the 32-bit range, overflowing as Java's `int` does."""
    return (value - INT_MIN) % 2**32 + INT_MIN


def divide(left: int, right: int) -> int:
    """Divide as Java does, rounding towards zero. A zero divisor raises `ZeroDivisionError`."""
    quotient = abs(left) // abs(right)
    return wrap(quotient if (left < 0) == (right < 0) else -quotient)


def remainder(left: int, right: int) -> int:
    """Compute Java's `%`, whose result has the sign of `left`."""
    magnitude = abs(left) % abs(right)
    return -magnitude if left < 0 else magnitude


def show(value: object) -> str:
    """Give the text that `print` writes for a value. An object supplies its own through `str`."""
    if value is None:
        return "null"
    return ("true" if value else "false") if isinstance(value, bool) else str(value)


def add(left: Any, right: Any) -> int | str:
    """Compute `+`, which joins text if either side is a string, and otherwise adds integers."""
    if isinstance(left, str) or isinstance(right, str):
        return show(left) + show(right)
    return wrap(left + right)


BINARY: dict[str, Callable[[Any, Any], int | bool | str]] = {
    "+": add,
    "-": lambda left, right: wrap(left - right),
    "*": lambda left, right: wrap(left * right),
    "/": divide,
    "%": remainder,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
"""The binary operators, except for `&&` and `||`, which may not evaluate their right side."""

UNARY: dict[str, Callable[[Any], int | bool]] = {"!": operator.not_, "-": lambda value: wrap(-value)}

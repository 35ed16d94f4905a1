"""What the operators compute. Loader programs, the machine and CMS all use these."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

INT_MIN, INT_MAX = -(2**31), 2**31 - 1


def wrap(value: int) -> int:
    return (value - INT_MIN) % 2**32 + INT_MIN


def divide(left: int, right: int) -> int:
    """Rounds towards zero, as Java does. Raises `ZeroDivisionError`."""
    quotient = abs(left) // abs(right)
    return wrap(quotient if (left < 0) == (right < 0) else -quotient)


def remainder(left: int, right: int) -> int:
    magnitude = abs(left) % abs(right)
    return -magnitude if left < 0 else magnitude


def show(value: object) -> str:
    """As `print` writes it. An object supplies its own `str`."""
    if value is None:
        return "null"
    return ("true" if value else "false") if isinstance(value, bool) else str(value)


def add(left: Any, right: Any) -> int | str:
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
"""Without `&&` and `||`, which may not evaluate their right side."""

UNARY: dict[str, Callable[[Any], int | bool]] = {"!": operator.not_, "-": lambda value: wrap(-value)}

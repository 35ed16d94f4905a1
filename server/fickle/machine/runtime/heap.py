"""The values of a running program.

A value is an `Instance`, None for `null`, or a Python `int`, `bool` or `str`.
"""

from __future__ import annotations

from typing import Any

from ...check.model.symbols import Field
from ...check.model.types import BOOL, INT, STRING, Type
from ...source.dialect import Dialect
from ...source.wording import shortened
from ...syntax.nodes import Declarator, Literal
from .code import Shape

LOCK = "<locked>"
MESSAGE = "<message>"
"""`LOCK` and `MESSAGE` name the hidden slots for a StateJ object's lock and an exception's message."""


class Instance:
    """An object or an array."""

    __slots__ = ("serial", "shape", "values")

    def __init__(self, shape: Shape, values: list[Any], serial: int) -> None:
        self.shape = shape
        self.values = values
        self.serial = serial
        """Its number in the order of creation, from 1. A search keeps its sharing here: see `snapshot`."""

    def __str__(self) -> str:
        return self.shape.name


def initial_value(of: Type, dialect: Dialect | None) -> Any:
    """Give the value that a field, local or element of this type has until it is assigned.

    A `bool` starts as `true` in Fickle, and as `false` in StateJ.
    """
    if of is BOOL:
        return dialect is not Dialect.STATEJ
    return 0 if of is INT else "" if of is STRING else None


def initial_field_value(field: Field) -> Any:
    """Give the literal that the field is declared with, or else its type's initial value."""
    written = field.declarator.value if isinstance(field.declarator, Declarator) else None
    if isinstance(written, Literal):
        return written.value
    return initial_value(field.type, field.decl.source.dialect)


def describe(value: Any) -> str:
    """Write a value as traces and the debugger show it: `Frog#2`, `"a text"`, `3`, `true` or `null`.

    An object's number gives the order of creation. A long string is cut short.
    """
    if isinstance(value, Instance):
        return f"{value.shape.name}#{value.serial}"
    if isinstance(value, str):
        short = shortened(value, 60)
        escaped = short.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\t", "\\t")
        return f'"{escaped}"'
    return "null" if value is None else str(value).lower()

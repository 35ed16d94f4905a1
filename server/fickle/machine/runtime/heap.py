"""Objects and arrays. A value is one of those, None for `null`, or a Python `int`, `bool` or `str`."""

from __future__ import annotations

from typing import Any

from ...check.model.symbols import Field
from ...check.model.types import BOOL, INT, STRING, Type
from ...source.dialect import Dialect
from ...syntax.nodes import Declarator, Literal
from .code import Shape

LOCK = "<locked>"
MESSAGE = "<message>"


class Instance:
    __slots__ = ("serial", "shape", "values")

    def __init__(self, shape: Shape, values: list[Any], serial: int) -> None:
        self.shape = shape
        self.values = values
        self.serial = serial

    def __str__(self) -> str:
        return self.shape.name


def initial_value(of: Type, dialect: Dialect | None) -> Any:
    if of is BOOL:
        return dialect is not Dialect.STATEJ
    return 0 if of is INT else "" if of is STRING else None


def initial_field_value(field: Field) -> Any:
    written = field.declarator.value if isinstance(field.declarator, Declarator) else None
    return (
        written.value
        if isinstance(written, Literal)
        else initial_value(field.type, field.decl.source.dialect)
    )


def describe(value: Any) -> str:
    """A value in a trace, where objects are told apart by the order of their creation."""
    if isinstance(value, Instance):
        return f"{value.shape.name}#{value.serial}"
    if isinstance(value, str):
        short = value if len(value) <= 60 else value[:59] + "…"
        escaped = short.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\t", "\\t")
        return f'"{escaped}"'
    return "null" if value is None else str(value).lower()

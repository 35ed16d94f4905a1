"""Objects and arrays. A value is one of those, None for `null`, or a Python `int`, `bool` or `str`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..check.model.symbols import Class, Field
from ..check.model.types import BOOL, INT, STRING, Type
from ..source.dialect import Dialect
from ..syntax.nodes import Declarator, Literal
from .code import Code

LOCK = "<locked>"
MESSAGE = "<message>"


class Methods(dict[str, Code | None]):
    """Compiles each method when it is first called."""

    def __init__(self, find: Callable[[str], Code | None]) -> None:
        self._find = find

    def __missing__(self, name: str) -> Code | None:
        code = self[name] = self._find(name)
        return code


class Shape:
    """What an object is at one moment: its class and, in StateJ, its state. Or an array's type."""

    __slots__ = ("cls", "guarded", "has_lock", "initial", "kept", "methods", "name", "slots", "state")

    methods: Methods

    def __init__(self, of: Type, state: str | None = None) -> None:
        self.name = str(of)
        self.cls = of if isinstance(of, Class) else None
        self.state = state
        self.slots: dict[str, int] = {}
        self.initial: list[Any] = []
        self.kept = 0
        """How many of the first slots outlive a `⇓` or transition."""
        self.has_lock = False
        """Then slot 0 tells whether a thread holds it."""
        self.guarded: set[str] = set()
        """The slots that only the holder of the lock can reach."""

    def add(self, name: str, value: Any) -> None:
        self.slots[name] = len(self.initial)
        self.initial.append(value)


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

"""The base classes of the premises that rules establish, and of those that fail."""

from __future__ import annotations

from typing import Any, ClassVar, dataclass_transform

from ...syntax.nodes import Node


@dataclass_transform(eq_default=False)
class Record:
    """Plain data, with the fields that its class annotates.

    There are over a hundred kinds, and as dataclasses their methods would be compiled at every start.
    """

    _fields: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        cls._fields = tuple(dict.fromkeys([*cls._fields, *cls.__annotations__]))

    def __init__(self, *values: Any, **named: Any) -> None:
        vars(self).update(zip(self._fields, values, strict=False), **named)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(str(getattr(self, name)) for name in self._fields)})"


class Premise(Record):
    """What a rule has established."""


class Failure(Record):
    """A premise that does not hold, and where to say so."""

    at: Node

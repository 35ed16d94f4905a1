"""A machine that says how its objects, locks and γ have changed since it was last asked."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..runtime.calls import held_locks
from ..runtime.code import Shape
from ..runtime.heap import LOCK, MESSAGE, Instance, describe
from ..runtime.image import Image
from ..runtime.state import Event, Machine

_MOST_OBJECTS = 100
_MOST_VALUES = 32


class ObjectState(NamedTuple):
    number: int
    cls: str
    state: str | None
    fields: dict[str, str]
    locked_by: int | None


class Changes(NamedTuple):
    objects: list[ObjectState]
    gamma: dict[str, int]


class WatchedMachine(Machine):
    """It follows the first objects, and those whose numbers are `wanted`."""

    def __init__(
        self, image: Image, synchronised: bool, trace: Callable[[Event], None], wanted: set[int]
    ) -> None:
        super().__init__(image, lambda line: None, synchronised, trace)
        self.followed: dict[Instance, object] = {}
        self._wanted = wanted
        self._counts: dict[str, int] = {}

    def allocate(self, shape: Shape, values: list[Any]) -> Instance:
        made = super().allocate(shape, values)
        if made.serial <= _MOST_OBJECTS or made.serial in self._wanted:
            self.followed[made] = None
        return made

    def changes(self) -> Changes:
        holders = {locked: thread.id for thread in self.threads for locked in held_locks(thread)}
        objects = []
        for one, before in self.followed.items():
            now = one.shape, one.values[:_MOST_VALUES], holders.get(one)
            if now != before:
                self.followed[one] = now
                objects.append(ObjectState(one.serial, one.shape.name, one.shape.state, _fields(one), now[2]))
        counts = {str(root): count for root, count in self.gamma.items()}
        gamma = {root: count for root, count in counts.items() if count != self._counts.get(root, 0)}
        self._counts = counts
        return Changes(objects, gamma)


def _fields(one: Instance) -> dict[str, str]:
    values = [describe(value) for value in one.values[:_MOST_VALUES]]
    if one.shape.cls is None:
        return {"length": str(len(one.values))} | {f"[{index}]": value for index, value in enumerate(values)}
    return {
        "message" if name == MESSAGE else name: values[slot]
        for name, slot in one.shape.slots.items()
        if name != LOCK and slot < len(values)
    }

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
    """An object or an array at one moment, as a view of a counterexample draws it."""

    number: int
    cls: str
    state: str | None
    fields: dict[str, str]
    locked_by: int | None


class Changes(NamedTuple):
    """The objects that are new or have changed, and the new values of the counters in γ that have."""

    objects: list[ObjectState]
    gamma: dict[str, int]


class WatchedMachine(Machine):
    """A machine without output that follows its first objects, and those whose numbers are `wanted`."""

    def __init__(
        self, image: Image, synchronised: bool, trace: Callable[[Event], None], wanted: set[int]
    ) -> None:
        super().__init__(image, lambda line: None, synchronised, trace)
        self.followed: dict[Instance, object] = {}
        """Each object that is followed, with how it stood when `changes` last looked."""
        self._wanted = wanted
        self._last_gamma: dict[str, int] = {}

    def allocate(self, shape: Shape, values: list[Any]) -> Instance:
        made = super().allocate(shape, values)
        if made.serial <= _MOST_OBJECTS or made.serial in self._wanted:
            self.followed[made] = None
        return made

    def changes(self) -> Changes:
        """Give what has changed in the followed objects and in γ since the last call."""
        holders = {locked: thread.id for thread in self.threads for locked in held_locks(thread)}
        objects = []
        for one, before in self.followed.items():
            now = one.shape, one.values[:_MOST_VALUES], holders.get(one)
            if now != before:
                self.followed[one] = now
                objects.append(_state_of(one, holders.get(one)))
        counts = {str(root): count for root, count in self.gamma.items()}
        gamma = {root: count for root, count in counts.items() if count != self._last_gamma.get(root, 0)}
        self._last_gamma = counts
        return Changes(objects, gamma)


def _state_of(one: Instance, holder: int | None) -> ObjectState:
    """Describe an object by its first fields, or an array by its length and its first elements.

    `holder` is the number of the thread that holds its lock, if any does.
    """
    shape, values = one.shape, [describe(value) for value in one.values[:_MOST_VALUES]]
    if shape.cls is None:
        fields = {"length": str(len(one.values))} | {f"[{at}]": value for at, value in enumerate(values)}
    else:
        shown = [(name, slot) for name, slot in shape.slots.items() if name != LOCK and slot < len(values)]
        fields = {"message" if name == MESSAGE else name: values[slot] for name, slot in shown}
    return ObjectState(number=one.serial, cls=shape.name, state=shape.state, fields=fields, locked_by=holder)

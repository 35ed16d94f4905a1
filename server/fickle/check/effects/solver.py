"""Least fixed points of effects, computed on demand and kept up to date.

A `Unit` is a computation that reads the effects of other units. Which ones it reads shows only as it
runs, so cycles are found on the way, as in Tarjan's algorithm. Every unit in a cycle starts from the
empty effect and is run again until nothing grows. After a change, whatever read the changed unit,
directly or not, is stale; it too starts from the empty effect, so effects can also shrink.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import Generic, TypeVar

from ..model.effects import NO_EFFECT, Effect


class Status(Enum):
    STALE = auto()
    SOLVING = auto()
    SOLVED = auto()


class Unit:
    __slots__ = ("effect", "index", "inputs", "is_cyclic", "is_queued", "readers", "status")

    def __init__(self) -> None:
        self.effect = NO_EFFECT
        self.status = Status.STALE
        self.inputs: list[Unit] = []
        self.readers: set[Unit] = set()
        self.index = 0
        self.is_cyclic = False
        self.is_queued = False


_U = TypeVar("_U", bound=Unit)


class Solver(Generic[_U]):
    def __init__(self, evaluate: Callable[[_U], Effect]) -> None:
        self._evaluate = evaluate
        self._stack: list[_U] = []
        self._queue: deque[_U] = deque()
        self._low = 0
        """The lowest place on the stack that the unit now being solved has read from."""
        self._current: _U | None = None

    def demand(self, unit: _U) -> Effect:
        """The unit's effect: final, unless the unit that asks is in a cycle with it."""
        if unit.status is Status.STALE:
            self._solve(unit)
        if unit.status is Status.SOLVING:
            self._low = min(self._low, unit.index)
            unit.is_cyclic = True
        reader = self._current
        if reader and reader not in unit.readers:
            unit.readers.add(reader)
            reader.inputs.append(unit)
        return unit.effect

    def invalidate(self, units: Iterable[Unit]) -> list[Unit]:
        """Gives those that were not stale before."""
        pending, stale = list(units), []
        while pending:
            unit = pending.pop()
            if unit.status is not Status.STALE:
                unit.status = Status.STALE
                stale.append(unit)
                pending += unit.readers
        return stale

    def disconnect(self, unit: Unit) -> None:
        for source in unit.inputs:
            source.readers.discard(unit)
        unit.inputs = []

    def _solve(self, unit: _U) -> None:
        index = unit.index = len(self._stack)
        unit.status, unit.effect, unit.is_cyclic = Status.SOLVING, NO_EFFECT, False
        self._stack.append(unit)
        outer_low, outer_queue, reader = self._low, self._queue, self._current
        self._low, self._queue = index, deque()
        outcome = Status.STALE
        try:
            self._step(unit)
            while self._queue and self._low == index:
                self._step(self._queue.popleft())
            outcome = Status.SOLVED if self._low == index else Status.SOLVING
        finally:
            if outcome is Status.SOLVING:
                outer_queue += self._queue
                outer_low = min(outer_low, self._low)
            else:
                for done in self._stack[index:]:
                    done.status, done.is_queued = outcome, False
                del self._stack[index:]
            self._low, self._queue, self._current = outer_low, outer_queue, reader

    def _step(self, unit: _U) -> None:
        self.disconnect(unit)
        self._current, unit.is_queued = unit, False
        effect = self._evaluate(unit)
        if not effect.within(unit.effect):
            unit.effect = unit.effect.union(effect)
            for reader in sorted(unit.readers, key=lambda other: -other.index):
                if reader.status is Status.SOLVING and not reader.is_queued:
                    reader.is_queued = True
                    self._queue.append(self._stack[reader.index])

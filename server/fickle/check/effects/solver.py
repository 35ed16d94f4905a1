"""Finds the least effects of methods that call each other, on demand, and keeps them up to date.

A *unit* is a computation that gives an effect, such as checking one method. While it is *evaluated* it may
*demand* the effects of other units. Those are its *inputs*, and it is their *reader*. Inputs show only as a
unit runs, so cycles are found on the way, as in Tarjan's algorithm for strongly connected components.

A unit that is being solved stands on a stack, and starts from the empty effect. Demanding such a unit closes
a cycle, and gives its effect so far. Whenever an effect grows, its readers on the stack are queued to be
evaluated again. The cycle's lowest unit on the stack works off the queue, and then the whole cycle is solved.
For example, where `Player.kissed` re-classifies its receiver:

    void f(Player p) { g(p) }
    void g(Player p) { f(p); p.kissed() }

- Demanding `f` puts it on the stack and evaluates it. That demands `g`, which goes on top.
- `g` demands `f`, and gets the empty effect. It demands `kissed`, which is in no cycle and is solved at once.
  So `g` grows to ⟨{Player}, {}⟩. It has read from below itself, and therefore stays on the stack.
- `f` grows to the same effect, which queues its reader `g`.
- `g` is evaluated again and does not grow. The queue is empty, so both are solved.

After a change, whatever has read the changed unit, directly or not, is *stale*. It starts from the empty
effect when it is next demanded, so effects can also shrink.

All that is said here of an effect goes for a whole `Summary`, which adds the method's targets and whether it
is creating. It grows by gaining targets, and by ceasing to be creating.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import Generic, TypeVar

from ..model.origins import LEAST_SUMMARY, Summary


class Status(Enum):
    """Whether a unit's effect is out of date, is still growing on the solver's stack, or is final."""

    STALE = auto()
    SOLVING = auto()
    SOLVED = auto()


class Unit:
    """A computation that gives an effect, with the solver's records about it."""

    __slots__ = ("index", "inputs", "is_cyclic", "is_queued", "readers", "status", "summary")

    def __init__(self) -> None:
        self.summary = LEAST_SUMMARY
        self.status = Status.STALE
        self.inputs: list[Unit] = []
        self.readers: set[Unit] = set()
        self.index = 0
        """Its position on the solver's stack, while it is being solved."""
        self.is_cyclic = False
        """Whether it was demanded while it was still on the stack, which means that it is in a cycle."""
        self.is_queued = False


_U = TypeVar("_U", bound=Unit)


class Solver(Generic[_U]):
    """Solves units with a function that evaluates one, and that calls `demand` for each effect it reads."""

    def __init__(self, evaluate: Callable[[_U], Summary]) -> None:
        self._evaluate = evaluate
        self._stack: list[_U] = []
        self._queue: deque[_U] = deque()
        self._lowest_read = 0
        """The lowest position on the stack that the unit being solved has read from, directly or not."""
        self._current: _U | None = None
        """The unit that is being evaluated, and is thus the reader of whatever is demanded."""

    def demand(self, unit: _U) -> None:
        """Bring `unit.summary` up to date, and make the unit that is being evaluated its reader.

        The effect is final, unless the two units are in one cycle.
        """
        if unit.status is Status.STALE:
            self._solve(unit)
        if unit.status is Status.SOLVING:
            self._lowest_read = min(self._lowest_read, unit.index)
            unit.is_cyclic = True
        reader = self._current
        if reader and reader not in unit.readers:
            unit.readers.add(reader)
            reader.inputs.append(unit)

    def invalidate(self, units: Iterable[Unit]) -> list[Unit]:
        """Make these units stale, and all their readers in turn. Give those that were not stale before."""
        pending, stale = list(units), []
        while pending:
            unit = pending.pop()
            if unit.status is not Status.STALE:
                unit.status = Status.STALE
                stale.append(unit)
                pending += unit.readers
        return stale

    def disconnect(self, unit: Unit) -> None:
        """Forget which units this one has read."""
        for source in unit.inputs:
            source.readers.discard(unit)
        unit.inputs = []

    def _solve(self, unit: _U) -> None:
        """Put a stale unit on the stack and evaluate it.

        If it reads nothing lower on the stack, it and the units above it are evaluated until no effect grows,
        and are then solved. Otherwise they are left to the lowest unit of their cycle. An exception leaves
        them stale.
        """
        index = unit.index = len(self._stack)
        unit.status, unit.summary, unit.is_cyclic = Status.SOLVING, LEAST_SUMMARY, False
        self._stack.append(unit)
        outer_lowest, outer_queue, reader = self._lowest_read, self._queue, self._current
        self._lowest_read, self._queue = index, deque()
        outcome = Status.STALE
        try:
            self._evaluate_once(unit)
            while self._queue and self._lowest_read == index:
                self._evaluate_once(self._queue.popleft())
            outcome = Status.SOLVED if self._lowest_read == index else Status.SOLVING
        finally:
            if outcome is Status.SOLVING:
                outer_queue += self._queue
                outer_lowest = min(outer_lowest, self._lowest_read)
            else:
                for done in self._stack[index:]:
                    done.status, done.is_queued = outcome, False
                del self._stack[index:]
            self._lowest_read, self._queue, self._current = outer_lowest, outer_queue, reader

    def _evaluate_once(self, unit: _U) -> None:
        """Evaluate a unit, and if its effect grows, queue its readers that are still being solved."""
        self.disconnect(unit)
        self._current, unit.is_queued = unit, False
        grown = unit.summary.union(self._evaluate(unit))
        if grown is not unit.summary:
            unit.summary = grown
            for reader in sorted(unit.readers, key=lambda other: -other.index):
                if reader.status is Status.SOLVING and not reader.is_queued:
                    reader.is_queued = True
                    self._queue.append(self._stack[reader.index])

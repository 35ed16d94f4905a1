"""Follows one path through a search's states, and turns it into a schedule for the machine.

A state knows a thread only by its seat, which can change with any move. A schedule needs its real number.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..runtime.outcomes import Caught, Halt, Verdict
from ..runtime.schedulers import Turns, add_turn
from .successors import Successors, reordered


class Counterexample(NamedTuple):
    """A failing schedule as the search found it. The fields mean what those of `Schedule` do."""

    verdict: Verdict
    turns: Turns
    caught: tuple[Caught, ...] = ()
    cycle_start: int | None = None


class Walk:
    """One run from the first state, which begins by moving the threads in `seats`, one after another."""

    def __init__(self, successors: Successors, seats: Iterable[int] = ()) -> None:
        self._successors = successors
        self.state = successors.start
        self.threads = [1]
        """The number of the thread in each seat."""
        self.moves: list[tuple[int, int]] = []
        """For each move so far, the number of its thread and how many steps it took."""
        self.halt: Halt | None = None
        self._started = 1
        for seat in seats:
            self.move(self.threads[seat])

    def move(self, thread: int) -> bool:
        """Let the thread with this number make a move, and tell whether it could.

        It cannot if it has to wait, has ended or has not started.
        """
        if thread not in self.threads:
            return False
        for transition in self._successors.of(self.state, [self.threads.index(thread)]):
            _, move, self.state, _ = transition
            self.threads = reordered(self.threads, transition, self._started + 1)
            self._started += move.spawned
            self.moves.append((thread, move.steps))
            self.halt = move.halt
            return True
        return False

    def failure(self) -> Verdict | None:
        """Give the verdict if the run has just crashed or is in a deadlock, and otherwise None."""
        if self.halt:
            return None if self.halt.verdict is Verdict.INCOMPLETE else self.halt.verdict
        if any(self._successors.of(self.state)) or self._successors.has_ended(self.state):
            return None
        return Verdict.DEADLOCK

    def counterexample(
        self, verdict: Verdict, caught: Iterable[Caught] = (), cycle_from: int | None = None
    ) -> Counterexample:
        """Make the schedule of this run, in which adjacent moves of one thread are one turn.

        `caught` names threads by their present seats. `cycle_from` is the index of the move from which the
        run repeats, and a new turn begins there.
        """
        turns: Turns = []
        cycle_start = None
        for index, (thread, steps) in enumerate(self.moves):
            if index == cycle_from:
                cycle_start = len(turns)
                turns.append((thread, 0))
            add_turn(turns, thread, steps)
        named = sorted(one._replace(thread=self.threads[one.thread]) for one in caught)
        return Counterexample(verdict, turns, tuple(named), cycle_start)

"""One run through the search's states, which knows the threads' real numbers and counts their steps."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..runtime.outcomes import Caught, Halt, Verdict
from .successors import Successors, reordered


class Counterexample(NamedTuple):
    verdict: Verdict
    turns: list[tuple[int, int]]
    caught: tuple[Caught, ...] = ()
    cycle_start: int | None = None


class Walk:
    def __init__(self, successors: Successors, slots: Iterable[int] = ()) -> None:
        self._successors = successors
        self.state = successors.start
        self.threads = [1]
        """The number of the thread in each slot."""
        self.moves: list[tuple[int, int]] = []
        """Each one's thread and steps."""
        self.halt: Halt | None = None
        self._started = 1
        for slot in slots:
            self.move(self.threads[slot])

    def move(self, thread: int) -> bool:
        """False if it waits or is not running."""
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
        if self.halt:
            return None if self.halt.verdict is Verdict.INCOMPLETE else self.halt.verdict
        if any(self._successors.of(self.state)) or self._successors.has_ended(self.state):
            return None
        return Verdict.DEADLOCK

    def counterexample(
        self, verdict: Verdict, caught: Iterable[Caught] = (), cycle_from: int | None = None
    ) -> Counterexample:
        """`caught` names threads by their slots, and `cycle_from` counts moves."""
        turns: list[tuple[int, int]] = []
        cycle_start = None
        for index, (thread, steps) in enumerate(self.moves):
            if index == cycle_from:
                cycle_start = len(turns)
            elif turns and turns[-1][0] == thread:
                steps += turns.pop()[1]
            turns.append((thread, steps))
        named = sorted(one._replace(thread=self.threads[one.thread]) for one in caught)
        return Counterexample(verdict, turns, tuple(named), cycle_start)

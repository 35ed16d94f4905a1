"""Tries every schedule, breadth first, so that a failure comes with a short one."""

from __future__ import annotations

import gc
from array import array
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from ...source.limits import deep_recursion
from ..runtime.image import Image
from ..runtime.outcomes import Halt, Verdict
from ..runtime.schedulers import Turns
from ..runtime.state import Machine
from .merging import advance
from .outputs import Graph, Lines, TooManyOutputsError
from .snapshot import Snapshot
from .successors import Successors

DEFAULT_MAX_STATES = 1_000_000
_STEPS_A_STATE = 30
_MOST_CELLS = 200_000_000
"""Of all snapshots together: about 1.6 GB."""
_REPORT_EVERY = 2_000


@dataclass(slots=True)
class Exploration:
    verdict: Verdict
    states: int
    outputs: list[Lines] = field(default_factory=list)
    turns: Turns | None = None
    """With a failure, a schedule that ends in it."""
    limit: str = ""
    """With `incomplete`, which limit was reached."""
    is_limit_fixed: bool = False
    """Allowing more states would not get past it."""


@deep_recursion()
def explore(
    image: Image,
    synchronised: bool = True,
    max_states: int = DEFAULT_MAX_STATES,
    merges: bool = True,
    progress: Callable[[int, int], None] | None = None,
) -> Exploration:
    """`progress` is told how many states have been found, and how many of those still wait."""
    # The collector would walk every snapshot again and again, so it runs only at each report.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return _Search(image, synchronised, merges).run(max_states, progress)
    finally:
        if was_collecting:
            gc.enable()


class _Search:
    def __init__(self, image: Image, synchronised: bool, merges: bool) -> None:
        self._merges = merges
        self._successors = Successors(image, synchronised, merges)
        self._machine = self._successors.machine
        self._states = [self._successors.start]
        self._numbers: dict[Snapshot, int] = {self._states[0]: 0}
        self._parents, self._movers = array("i", [0]), array("i", [0])
        """For each state, the one from which it was first reached, and by which thread, oldest first."""
        self._graph = Graph()
        self._cells = 0
        self._limit = ""

    def run(self, max_states: int, progress: Callable[[int, int], None] | None) -> Exploration:
        states = self._states
        max_steps = max(max_states, DEFAULT_MAX_STATES // 10) * _STEPS_A_STATE
        for number, state in enumerate(states):
            failure = self._expand(number, state)
            if failure:
                return failure
            if len(states) > max_states:
                many = "is more than 1 state" if max_states == 1 else f"are more than {max_states:,} states"
                return Exploration(Verdict.INCOMPLETE, max_states, limit=f"there {many}")
            if self._cells + self._successors.snapshots.size > _MOST_CELLS:
                self._limit = "the search fills the memory"
                break
            if self._machine.steps > max_steps:
                limit = f"the search takes more than {max_steps:,} steps"
                return Exploration(Verdict.INCOMPLETE, len(states), limit=limit)
            if number % _REPORT_EVERY == _REPORT_EVERY - 1:
                gc.collect(0)
                if progress:
                    progress(len(states), len(states) - number - 1)
        try:
            if not self._limit:
                return Exploration(Verdict.OK, len(states), self._graph.outputs())
        except TooManyOutputsError as error:
            self._limit = f"no schedule fails, but {error}"
        return Exploration(Verdict.INCOMPLETE, len(states), limit=self._limit, is_limit_fixed=True)

    def _expand(self, number: int, state: Snapshot) -> Exploration | None:
        held, can_move = tuple([part.held for part in state[:-1]]), False
        for mover in range(len(held)):
            try:
                found = self._successors.after(state, mover, held)
            except Halt as halt:
                if halt.verdict is not Verdict.INCOMPLETE:
                    return Exploration(halt.verdict, len(self._states), turns=self._schedule(number, [mover]))
                self._limit, can_move = halt.message, True
                continue
            if found:
                self._graph.add_edge(self._number(found[0], number, mover), found[1])
                can_move = True
        self._graph.close_state()
        if not held:
            self._graph.ends.add(number)
        elif not can_move:
            return Exploration(Verdict.DEADLOCK, len(self._states), turns=self._schedule(number, []))
        return None

    def _number(self, state: Snapshot, parent: int, mover: int) -> int:
        number = self._numbers.setdefault(state, len(self._states))
        if number == len(self._states):
            self._states.append(state)
            self._parents.append(parent)
            self._movers.append(mover)
            self._cells += len(state)
        return number

    def _schedule(self, number: int, movers: list[int]) -> Turns:
        """Run the way to a state again, to learn the threads' real numbers and count their steps."""
        while number:
            movers.append(self._movers[number])
            number = self._parents[number]
        machine = Machine(self._machine.image, lambda line: None, self._machine.synchronised)
        turns: Turns = []
        for mover in reversed(movers):
            thread, start = machine.threads[mover], machine.steps
            with suppress(Halt):
                advance(machine, thread, self._merges)
            earlier = turns.pop()[1] if turns and turns[-1][0] == thread.id else 0
            turns.append((thread.id, earlier + machine.steps - start))
        return turns

"""Tries every schedule, breadth first, so that a failure comes with a short one.

States are numbered as they are found, and expanded in that order. A thread's *seat* is its index in a state.
"""

from __future__ import annotations

import gc
from itertools import chain
from typing import Any

from ...source.limits import deep_recursion
from ..runtime.allowance import AllowanceError
from ..runtime.image import Image
from ..runtime.outcomes import Verdict
from ..runtime.snapshot import Snapshot
from .graph import Graph
from .independence import Independence, Postponements
from .merging import Merging, NotFrozenError
from .options import DEFAULT_MAX_STATES, Options
from .probing import probe
from .successors import Successors, Transition
from .verdicts import Exploration, Verdicts

_STEPS_PER_STATE = 30
_MOST_CELLS = 200_000_000
"""The greatest size of all snapshots together, which takes about 1.6 GB."""
_STATES_PER_REPORT = 2_000
_STEPS_PER_REPORT = 200_000
_FIRST_PROBE = 4_000
"""The number of states at which random runs are first tried.

A smaller search is over at once, and finds the shortest schedule.
"""
_FIRST_GROUP = 1_000
"""The number of states from which only a closed group of threads may move. That makes schedules longer."""
_LEVELS_PER_FULL = 64
"""Every thread moves at one depth in so many, so that threads with endless new states put no other off."""


@deep_recursion()
def explore(image: Image, **settings: Any) -> Exploration:
    """Search all schedules of a program. The settings are the fields of `Options`.

    The search starts again whenever a field that it took to be frozen turns out to be written.
    """
    options = Options(**settings)
    merging = Merging(options.starvation) if options.takes_short_cuts else None
    # The collector would walk every snapshot again and again, so it runs only at each report.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        while True:
            try:
                return _Search(Successors(image, options, merging), options).run()
            except NotFrozenError:
                assert merging
                merging.start_again()
    finally:
        if was_collecting:
            gc.enable()


class _Search:
    """One attempt at a search, which `NotFrozenError` may cut short."""

    def __init__(self, successors: Successors, options: Options) -> None:
        self._options = options
        self._successors = successors
        self._states = [successors.start]
        self._numbers: dict[Snapshot, int] = {successors.start: 0}
        self._graph = Graph()
        self._verdicts = Verdicts(successors, options, self._graph, self._states)
        self._independence = Independence(successors.snapshots, successors.has_gamma)
        self._postponements = Postponements()
        self._cells = 0

    def run(self) -> Exploration:
        """Build the graph of states, and give what it shows."""
        try:
            self._search()
            return self._verdicts.conclude()
        except AllowanceError as error:
            return Exploration(Verdict.INCOMPLETE, len(self._states), limit=str(error), is_limit_fixed=True)

    def _search(self) -> None:
        """Expand states in order, until none is left, the search is decided or a limit is reached.

        Now and then this reports progress, and tries some random runs.
        """
        states, options, verdicts = self._states, self._options, self._verdicts
        machine, snapshots, most = self._successors.machine, self._successors.snapshots, options.max_states
        max_steps = max(most, DEFAULT_MAX_STATES // 10) * _STEPS_PER_STATE
        next_report, next_probe = _STEPS_PER_REPORT, _FIRST_PROBE
        depth, next_level = 0, 1
        for number, state in enumerate(states):
            if number == next_level:
                depth, next_level = depth + 1, len(states)
            may_group = options.reorders and number >= _FIRST_GROUP and depth % _LEVELS_PER_FULL > 0
            self._expand(number, state, may_group)
            if verdicts.is_decided():
                return
            if len(states) > most:
                many = "is more than 1 state" if most == 1 else f"are more than {most:,} states"
                verdicts.note_limit(f"there {many}", is_fixed=False)
                return
            if self._cells + snapshots.size > _MOST_CELLS:
                verdicts.note_limit("the search fills the memory", is_fixed=True)
                return
            if machine.steps > max_steps:
                verdicts.note_limit(f"the search takes more than {max_steps:,} steps", is_fixed=False)
                return
            if number % _STATES_PER_REPORT == _STATES_PER_REPORT - 1 or machine.steps > next_report:
                next_report = machine.steps + _STEPS_PER_REPORT
                self._successors.make_room(len(states))
                gc.collect(0)
                if options.progress:
                    options.progress(len(states), len(states) - number - 1)
            if len(states) > next_probe and options.takes_short_cuts and not options.finds_all:
                if (walk := probe(self._successors, next_probe // 4)) and (verdict := walk.failure()):
                    verdicts.add_failure(verdict, walk)
                    return
                next_probe *= 4

    def _expand(self, number: int, state: Snapshot, may_group: bool) -> None:
        """Add the edges of a state to the graph, numbering the new states to which they lead.

        This also records a move that halts the program, and a state with no move, which is an end or a
        deadlock.
        """
        graph, states, numbers = self._graph, self._states, self._numbers
        transitions = self._chosen(number, state, may_group)
        for mover, move, after, _ in transitions:
            if move.halt:
                self._verdicts.note_halt(number, mover, move.halt)
                continue
            target = numbers.setdefault(after, len(states))
            if target == len(states):
                states.append(after)
                graph.parents.append(number)
                graph.first_movers.append(mover)
                self._cells += len(after)
            if move.printed:
                graph.printed[len(graph.targets)] = move.printed
            if move.ends and self._options.starvation:
                graph.ending_edges.add(len(graph.targets))
            graph.targets.append(target)
            graph.movers.append(mover)
        graph.first_edge.append(len(graph.targets))
        if not transitions:
            self._verdicts.note_standstill(number)

    def _chosen(self, number: int, state: Snapshot, may_group: bool) -> list[Transition]:
        """Give the transitions of a state that the search takes: a silent one, a closed group's, or all."""
        numbers, unseen = self._numbers, len(self._states)
        groups = self._independence.groups(state) if may_group and len(state) > 2 else ()
        for seats in chain(groups, [None]):
            transitions: list[Transition] = []
            for transition in self._successors.of(state, seats):
                _, move, after, _ = transition
                if move.is_silent and self._options.reorders:
                    target = numbers.get(after, unseen)
                    if target > number and self._postponements.allows(number, [target]):
                        return [transition]
                transitions.append(transition)
            # The order of what is printed shows, and a move that halts would hide the others' failures.
            if seats is None or any(move.printed or move.halt for _, move, _, _ in transitions):
                continue
            if self._postponements.allows(number, [numbers.get(one[2], unseen) for one in transitions]):
                break
        return transitions

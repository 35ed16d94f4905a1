"""Tries every schedule, breadth first, so that a failure comes with a short one."""

from __future__ import annotations

import gc
from array import array
from dataclasses import dataclass, field
from typing import Any

from ...source.limits import deep_recursion
from ..runtime.image import Image
from ..runtime.outcomes import Halt, Note, Verdict
from ..runtime.snapshot import Snapshot
from .graph import Graph, Lines
from .hangs import at_its_call, caught_threads, traps
from .merging import Merging, NotFrozenError
from .options import DEFAULT_MAX_STATES, Options
from .outputs import outputs
from .probing import probe
from .servers import idle_methods
from .starvation import fair_cycles
from .successors import Successors, Transition
from .walk import Counterexample, Walk

_STEPS_A_STATE = 30
_MOST_CELLS = 200_000_000
"""Of all snapshots together: about 1.6 GB."""
_REPORT_EVERY = 2_000
_STEPS_A_REPORT = 200_000
_FIRST_PROBE = 4_000
"""A smaller search is over at once, and its schedule is the shortest."""


@dataclass(slots=True)
class Exploration:
    verdict: Verdict
    states: int
    outputs: list[Lines] = field(default_factory=list)
    failures: list[Counterexample] = field(default_factory=list)
    """The verdict's own first."""
    limit: str = ""
    """Which limit was reached, if one was."""
    is_limit_fixed: bool = False
    """Allowing more states would not get past it."""
    outputs_complete: bool = True
    notes: list[Note] = field(default_factory=list)
    idle_methods: tuple[str, ...] = ()


@deep_recursion()
def explore(image: Image, **settings: Any) -> Exploration:
    """The settings are the fields of `Options`."""
    options = Options(**settings)
    merging = Merging(options.starvation) if options.reduces else None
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
    def __init__(self, successors: Successors, options: Options) -> None:
        self._options = options
        self._successors = successors
        self._states = [successors.start]
        self._numbers: dict[Snapshot, int] = {successors.start: 0}
        self._parents, self._movers = array("i", [0]), array("i", [0])
        """For each state, the one from which it was first reached, and the slot of the thread that moved."""
        self._graph = Graph()
        self._halting: set[int] = set()
        self._places: set[tuple[Verdict, object]] = set()
        self._cells = 0
        self._found = Exploration(Verdict.OK, 0)

    def run(self) -> Exploration:
        found, options = self._found, self._options
        self._search()
        found.states = min(len(self._states), options.max_states)
        if not self._is_decided():
            self._find_hangs()
        if options.starvation and not self._is_decided():
            self._find_starvation()
        if found.failures:
            found.verdict = found.failures[0].verdict
        elif found.limit:
            found.verdict = Verdict.INCOMPLETE
        else:
            found.outputs, found.outputs_complete = outputs(self._graph)
            found.notes = self._successors.loops.notes()
        return found

    def _is_decided(self) -> bool:
        return bool(self._found.failures) and not self._options.finds_all

    def _search(self) -> None:
        states, found, options = self._states, self._found, self._options
        machine, snapshots, most = self._successors.machine, self._successors.snapshots, options.max_states
        max_steps = max(most, DEFAULT_MAX_STATES // 10) * _STEPS_A_STATE
        next_report, next_probe = _STEPS_A_REPORT, _FIRST_PROBE
        for number, state in enumerate(states):
            self._expand(number, state)
            if found.failures and not options.finds_all:
                return
            if len(states) > most:
                many = "is more than 1 state" if most == 1 else f"are more than {most:,} states"
                found.limit, found.is_limit_fixed = f"there {many}", False
                return
            if self._cells + snapshots.size > _MOST_CELLS:
                found.limit, found.is_limit_fixed = "the search fills the memory", True
                return
            if machine.steps > max_steps:
                found.limit, found.is_limit_fixed = f"the search takes more than {max_steps:,} steps", False
                return
            if number % _REPORT_EVERY == _REPORT_EVERY - 1 or machine.steps > next_report:
                next_report = machine.steps + _STEPS_A_REPORT
                gc.collect(0)
                if options.progress:
                    options.progress(len(states), len(states) - number - 1)
            if len(states) > next_probe and options.reduces and not options.finds_all:
                if (walk := probe(self._successors, next_probe // 4)) and (verdict := walk.failure()):
                    self._fail(verdict, walk)
                    return
                next_probe *= 4

    def _expand(self, number: int, state: Snapshot) -> None:
        graph, states, numbers = self._graph, self._states, self._numbers
        transitions: list[Transition] = []
        for transition in self._successors.of(state):
            # Going only to states that are still to be expanded, no cycle can put the others off for ever.
            if (
                transition[1].is_silent
                and self._options.reorders
                and numbers.get(transition[2], 1 << 62) > number
            ):
                transitions = [transition]
                break
            transitions.append(transition)
        for mover, move, after, _ in transitions:
            if move.halt:
                self._halt(number, mover, move.halt)
                continue
            target = numbers.setdefault(after, len(states))
            if target == len(states):
                states.append(after)
                self._parents.append(number)
                self._movers.append(mover)
                self._cells += len(after)
            if move.printed:
                graph.printed[len(graph.targets)] = move.printed
            if move.ends and self._options.starvation:
                graph.last_moves.add(len(graph.targets))
            graph.targets.append(target)
            graph.movers.append(mover)
        graph.first_edge.append(len(graph.targets))
        if transitions:
            return
        if self._successors.has_ended(state):
            graph.ends.add(number)
            return
        calls = frozenset(self._successors.thread(state, slot).op for slot in range(len(state) - 1))
        if self._is_new(Verdict.DEADLOCK, calls):
            self._fail(Verdict.DEADLOCK, self._walk(number))

    def _halt(self, number: int, mover: int, halt: Halt) -> None:
        self._halting.add(number)
        if halt.verdict is Verdict.INCOMPLETE:
            self._found.limit, self._found.is_limit_fixed = halt.message, True
        elif self._is_new(halt.verdict, halt.span):
            self._fail(halt.verdict, self._walk(number, [mover]))

    def _fail(self, verdict: Verdict, walk: Walk) -> None:
        if verdict is Verdict.DEADLOCK and not self._found.failures:
            self._found.idle_methods = idle_methods(self._successors, walk.state)
        self._found.failures.append(walk.counterexample(verdict))

    def _is_new(self, verdict: Verdict, *places: object) -> bool:
        """Whether a failure is still wanted, and has a place that no other of its verdict had."""
        before = len(self._places)
        self._places.update((verdict, place) for place in places)
        return len(self._places) > before and not self._is_decided()

    def _find_hangs(self) -> None:
        endless = None
        for number in traps(self._graph, self._halting):
            caught = dict(caught_threads(self._successors, self._states[number]))
            if not caught and endless is None:
                endless = number
            if self._is_new(Verdict.HANG, *caught.values()):
                self._found.failures.append(self._walk(number).counterexample(Verdict.HANG, caught))
            if self._is_decided():
                return
        if endless is not None and self._graph.ends:
            self._found.failures.append(self._walk(endless).counterexample(Verdict.HANG))

    def _find_starvation(self) -> None:
        graph, states, successors = self._graph, self._states, self._successors
        waiting: dict[int, set[int]] = {}
        for number in range(graph.expanded):
            moving = {graph.movers[edge] for edge in graph.edges(number)}
            for slot in range(len(states[number]) - 1) if moving and number not in self._halting else ():
                if slot not in moving and not successors.is_idle(states[number], slot):
                    waiting.setdefault(slot, set()).add(number)
        for slot in sorted(waiting):
            for number, cycle in fair_cycles(graph, slot, waiting[slot]):
                victim, call = at_its_call(successors, states[number], slot)
                if self._is_new(Verdict.STARVATION, call):
                    walk = self._walk(number, cycle)
                    cycle_from = len(walk.moves) - len(cycle)
                    self._found.failures.append(walk.counterexample(Verdict.STARVATION, [victim], cycle_from))
                if self._is_decided():
                    return

    def _walk(self, number: int, then: list[int] | None = None) -> Walk:
        slots = []
        while number:
            slots.append(self._movers[number])
            number = self._parents[number]
        return Walk(self._successors, [*reversed(slots), *(then or ())])

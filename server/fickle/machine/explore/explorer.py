"""Tries every schedule, breadth first, so that a failure comes with a short one.

States are numbered as they are found, and expanded in that order. A thread's *seat* is its index in a state.
"""

from __future__ import annotations

import gc
from array import array
from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from ...source.limits import deep_recursion
from ..runtime.image import Image
from ..runtime.outcomes import Halt, Note, Verdict
from ..runtime.snapshot import Snapshot
from .graph import Graph, Lines
from .hangs import caught_at_its_call, caught_threads, traps
from .merging import Merging, NotFrozenError
from .options import DEFAULT_MAX_STATES, Options
from .outputs import outputs
from .probing import probe
from .servers import idle_methods
from .starvation import fair_cycles
from .successors import Successors, Transition
from .walk import Counterexample, Walk

_STEPS_PER_STATE = 30
_MOST_CELLS = 200_000_000
"""The greatest size of all snapshots together, which takes about 1.6 GB."""
_STATES_PER_REPORT = 2_000
_STEPS_PER_REPORT = 200_000
_FIRST_PROBE = 4_000
"""The number of states at which random runs are first tried.

A smaller search is over at once, and finds the shortest schedule.
"""


_Failure = TypeVar("_Failure")


class SearchResult(NamedTuple, Generic[_Failure]):
    """What a search has found. The type of a failure depends on how fully it has been explained."""

    verdict: Verdict
    states: int
    """The number of states that were stored."""
    outputs: Sequence[Lines] = ()
    """The distinct outputs of the runs that end, if the verdict is `ok`."""
    failures: Sequence[_Failure] = ()
    """The failure that gives the verdict and, with `finds_all`, one for each other verdict and place."""
    limit: str = ""
    """The limit that was reached, in words, or "" if none was."""
    is_limit_fixed: bool = False
    """Whether allowing more states would not get past that limit."""
    outputs_complete: bool = True
    """Whether `outputs` has them all. If there are too many, it has the shortest."""
    notes: Sequence[Note] = ()
    idle_methods: tuple[str, ...] = ()
    """The methods that `may_wait` would have to name, if a deadlock looks like idle servers."""


class Exploration(SearchResult[Counterexample]):
    """What a search has found, with each failure as a bare schedule."""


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
        self._parents, self._movers = array("i", [0]), array("i", [0])
        """For each state, the one from which it was first reached, and the seat of the thread that moved."""
        self._graph = Graph()
        self._halting: set[int] = set()
        """The states in which some thread's next move halts the program."""
        self._failed_places: set[tuple[Verdict, object]] = set()
        self._cells = 0
        self._failures: list[Counterexample] = []
        self._found = Exploration(Verdict.OK, states=0, outputs=[], failures=self._failures, notes=[])

    def run(self) -> Exploration:
        """Build the graph of states, look in it for hangs and starvation, and give what was found."""
        self._search()
        if not self._is_decided():
            self._find_hangs()
        if self._options.starvation and not self._is_decided():
            self._find_starvation()
        found = self._found._replace(states=min(len(self._states), self._options.max_states))
        if self._failures:
            return found._replace(verdict=self._failures[0].verdict)
        if found.limit:
            return found._replace(verdict=Verdict.INCOMPLETE)
        (printed, is_complete), notes = outputs(self._graph), self._successors.loops.notes()
        return found._replace(outputs=printed, outputs_complete=is_complete, notes=notes)

    def _note_limit(self, limit: str, is_fixed: bool) -> None:
        """Record that a limit was reached. A fixed one is not lifted by allowing more states."""
        self._found = self._found._replace(limit=limit, is_limit_fixed=is_fixed)

    def _is_decided(self) -> bool:
        """Tell whether the search can stop, because it has a failure and only one is wanted."""
        return bool(self._failures) and not self._options.finds_all

    def _search(self) -> None:
        """Expand states in order, until none is left, the search is decided or a limit is reached.

        Now and then this reports progress, and tries some random runs.
        """
        states, options = self._states, self._options
        machine, snapshots, most = self._successors.machine, self._successors.snapshots, options.max_states
        max_steps = max(most, DEFAULT_MAX_STATES // 10) * _STEPS_PER_STATE
        next_report, next_probe = _STEPS_PER_REPORT, _FIRST_PROBE
        for number, state in enumerate(states):
            self._expand(number, state)
            if self._failures and not options.finds_all:
                return
            if len(states) > most:
                many = "is more than 1 state" if most == 1 else f"are more than {most:,} states"
                self._note_limit(f"there {many}", is_fixed=False)
                return
            if self._cells + snapshots.size > _MOST_CELLS:
                self._note_limit("the search fills the memory", is_fixed=True)
                return
            if machine.steps > max_steps:
                self._note_limit(f"the search takes more than {max_steps:,} steps", is_fixed=False)
                return
            if number % _STATES_PER_REPORT == _STATES_PER_REPORT - 1 or machine.steps > next_report:
                next_report = machine.steps + _STEPS_PER_REPORT
                gc.collect(0)
                if options.progress:
                    options.progress(len(states), len(states) - number - 1)
            if len(states) > next_probe and options.takes_short_cuts and not options.finds_all:
                if (walk := probe(self._successors, next_probe // 4)) and (verdict := walk.failure()):
                    self._add_failure(verdict, walk)
                    return
                next_probe *= 4

    def _expand(self, number: int, state: Snapshot) -> None:
        """Add the edges of a state to the graph, numbering the new states to which they lead.

        This also records a move that halts the program, and a state with no move, which is an end or a
        deadlock.
        """
        graph, states, numbers = self._graph, self._states, self._numbers
        transitions: list[Transition] = []
        for transition in self._successors.of(state):
            _, move, after, _ = transition
            # A silent move is the only one taken if it leads to a state that is still to be expanded.
            # Every cycle has an edge that does not, so no cycle puts the other threads off for ever.
            if move.is_silent and self._options.reorders and numbers.get(after, 1 << 62) > number:
                transitions = [transition]
                break
            transitions.append(transition)
        for mover, move, after, _ in transitions:
            if move.halt:
                self._note_halt(number, mover, move.halt)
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
                graph.ending_edges.add(len(graph.targets))
            graph.targets.append(target)
            graph.movers.append(mover)
        graph.first_edge.append(len(graph.targets))
        if transitions:
            return
        if self._successors.has_ended(state):
            graph.end_states.add(number)
            return
        calls = frozenset(self._successors.thread(state, seat).op for seat in range(len(state) - 1))
        if self._is_new_failure(Verdict.DEADLOCK, calls):
            self._add_failure(Verdict.DEADLOCK, self._walk_to(number))

    def _note_halt(self, number: int, mover: int, halt: Halt) -> None:
        """Record that the thread in the seat `mover` fails or reaches a limit from this state."""
        self._halting.add(number)
        if halt.verdict is Verdict.INCOMPLETE:
            self._note_limit(halt.message, is_fixed=True)
        elif self._is_new_failure(halt.verdict, halt.span):
            self._add_failure(halt.verdict, self._walk_to(number, [mover]))

    def _add_failure(self, verdict: Verdict, walk: Walk) -> None:
        """Record a failing run. If it is the first and a deadlock, see whether it looks like idle servers."""
        if verdict is Verdict.DEADLOCK and not self._failures:
            self._found = self._found._replace(idle_methods=idle_methods(self._successors, walk.state))
        self._failures.append(walk.counterexample(verdict))

    def _is_new_failure(self, verdict: Verdict, *places: object) -> bool:
        """Remember the places of a failure, and tell whether to report it.

        It is reported if failures are still wanted, and it has a place that no other with its verdict had.
        """
        before = len(self._failed_places)
        self._failed_places.update((verdict, place) for place in places)
        return len(self._failed_places) > before and not self._is_decided()

    def _find_hangs(self) -> None:
        """Record a hang for each trap that catches a thread in a new place, and for one that catches none.

        A trap is a set of states that no run leaves. One that catches no thread counts only if another run
        ends.
        """
        endless = None
        for number in traps(self._graph, self._halting):
            caught = caught_threads(self._successors, self._states[number])
            if not caught and endless is None:
                endless = number
            if self._is_new_failure(Verdict.HANG, *caught.values()):
                self._failures.append(self._walk_to(number).counterexample(Verdict.HANG, caught))
            if self._is_decided():
                return
        # A trap that catches nobody is still a hang, if some other run ends.
        if endless is not None and self._graph.end_states:
            self._failures.append(self._walk_to(endless).counterexample(Verdict.HANG))

    def _find_starvation(self) -> None:
        """Record a failure for each call at which a thread waits all the way round a fair cycle."""
        graph, states, successors = self._graph, self._states, self._successors
        waiting: dict[int, set[int]] = {}
        for number in range(graph.expanded):
            moving = set(graph.able(number))
            if not moving or number in self._halting:
                continue
            for seat in range(len(states[number]) - 1):
                if seat not in moving and not successors.is_idle(states[number], seat):
                    waiting.setdefault(seat, set()).add(number)
        for seat in sorted(waiting):
            for number, cycle in fair_cycles(graph, seat, waiting[seat]):
                victim, call = caught_at_its_call(successors, states[number], seat)
                if self._is_new_failure(Verdict.STARVATION, call):
                    walk = self._walk_to(number, cycle)
                    cycle_from = len(walk.moves) - len(cycle)
                    self._failures.append(walk.counterexample(Verdict.STARVATION, [victim], cycle_from))
                if self._is_decided():
                    return

    def _walk_to(self, number: int, then: list[int] | None = None) -> Walk:
        """Give the run that first reached the state `number`, extended by one move for each thread in `then`.

        Those threads are given by their seats, which are their positions in the state.
        """
        seats = []
        while number:
            seats.append(self._movers[number])
            number = self._parents[number]
        return Walk(self._successors, [*reversed(seats), *(then or ())])

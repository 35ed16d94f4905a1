"""Reads the verdict off a search: its failures, the hangs and starvation in its graph, and its outputs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from ..runtime.outcomes import Halt, Note, Verdict
from ..runtime.snapshot import Snapshot
from .graph import Graph, Lines
from .hangs import caught_at_its_call, caught_threads, traps
from .options import Options
from .outputs import outputs
from .servers import idle_methods
from .starvation import fair_cycles
from .successors import Successors
from .walk import Counterexample, Walk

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


class Verdicts:
    """Collects the failures that a search meets, and judges its graph once that is built."""

    def __init__(
        self, successors: Successors, options: Options, graph: Graph, states: list[Snapshot]
    ) -> None:
        self._options = options
        self._successors = successors
        self._graph = graph
        self._states = states
        self._halting: set[int] = set()
        """The states in which some thread's next move halts the program."""
        self._failed_places: set[tuple[Verdict, object]] = set()
        self._failures: list[Counterexample] = []
        self._found = Exploration(Verdict.OK, states=0, outputs=[], failures=self._failures, notes=[])

    def conclude(self) -> Exploration:
        """Look in the finished graph for hangs and starvation, and give what was found."""
        if not self.is_decided():
            self._find_hangs()
        if self._options.starvation and not self.is_decided():
            self._find_starvation()
        found = self._found._replace(states=min(len(self._states), self._options.max_states))
        if self._failures:
            return found._replace(verdict=self._failures[0].verdict)
        if found.limit:
            return found._replace(verdict=Verdict.INCOMPLETE)
        (printed, is_complete), notes = outputs(self._graph), self._successors.loops.notes()
        return found._replace(outputs=printed, outputs_complete=is_complete, notes=notes)

    def note_limit(self, limit: str, is_fixed: bool) -> None:
        """Record that a limit was reached. A fixed one is not lifted by allowing more states."""
        self._found = self._found._replace(limit=limit, is_limit_fixed=is_fixed)

    def is_decided(self) -> bool:
        """Tell whether the search can stop, because it has a failure and only one is wanted."""
        return bool(self._failures) and not self._options.finds_all

    def note_standstill(self, number: int) -> None:
        """Record that no thread can move in this state, which is an end or a deadlock."""
        state = self._states[number]
        if self._successors.has_ended(state):
            self._graph.end_states.add(number)
            return
        calls = frozenset(self._successors.thread(state, seat).op for seat in range(len(state) - 1))
        if self._is_new_failure(Verdict.DEADLOCK, calls):
            self.add_failure(Verdict.DEADLOCK, self._walk_to(number))

    def note_halt(self, number: int, mover: int, halt: Halt) -> None:
        """Record that the thread in the seat `mover` fails or reaches a limit from this state."""
        self._halting.add(number)
        if halt.verdict is Verdict.INCOMPLETE:
            self.note_limit(halt.message, is_fixed=True)
        elif self._is_new_failure(halt.verdict, halt.span):
            self.add_failure(halt.verdict, self._walk_to(number, [mover]))

    def add_failure(self, verdict: Verdict, walk: Walk) -> None:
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
        return len(self._failed_places) > before and not self.is_decided()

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
            if self.is_decided():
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
                if self.is_decided():
                    return

    def _walk_to(self, number: int, then: list[int] | None = None) -> Walk:
        """Give the run that first reached the state `number`, extended by one move for each thread in `then`.

        Those threads are given by their seats, which are their positions in the state.
        """
        seats = []
        while number:
            seats.append(self._graph.first_movers[number])
            number = self._graph.parents[number]
        return Walk(self._successors, [*reversed(seats), *(then or ())])

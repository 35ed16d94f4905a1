"""Reads the verdict off a search: its failures, the hangs and starvation in its graph, and its outputs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from ...source.place import Span
from ..runtime.idling import is_in_marked_call
from ..runtime.outcomes import Caught, Halt, Note, Verdict
from ..runtime.snapshot import Snapshot
from .graph import Graph, Lines
from .hangs import caught_at_its_call, cyclic_components, held_threads, traps
from .loops import LoopAround
from .options import Options
from .outputs import outputs
from .servers import SuggestedMark, suggested_mark
from .successors import Successors
from .unreached import Unreached, unreached
from .victims import Victims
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
    unreached: Sequence[Unreached] = ()
    """What no run reaches, with the assertions first, if the verdict is `ok`."""
    may_starve: bool = False
    """Whether the verdict is `ok` and some run is endless, but starvation was not looked for."""
    excused: Sequence[Span] = ()
    """The calls at which a thread waits for ever and only `may_wait` makes it idle, if nothing fails."""
    suggested_mark: SuggestedMark | None = None
    """Where `//~ may-wait` could go, if the first failure looks like idle servers."""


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
        self._excused: set[Span] = set()
        self._failures: list[Counterexample] = []
        self._found = Exploration(Verdict.OK, states=0, outputs=[], failures=self._failures, notes=[])

    def conclude(self) -> Exploration:
        """Look in the finished graph for hangs and starvation, and give what was found."""
        cyclic = [] if self.is_decided() else cyclic_components(self._graph)
        self._find_hangs(cyclic)
        if self._options.starvation and not self.is_decided():
            self._find_starvation(cyclic)
        found = self._found._replace(states=min(len(self._states), self._options.max_states))
        if self._failures:
            return found._replace(verdict=self._failures[0].verdict)
        found = found._replace(excused=sorted(self._excused, key=lambda span: (span.source.path, *span[1:])))
        if found.limit:
            return found._replace(verdict=Verdict.INCOMPLETE)
        printed, is_complete = outputs(self._graph)
        return found._replace(
            outputs=printed,
            outputs_complete=is_complete,
            unreached=unreached(self._successors.machine),
            may_starve=bool(cyclic) and not self._options.starvation,
        )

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
            for seat in range(len(state) - 1):
                self._excuse(state, seat)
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

    def add_failure(self, verdict: Verdict, walk: Walk, caught: Sequence[Caught] = ()) -> None:
        """Record a failing run. If it is the first and only waiting is wrong, look for idle servers in it."""
        only_waits = verdict is Verdict.DEADLOCK or (caught and not any(one.in_loop for one in caught))
        if only_waits and not self._failures:
            self._found = self._found._replace(suggested_mark=suggested_mark(self._successors, walk))
        self._failures.append(walk.counterexample(verdict, caught))

    def _excuse(self, state: Snapshot, seat: int) -> None:
        """Note the call at which an idle thread waits for ever, unless a mark is what makes it idle."""
        if self._options.may_wait:
            thread = self._successors.thread(state, seat)
            if not is_in_marked_call(thread) and (span := thread.op.span):
                self._excused.add(span)

    def _is_new_failure(self, verdict: Verdict, *places: object) -> bool:
        """Remember the places of a failure, and tell whether to report it.

        It is reported if failures are still wanted, and it has a place that no other with its verdict had.
        """
        before = len(self._failed_places)
        self._failed_places.update((verdict, place) for place in places)
        return len(self._failed_places) > before and not self.is_decided()

    def _find_hangs(self, cyclic: list[list[int]]) -> None:
        """Record a hang for each trap that catches a thread in a new place, and for one that catches none.

        A trap is a set of states that no run leaves. One that catches no thread counts only if another run
        ends.
        """
        endless = None
        for number in traps(self._graph, cyclic, self._halting):
            held = held_threads(self._successors, self._graph, self._states, number)
            caught = self._caught(self._states[number], held)
            if not caught and endless is None:
                endless = number
            if self._is_new_failure(Verdict.HANG, *caught.values()):
                self.add_failure(Verdict.HANG, self._walk_to(number), list(caught))
            if self.is_decided():
                return
        # A trap that catches nobody is still a hang, if some other run ends.
        if endless is not None and self._graph.end_states:
            self._failures.append(self._walk_to(endless).counterexample(Verdict.HANG))

    def _find_starvation(self, cyclic: list[list[int]]) -> None:
        """Record a failure for each call or loop that holds a thread all the way round a fair cycle."""
        on_cycles = [number for component in cyclic for number in component if number not in self._halting]
        victims = Victims(self._successors, self._graph, self._states, on_cycles)
        for number, cycle in victims.cycles():
            caught = self._caught(self._states[number], victims.held_on(number, cycle))
            if self._is_new_failure(Verdict.STARVATION, *caught.values()):
                walk = self._walk_to(number, [self._graph.movers[edge] for edge in cycle])
                starved = [one._replace(is_never_left=False) for one in caught]
                cycle_from = len(walk.moves) - len(cycle)
                self._failures.append(walk.counterexample(Verdict.STARVATION, starved, cycle_from))
            if self.is_decided():
                return

    def _caught(self, state: Snapshot, held: dict[int, LoopAround | None]) -> dict[Caught, object]:
        """Give the record and the place of each held thread that is no idle server, and excuse the others.

        `held` has, for the seat of each, the loop that it stays in, or None if it waits at its call.
        """
        caught: dict[Caught, object] = {}
        for seat, loop in held.items():
            if loop:
                is_never_left = not (self._found.limit or loop.is_ever_left)
                caught[loop.catching(seat)._replace(is_never_left=is_never_left)] = loop.place
            elif self._successors.is_idle(state, seat):
                self._excuse(state, seat)
            else:
                caught.update([caught_at_its_call(self._successors, state, seat)])
        return caught

    def _walk_to(self, number: int, then: list[int] | None = None) -> Walk:
        """Give the run that first reached the state `number`, extended by one move for each thread in `then`.

        Those threads are given by their seats, which are their positions in the state.
        """
        seats = []
        while number:
            seats.append(self._graph.first_movers[number])
            number = self._graph.parents[number]
        return Walk(self._successors, [*reversed(seats), *(then or ())])

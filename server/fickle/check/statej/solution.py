"""The least solution of StateJ's effects, moves and exits, for as much of a program as is asked about."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from ..model.result import Details
from ..model.symbols import Class, Method
from .follow import Families, Follower, Run, Sigma
from .selection import family_of, select, states_of

_NOTHING: frozenset[Any] = frozenset()
_SPECIAL, _MOVES = "special", "moves"


class LeastSolution:
    """Each run is followed again whenever a set that it read has grown.

    A run is *general* while it depends on nothing of its class but the states. A subclass with the same
    states then borrows it. Otherwise a deep hierarchy would follow every body once for every class.
    """

    def __init__(self, details: Callable[[Method], Details]) -> None:
        self.details = details
        self.runs: dict[Method, dict[Run, Follower | None]] = {}
        self._sets: dict[Hashable, frozenset[Any]] = {}
        """A run's exit, a body's effect, and a class's moves, each under that key; and two more of a run."""
        self._readers: dict[Hashable, dict[Run, None]] = {}
        self._families: set[Class] = set()
        self._callees: dict[tuple[Class, str], tuple[list[Method], Families]] = {}
        self._queue: deque[Run] = deque()
        self._queued: set[Run] = set()
        self._current: Run | None = None
        self._calls: dict[Run, list[Run]] = {}
        self._is_general = True
        self._moves_below: set[tuple[str, str]] = set()
        """Of the runs that the current one calls."""

    def solve(self, body: Method) -> list[Follower]:
        """Each run of a body, with its final findings."""
        self._demand_body(body)
        while self._queue:
            run = self._current = self._queue.popleft()
            self._queued.remove(run)
            self._is_general, self._moves_below, self._calls[run] = True, set(), []
            follower = self.runs[run.body][run] = Follower(run, self.details(run.body), self).follow()
            self._grow(run, follower.exit)
            self._grow(run.body, follower.effect)
            self._grow((run, _SPECIAL), () if self._is_general else [True])
            for key in (run.cls, (run, _MOVES)):
                self._grow(key, {*follower.moves, *self._moves_below})
        self._current = None
        found = [follower for follower in self.runs.get(body, {}).values() if follower]
        return sorted(
            found, key=lambda f: (f.run.cls.depth, f.run.cls.name, f.run.state) if f.run.cls else ()
        )

    def runs_of(self, cls: Class) -> list[Follower]:
        """Every run of a state class's objects, whether selected or reached through `super`."""
        self.solve(cls.members.constructor)
        runs = _selected_runs(cls)
        seen = set(runs)
        for run in runs:
            new = [called for called in dict.fromkeys(self._calls.get(run, ())) if called not in seen]
            seen.update(new)
            runs += new
        return [follower for run in runs if (follower := self.runs.get(run.body, {}).get(run))]

    def exit(self, run: Run) -> Sigma:
        owner = run.body.owner
        has_same_states = run.cls is not None and len(states_of(run.cls)) == len(states_of(owner))
        general = Run(run.body, owner, run.state)
        if has_same_states and not self._read((general, _SPECIAL)):
            run = general
        else:
            self._is_general = False
        self._demand(run)
        if self._current:
            self._calls[self._current].append(run)
        self._moves_below |= self._read((run, _MOVES))
        return self._read(run)

    def dispatch(self) -> None:
        self._is_general = False

    def effect(self, body: Method) -> Families:
        self._demand_body(body)
        return self._read(body)

    def effect_of_call(self, receiver: Class, name: str) -> Families:
        """Of every body that the call could run, and the family of each class in which it may wait."""
        if (receiver, name) not in self._callees:
            self._callees[receiver, name] = _callees(receiver, name)
        bodies, waits_in = self._callees[receiver, name]
        return waits_in.union(*[self.effect(body) for body in bodies])

    def moves(self, cls: Class) -> frozenset[tuple[str, str]]:
        return self._read(cls)

    def closure(self, cls: Class, sigma: Sigma) -> Sigma:
        """Σ*."""
        self._is_general = False
        targets: dict[str, list[str]] = {}
        for source, target in self.moves(cls):
            targets.setdefault(source, []).append(target)
        reached = list(sigma)
        for state in reached:
            reached += targets.pop(state, ())
        return frozenset(reached)

    def _demand_body(self, body: Method) -> None:
        """A body's effect is the union over all its runs, so its whole family is needed."""
        family = family_of(body.owner) if body.owner.kind == "state" and not body.is_static else None
        if family is None:
            self._demand(Run(body))
        elif family not in self._families:
            self._families.add(family)
            for cls in [family, *family.descendants()]:
                for run in _selected_runs(cls) if cls.kind == "state" else ():
                    self._demand(run)

    def _demand(self, run: Run) -> None:
        if not (run.body.is_built_in or run.body.is_abstract) and run not in self.runs.setdefault(
            run.body, {}
        ):
            self.runs[run.body][run] = None
            self._enqueue(run)

    def _enqueue(self, run: Run) -> None:
        if run not in self._queued:
            self._queued.add(run)
            self._queue.append(run)

    def _read(self, key: Hashable) -> frozenset[Any]:
        if self._current:
            self._readers.setdefault(key, {})[self._current] = None
        return self._sets.get(key, _NOTHING)

    def _grow(self, key: Hashable, items: Iterable[Any]) -> None:
        old = self._sets.get(key, _NOTHING)
        if not old.issuperset(items):
            self._sets[key] = old.union(items)
            for reader in self._readers.get(key, ()):
                self._enqueue(reader)


def _selected_runs(cls: Class) -> list[Run]:
    runs, names = [Run(cls.members.constructor, cls)], cls.all_methods()
    for state in states_of(cls):
        bodies = [select(cls, state, name) for name in names]
        runs += [
            Run(body, cls, state)
            for body in bodies
            if body and body.owner.kind == "state" and not body.is_static
        ]
    return runs


def _callees(receiver: Class, name: str) -> tuple[list[Method], Families]:
    bodies: dict[Method | None, None] = {}
    waits_in = set()
    for cls in [receiver, *receiver.descendants()]:
        family = family_of(cls)
        selected = (
            [select(cls, state, name) for state in states_of(cls)] if family else [cls.find_method(name)]
        )
        bodies |= dict.fromkeys(selected)
        if family and None in selected:
            waits_in.add(family)
    return [body for body in bodies if body], frozenset(waits_in)

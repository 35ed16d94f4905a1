"""The least solution of StateJ's effects, moves and exits, for as much of a program as is asked about."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ..model.dependencies import ANY, BELOW, STATES, Dependencies, Key
from ..model.result import Details
from ..model.symbols import CONSTRUCTOR, Class, Method
from .follow import Families, Follower, Run, Sigma
from .outline import outline
from .selection import family_of, select, states_of

_NOTHING: frozenset[Any] = frozenset()
_SPECIAL, _MOVES = "special", "moves"


class _Part:
    """What is kept or forgotten as one: a family, a body outside any, or the bodies that a call may run."""

    def __init__(self, subject: Hashable) -> None:
        self.subject = subject
        self.classes: list[Class] = []
        self.bodies: dict[Method, tuple[MethodDecl | None, Details] | None] = {}
        """Each as it was when it was followed."""
        self.sets: dict[Hashable, frozenset[Any]] = {}
        """Under a run its exit, under a body its effect, and under a class its moves.

        Also `(run, _MOVES)`, `(run, _SPECIAL)`, and under `(cls, loop)` the moves that single turns make.
        """
        self.readers: dict[Hashable, dict[Run, None]] = {}
        self.entries: list[tuple[dict[Run, None], Run]] = []
        """Where other parts list its runs as readers."""
        self.calls: dict[Run, list[Run]] = {}
        self.turns: dict[Method, set[Run]] = {}
        """The runs of single turns of loops."""
        self.callees: tuple[list[Method], Families] = [], _NOTHING
        self.users: set[_Part] = set()
        self.uses: set[_Part] = set()


class LeastSolution:
    """Each run is followed again whenever a set that it read has grown.

    A run is *general* while it depends on nothing of its class but the states. A subclass with the same
    states then borrows it. Otherwise a deep hierarchy would follow every body once for every class.
    """

    def __init__(self, details: Callable[[Method], Details]) -> None:
        self.details = details
        self.runs: dict[Method, dict[Run, Follower | None]] = {}
        self.runs_followed = 0
        """What tests of incrementality count."""
        self._parts: dict[Hashable, _Part] = {}
        self._part_of: dict[Method, _Part] = {}
        self._reads: Dependencies[_Part] = Dependencies()
        self._queue: deque[Run] = deque()
        self._queued: set[Run] = set()
        self._current: Run | None = None
        self._is_general = True
        self._moves_below: set[tuple[str, str]] = set()
        """Of the runs that the current one calls."""

    def update(
        self, keys: set[Key], retired: Iterable[Method | Class], edited: Iterable[Method]
    ) -> list[Class]:
        """Forget what a change may have made wrong. Gives the classes whose findings may now differ."""
        gone = [self._part_of[body] for body in retired if isinstance(body, Method) and body in self._part_of]
        classes = self._forget([*self._reads.readers_of(keys), *gone])
        for body in edited:
            part = self._part_of.get(body)
            followed = part and part.bodies[body]
            if part and followed:
                if body not in part.turns and outline(*followed) == outline(body.decl, self.details(body)):
                    # No set changes, but the findings point into the old text.
                    classes.append(body.owner)
                    for run in self.runs[body]:
                        self._enqueue(run)
                else:
                    classes += self._forget([part])
        return classes

    def _forget(self, parts: list[_Part]) -> list[Class]:
        """Their users go too, and start from nothing, so that sets can shrink."""
        classes = []
        for part in parts:
            if self._parts.pop(part.subject, None):
                parts += part.users
                classes += part.classes
                self._reads.forget(part)
                for used in part.uses:
                    used.users.discard(part)
                for body in part.bodies:
                    del self._part_of[body]
                    self._queued.difference_update(self.runs.pop(body, ()), part.turns.get(body, ()))
                for readers, run in part.entries:
                    readers.pop(run, None)
        return classes

    def solve(self, body: Method) -> list[Follower]:
        """Each run of a body, with its final findings."""
        self._part(body)
        try:
            while self._queue:
                run = self._queue.popleft()
                if run in self._queued:
                    self._queued.remove(run)
                    self._follow(run)
        finally:
            self._current = None
        found = [follower for follower in self.runs.get(body, {}).values() if follower]
        return sorted(
            found, key=lambda f: (f.run.cls.depth, f.run.cls.name, f.run.state) if f.run.cls else ()
        )

    def _follow(self, run: Run) -> None:
        self.runs_followed += 1
        part, details = self._part_of[run.body], self.details(run.body)
        part.bodies[run.body] = run.body.decl, details
        self._current, self._is_general, self._moves_below, part.calls[run] = run, True, set(), []
        follower = Follower(run, details, self).follow()
        if run.loop:
            self._grow(part, (run.cls, run.loop), {(run.state, state) for state in follower.exit})
            return
        self._grow(part, run, follower.exit)
        self.runs[run.body][run] = follower
        self._grow(part, run.body, follower.effect)
        self._grow(part, (run, _SPECIAL), () if self._is_general else [True])
        for key in (run.cls, (run, _MOVES)):
            self._grow(part, key, {*follower.moves, *self._moves_below})

    def runs_of(self, cls: Class) -> list[Follower]:
        """Every run of a state class's objects, whether selected or reached through `super`."""
        self.solve(cls.members.constructor)
        runs = _selected_runs(cls)
        seen, calls = set(runs), self._part(cls.members.constructor).calls
        for run in runs:
            new = [called for called in dict.fromkeys(calls.get(run, ())) if called not in seen]
            seen.update(new)
            runs += new
        return [follower for run in runs if (follower := self.runs.get(run.body, {}).get(run))]

    def exit(self, run: Run) -> Sigma:
        owner, part = run.body.owner, self._part(run.body)
        has_same_states = run.cls is not None and len(states_of(run.cls)) == len(states_of(owner))
        general = Run(run.body, owner, run.state)
        if has_same_states and not self._read(part, (general, _SPECIAL)):
            run = general
        else:
            self._is_general = False
        self._demand(run)
        if self._current:
            part.calls[self._current].append(run)
        self._moves_below |= self._read(part, (run, _MOVES))
        return self._read(part, run)

    def dispatch(self) -> None:
        self._is_general = False

    def exit_of_selected(self, run: Run) -> Sigma:
        return self._read(self._part(run.body), run)

    def effect(self, body: Method) -> Families:
        return self._read(self._part(body), body)

    def effect_of_call(self, receiver: Class, name: str) -> Families:
        """Of every body that the call could run, and the family of each class in which it may wait."""
        part = self._parts.get((receiver, name))
        if part is None:
            below = [(receiver, BELOW), (receiver, BELOW, name), (receiver, BELOW, STATES)]
            part = self._add((receiver, name), [receiver, (receiver, name), (receiver, STATES), *below])
            part.callees = _callees(receiver, name)
        self._use(part)
        bodies, waits_in = part.callees
        return waits_in.union(*[self.effect(body) for body in bodies])

    def moves(self, cls: Class) -> frozenset[tuple[str, str]]:
        return self._read(self._part(cls.members.constructor), cls)

    def closure(self, cls: Class, sigma: Sigma) -> Sigma:
        """Σ*."""
        self._is_general = False
        return _reached(sigma, self.moves(cls))

    def turns(self, run: Run, loop: n.Loop, sigma: Sigma) -> Sigma | None:
        assert run.cls
        part, states = self._part(run.body), states_of(run.cls)
        last = Run(run.body, run.cls, next(reversed(states)), loop)
        if self._current is None or last in part.calls:
            return _reached(sigma, self._read(part, (run.cls, loop)))
        if last not in self._queued:
            for state in states:
                part.turns.setdefault(run.body, set()).add(turn := last._replace(state=state))
                self._enqueue(turn)
        self._enqueue(self._current)
        return None

    def _part(self, body: Method) -> _Part:
        """A body's effect is the union over all its runs, so its whole family is needed."""
        if body in self._part_of:
            return self._part_of[body]
        family = family_of(body.owner) if body.owner.kind == "state" and not body.is_static else None
        is_new = family not in self._parts
        part = self._parts[family] if not is_new else self._add(family or body, [body.owner])
        self._part_of[body], part.bodies[body] = part, None
        if family is None:
            self._demand(Run(body))
        elif is_new:
            part.classes = [family, *family.descendants()]
            facts = [(cls, what) for cls in part.classes for what in (ANY, BELOW, CONSTRUCTOR)]
            self._reads.record(part, [*part.classes, *facts])
            for cls in part.classes:
                for run in _selected_runs(cls) if cls.kind == "state" else ():
                    self._demand(run)
        return part

    def _add(self, subject: Hashable, reads: list[Key]) -> _Part:
        part = self._parts[subject] = _Part(subject)
        self._reads.record(part, reads)
        return part

    def _use(self, part: _Part) -> None:
        if self._current:
            user = self._part_of[self._current.body]
            user.uses.add(part)
            part.users.add(user)

    def _demand(self, run: Run) -> None:
        self._part(run.body)
        has_body = not (run.body.is_built_in or run.body.is_abstract)
        if has_body and run not in self.runs.setdefault(run.body, {}):
            self.runs[run.body][run] = None
            self._enqueue(run)

    def _enqueue(self, run: Run) -> None:
        if run not in self._queued:
            self._queued.add(run)
            self._queue.append(run)

    def _read(self, part: _Part, key: Hashable) -> frozenset[Any]:
        run = self._current
        if run and run not in (readers := part.readers.setdefault(key, {})):
            readers[run] = None
            user = self._part_of[run.body]
            if user is not part:
                user.entries.append((readers, run))
                self._use(part)
        return part.sets.get(key, _NOTHING)

    def _grow(self, part: _Part, key: Hashable, items: Iterable[Any]) -> None:
        old = part.sets.get(key, _NOTHING)
        if not old.issuperset(items):
            part.sets[key] = old.union(items)
            for reader in part.readers.get(key, ()):
                self._enqueue(reader)


def _reached(sigma: Sigma, moves: Iterable[tuple[str, str]]) -> Sigma:
    targets: dict[str, list[str]] = {}
    for source, target in moves:
        targets.setdefault(source, []).append(target)
    reached = list(sigma)
    for state in reached:
        reached += targets.pop(state, ())
    return frozenset(reached)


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

"""Solves StateJ's analysis of the states of `this`, for as much of a program as is asked about.

- Σ is the set of states that `this` may be in at one point.
- A *run* is a body, as an object of one class runs it from one state. Its *exit* is Σ where it ends.
- S → T is a *move* of a class if one of its runs meets `this!!T` with S in Σ. Σ* is Σ with all the states
  that the class's moves lead to from it.
- The *family* of a state class is its topmost state superclass. The *effect* of a body is the set of families
  in which it may move an object to another state, or wait for one.

Exits, moves and effects depend on each other, so all start empty and only grow. Runs wait in a queue, and a
run is followed again whenever a set that it has read grows. For example:

    state class Door {
      state SHUT { void open() { this!!OPEN(0) } }
      state OPEN(int visits) {
        void slam() { shut(); visits++ }
        void shut() { this!!SHUT }
      }
    }

- The constructor is followed, and then `open` from SHUT, whose exit is {OPEN}.
- `slam` is followed from OPEN. It reads the exit of `shut`, which is still empty, so Σ is empty at `visits++`
  and nothing is missing there.
- `shut` is followed from OPEN. Its exit grows to {SHUT} and its effect to {Door}, which queues `slam`.
- `slam` is followed again. This time Σ is {SHUT} at `visits++`, and the attribute is missing.

The solution is kept in *parts*. An edit forgets the parts that it may affect, and they are solved from
nothing when they are next asked about.
"""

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
_NOT_GENERAL, _MOVES = "not general", "moves"


class _Part:
    """A piece of the solution that is kept or forgotten as one.

    Its subject is a family, a body outside any family, or a (class, method name) that some call looks up.
    """

    def __init__(self, subject: Hashable) -> None:
        self.subject = subject
        self.classes: list[Class] = []
        """The classes of the family, if the subject is one."""
        self.bodies: dict[Method, tuple[MethodDecl | None, Details] | None] = {}
        """Its bodies, each with the declaration and details that it had when it was last followed."""
        self.sets: dict[Hashable, frozenset[Any]] = {}
        """The sets that are being solved, under these keys:

        | key | set |
        |---|---|
        | a run | its exit |
        | a body | its effect |
        | a class | its moves |
        | `(run, _MOVES)` | the moves of the run, and of those that it reaches through `super` |
        | `(run, _NOT_GENERAL)` | empty while the run is general |
        | `(cls, loop)` | each (state before, state after) of a single turn of the loop |
        """
        self.readers: dict[Hashable, dict[Run, None]] = {}
        """For each key of `sets`, the runs to follow again when that set grows."""
        self.read_elsewhere: list[tuple[dict[Run, None], Run]] = []
        """Each of its runs that is among another part's `readers`, with the collection that it is in."""
        self.super_runs: dict[Run, list[Run]] = {}
        """For each run that has been followed, the runs that it calls through `super`."""
        self.turn_runs: dict[Method, set[Run]] = {}
        """For each body, the runs that are single turns of its loops."""
        self.callees: tuple[list[Method], Families] = [], _NOTHING
        """For a call's part, the bodies that it may run, and the families in which it may wait."""
        self.users: set[_Part] = set()
        """The parts that have read this one, and must be forgotten with it. `uses` is the inverse."""
        self.uses: set[_Part] = set()


class LeastSolution:
    """The exits, moves and effects of a program, solved on demand.

    A run is *general* while it depends on nothing of its class but the states. A subclass with the same
    states then borrows it for its `super` calls. Otherwise a deep hierarchy would follow every body once for
    every class.
    """

    def __init__(self, details: Callable[[Method], Details]) -> None:
        self._details = details
        self._followers: dict[Method, dict[Run, Follower | None]] = {}
        """For each run of each body, the follower that last did it, or None before the first."""
        self.runs_followed = 0
        """How often a run has been followed. Tests of incrementality read it."""
        self._parts: dict[Hashable, _Part] = {}
        self._part_of: dict[Method, _Part] = {}
        self._reads: Dependencies[_Part] = Dependencies()
        self._queue: deque[Run] = deque()
        self._queued: set[Run] = set()
        self._current: Run | None = None
        self._is_general = True
        """Whether the run that is being followed has been general so far."""
        self._moves_of_super_runs: set[tuple[str, str]] = set()
        """The moves of the runs that the current one calls through `super`."""

    def update(
        self, keys: set[Key], retired: Iterable[Method | Class], edited: Iterable[Method]
    ) -> list[Class]:
        """Forget what a change may have made wrong, and give the classes whose findings may differ.

        `keys` are the facts that changed, `retired` the symbols that are gone, and `edited` the bodies that
        have new text or new types.
        """
        gone = [self._part_of[body] for body in retired if isinstance(body, Method) and body in self._part_of]
        classes = self._forget([*self._reads.readers_of(keys), *gone])
        for body in edited:
            part = self._part_of.get(body)
            if not (part and (old := part.bodies[body])):
                continue
            if body in part.turn_runs or outline(*old) != outline(body.decl, self._details(body)):
                classes += self._forget([part])
            else:
                # No set changes, but the findings point into the old text.
                classes.append(body.owner)
                for run in self._followers[body]:
                    self._enqueue(run)
        return classes

    def _forget(self, parts: list[_Part]) -> list[Class]:
        """Drop these parts and all that used them, and give the classes of the dropped families.

        They will start from nothing, so that their sets can shrink.
        """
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
                    self._queued.difference_update(
                        self._followers.pop(body, ()), part.turn_runs.get(body, ())
                    )
                for readers, run in part.read_elsewhere:
                    readers.pop(run, None)
        return classes

    def solve(self, body: Method) -> list[Follower]:
        """Solve all that a body depends on, and give the final follower of each of its runs.

        Those of superclasses come first. A run without a class has no findings, and is left out.
        """
        self._part(body)
        try:
            while self._queue:
                run = self._queue.popleft()
                if run in self._queued:
                    self._queued.remove(run)
                    self._follow(run)
        finally:
            self._current = None
        found = [one for one in self._followers.get(body, {}).values() if one and one.run.cls]
        return sorted(found, key=lambda one: _reporting_order(one.run))

    def _follow(self, run: Run) -> None:
        """Follow one run with the solution so far, and add what it finds to the solution."""
        self.runs_followed += 1
        part, details = self._part_of[run.body], self._details(run.body)
        part.bodies[run.body] = run.body.decl, details
        self._current, self._is_general = run, True
        self._moves_of_super_runs, part.super_runs[run] = set(), []
        follower = Follower(run, details, self).follow()
        if run.loop:
            self._grow(part, (run.cls, run.loop), {(run.state, state) for state in follower.exit})
            return
        self._grow(part, run, follower.exit)
        self._followers[run.body][run] = follower
        self._grow(part, run.body, follower.effect)
        self._grow(part, (run, _NOT_GENERAL), () if self._is_general else [True])
        for key in (run.cls, (run, _MOVES)):
            self._grow(part, key, {*follower.moves, *self._moves_of_super_runs})

    def runs_of(self, cls: Class) -> list[Follower]:
        """Give the follower of every run that objects of a state class select or reach through `super`."""
        self.solve(cls.members.constructor)
        runs = _selected_runs(cls)
        seen, super_runs = set(runs), self._part(cls.members.constructor).super_runs
        for run in runs:
            new = [called for called in dict.fromkeys(super_runs.get(run, ())) if called not in seen]
            seen.update(new)
            runs += new
        return [follower for run in runs if (follower := self._followers.get(run.body, {}).get(run))]

    def exit_through_super(self, run: Run) -> Sigma:
        """Give the exit so far of a run that the current one calls through `super`.

        The run is queued if it is new. Where it can, the run of the body's own class stands in for it.
        """
        owner, part = run.body.owner, self._part(run.body)
        has_same_states = run.cls is not None and len(states_of(run.cls)) == len(states_of(owner))
        general = Run(run.body, owner, run.state)
        if has_same_states and not self._read(part, (general, _NOT_GENERAL)):
            run = general
        else:
            self._is_general = False
        self._demand(run)
        if self._current:
            part.super_runs[self._current].append(run)
        self._moves_of_super_runs |= self._read(part, (run, _MOVES))
        return self._read(part, run)

    def note_lookup(self) -> None:
        """Note that the current run looks a method up in its own class, and so is not general."""
        self._is_general = False

    def exit_of_selected(self, run: Run) -> Sigma:
        """Give the exit so far of a run that its class selects.

        Such a run needs no queueing here, since it is followed whether or not anything calls it.
        """
        return self._read(self._part(run.body), run)

    def effect(self, body: Method) -> Families:
        """Give a body's effect so far, which is the union over all its runs."""
        return self._read(self._part(body), body)

    def effect_of_call(self, receiver: Class, name: str) -> Families:
        """Give the effect so far of calling the method `name` on any object of class `receiver`.

        It covers every body that the call could run, and the family of each class in which it may wait.
        """
        part = self._parts.get((receiver, name))
        if part is None:
            below = [(receiver, BELOW), (receiver, BELOW, name), (receiver, BELOW, STATES)]
            part = self._add_part((receiver, name), [receiver, (receiver, name), (receiver, STATES), *below])
            part.callees = _callees(receiver, name)
        self._use(part)
        bodies, waits_in = part.callees
        return waits_in.union(*[self.effect(body) for body in bodies])

    def moves(self, cls: Class) -> frozenset[tuple[str, str]]:
        """Give the moves of a class so far, as (source, target) pairs of states."""
        return self._read(self._part(cls.members.constructor), cls)

    def closure(self, cls: Class, sigma: Sigma) -> Sigma:
        """Give Σ*, which is `sigma` with every state that the class's moves so far lead to from it."""
        self._is_general = False
        return _reached(sigma, self.moves(cls))

    def after_turns(self, run: Run, loop: n.Loop, sigma: Sigma) -> Sigma | None:
        """Give the states at a loop's head after any number of turns from `sigma`.

        That needs one turn from each state of the class. If those have not been followed yet, they are
        queued, with the current run after them, and the result is None.
        """
        assert run.cls
        part, states = self._part(run.body), states_of(run.cls)
        last = Run(run.body, run.cls, next(reversed(states)), loop)
        if self._current is None or last in part.super_runs:
            return _reached(sigma, self._read(part, (run.cls, loop)))
        if last not in self._queued:
            for state in states:
                part.turn_runs.setdefault(run.body, set()).add(turn := last._replace(state=state))
                self._enqueue(turn)
        self._enqueue(self._current)
        return None

    def _part(self, body: Method) -> _Part:
        """Give the part that holds a body. If the part is new, queue its runs.

        A body's effect is the union over all its runs, so one body of a family brings in the whole family.
        """
        if body in self._part_of:
            return self._part_of[body]
        family = family_of(body.owner) if body.owner.kind == "state" and not body.is_static else None
        is_new = family not in self._parts
        part = self._add_part(family or body, [body.owner]) if is_new else self._parts[family]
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

    def _add_part(self, subject: Hashable, reads: list[Key]) -> _Part:
        """Create an empty part, which is forgotten when one of the keys in `reads` changes."""
        part = self._parts[subject] = _Part(subject)
        self._reads.record(part, reads)
        return part

    def _use(self, part: _Part) -> None:
        """Note that the part of the current run depends on `part`."""
        if self._current:
            user = self._part_of[self._current.body]
            user.uses.add(part)
            part.users.add(user)

    def _demand(self, run: Run) -> None:
        """Queue a run, unless it is known already or its method has no code."""
        self._part(run.body)
        has_body = not (run.body.is_built_in or run.body.is_abstract)
        if has_body and run not in self._followers.setdefault(run.body, {}):
            self._followers[run.body][run] = None
            self._enqueue(run)

    def _enqueue(self, run: Run) -> None:
        """Queue a run to be followed, unless it is waiting already."""
        if run not in self._queued:
            self._queued.add(run)
            self._queue.append(run)

    def _read(self, part: _Part, key: Hashable) -> frozenset[Any]:
        """Give one of a part's sets, and have the current run followed again if that set grows."""
        run = self._current
        if run and run not in (readers := part.readers.setdefault(key, {})):
            readers[run] = None
            user = self._part_of[run.body]
            if user is not part:
                user.read_elsewhere.append((readers, run))
                self._use(part)
        return part.sets.get(key, _NOTHING)

    def _grow(self, part: _Part, key: Hashable, items: Iterable[Any]) -> None:
        """Add items to one of a part's sets. If any is new, queue the runs that have read the set."""
        old = part.sets.get(key, _NOTHING)
        if not old.issuperset(items):
            part.sets[key] = old.union(items)
            for reader in part.readers.get(key, ()):
                self._enqueue(reader)


def _reporting_order(run: Run) -> tuple[int, str, str]:
    """Give the key that sorts runs by the depth of their class, and then by the names of class and state."""
    assert run.cls
    return run.cls.depth, run.cls.name, run.state


def _reached(sigma: Sigma, moves: Iterable[tuple[str, str]]) -> Sigma:
    """Give the states of `sigma`, and all that any number of `moves` lead to from them."""
    targets: dict[str, list[str]] = {}
    for source, target in moves:
        targets.setdefault(source, []).append(target)
    reached = list(sigma)
    for state in reached:
        reached += targets.pop(state, ())
    return frozenset(reached)


def _selected_runs(cls: Class) -> list[Run]:
    """Give the runs that a state class selects: its constructor, and each instance method in each state that
    has it. Bodies inherited from ordinary classes are left out.
    """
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
    """Give the bodies that a call of `name` may run on a `receiver`, in any subclass and state, and the
    families in which it may wait because some state lacks the method.
    """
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

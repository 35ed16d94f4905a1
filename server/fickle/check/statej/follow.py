"""Follows one checked body, for one class D and from one state, carrying the set Σ of `this`'s states."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple, Protocol

from ...syntax import nodes as n
from ..model.result import Change, Details, KnownClass
from ..model.symbols import Class, Field, Method, State
from ..model.types import NEVER
from ..rules.calls import implied_superclass, written_super_call
from ..rules.context import Jumps
from ..rules.control import is_literal_true
from ..rules.known import is_this
from .selection import family_of, initial_state, select, states_of

UNSET = "<unset>"
"""In Σ while a constructor has set no state."""

Sigma = frozenset[str]
Families = frozenset[Class]
_PLAIN_TURNS = 4
"""After so many turns of a loop, the rest are shared with the other runs of its body."""


class Run(NamedTuple):
    """A body in a state of a class. Static methods and ordinary classes' bodies have neither."""

    body: Method
    cls: Class | None = None
    state: str = UNSET
    loop: n.Loop | None = None
    """If given, only one turn of this loop is run, and its exit is Σ back at the head."""


class Solution(Protocol):
    """The present approximation of the whole program's least solution."""

    def exit(self, run: Run) -> Sigma:
        """Of a run that is reached through `super`."""

    def exit_of_selected(self, run: Run) -> Sigma:
        """Of a run that its class selects, which is followed whether or not anything calls it."""

    def dispatch(self) -> None:
        """The run that is being followed looks a method up in its own class."""

    def effect(self, body: Method) -> Families: ...

    def effect_of_call(self, receiver: Class, name: str) -> Families: ...

    def closure(self, cls: Class, sigma: Sigma) -> Sigma: ...

    def turns(self, run: Run, loop: n.Loop, sigma: Sigma) -> Sigma | None:
        """What single turns lead to from Σ. If it is not known yet, None, and the run is followed again."""


class Follower:
    def __init__(self, run: Run, details: Details, solution: Solution, records: bool = False) -> None:
        self.run = run
        self.exit: Sigma = frozenset()
        self.effect: set[Class] = set()
        self.moves: dict[tuple[str, str], n.Node | None] = {}
        """Each with the first transition that makes it."""
        self.missing: dict[n.Name, KnownClass] = {}
        """Each use of an attribute that some state in Σ lacks."""
        self.abstract: dict[n.Name, tuple[KnownClass, str, Method]] = {}
        """Each `super.m` that may select an abstract method, with a state in which it does."""
        self.early_use: n.Node | None = None
        """The first use of `this` before a state is set."""
        self.record: dict[n.Node, tuple[KnownClass, KnownClass]] | None = {} if records else None
        self._facts, self._targets, self._solution = details.facts, details.targets, solution
        self._family = family_of(run.cls) if run.cls else None
        self._states = states_of(run.cls) if run.cls else {}
        self._jumps: Jumps[KnownClass | None] = Jumps()
        self._heads: dict[n.Node, KnownClass] = {}
        self._loop_ends: dict[tuple[n.Node, Sigma | None, n.Node | None], tuple[KnownClass, int]] = {}
        self._disturbances = 0
        """How many transitions, and effects that hold D's family, have been met."""
        self.this = self.entry = KnownClass(run.body.owner, run.body.owner, states=frozenset([run.state]))

    def follow(self) -> Follower:
        if self.run.loop:
            self._one_turn(self.run.loop)
            self.exit = self._sigma
            return self
        body, decl = self.run.body, self.run.body.decl
        if body.is_constructor and not written_super_call(body):
            self._super_constructor(decl.name if decl else None, implied_superclass(body).members.constructor)
            first = initial_state(body)
            if first:
                self._move(None, first.name)
        self.entry = self.this
        if decl and decl.body:
            self._visit(decl.body)
        if not (decl and decl.body) or self._ends(decl.body):
            self.exit |= self._sigma
        return self

    @property
    def _sigma(self) -> Sigma:
        return self.this.states or frozenset()

    def _ends(self, node: n.Node) -> bool:
        return self._facts[node].type is not NEVER

    def _visit(self, node: n.Node) -> None:
        before = self.this
        rule = _RULES.get(type(node))
        if rule:
            rule(self, node)
        else:
            self._visit_all(n.children(node))
        if self.record is not None:
            self.record[node] = before, self.this

    def _visit_all(self, nodes: Iterable[n.Node]) -> None:
        for node in nodes:
            self._visit(node)

    def _become(
        self, sigma: Sigma, change: Change, node: n.Node | None, callee: Method | None = None
    ) -> None:
        if sigma != self._sigma or change is Change.TRANSITION:
            self.this = replace(
                self.this, states=sigma, change=change, node=node, callee=callee, earlier=(self.this,)
            )

    def _join(self, ways: list[KnownClass | None], change: Change, node: n.Node) -> KnownClass:
        states = [way for way in ways if way]
        sigma = frozenset[str]().union(*[way.states or () for way in states])
        widest = next((way for way in states if way.states == sigma), None)
        return widest or replace(
            self.this, states=sigma, change=change, node=node, callee=None, earlier=tuple(states)
        )

    def _add(self, effect: Families) -> bool:
        """Tells whether the effect holds D's family."""
        self.effect |= effect
        self._disturbances += self._family in effect
        return self._family in effect

    # `this` and its attributes

    def _this(self, node: n.Node) -> None:
        if UNSET in self._sigma and self.run.cls and self.early_use is None:
            self.early_use = node

    def _receiver_this(self, node: n.Node | None) -> bool:
        """Whether a receiver is `this`, which then needs no visit."""
        if not is_this(node):
            return False
        if node and self.record is not None:
            self.record |= dict.fromkeys(n.walk(node), (self.this, self.this))
        return True

    def _name(self, name: n.Name) -> None:
        field = self._targets.get(name)
        if isinstance(field, Field) and field.is_attribute and self.run.cls:
            self._this(name)
            if not all(self._has(state, name.text) for state in self._sigma - {UNSET}):
                self.missing[name] = self.this

    def _has(self, state: str, attribute: str) -> bool:
        """Declarations of one state that differ are reported by themselves, so any of them counts."""
        declared = self._states.get(state)
        while declared and attribute not in dict(declared.attributes):
            above = declared.owner.superclass
            declared = states_of(above).get(state) if above else None
        return declared is not None

    def _field_access(self, node: n.FieldAccess) -> None:
        if self._receiver_this(node.receiver):
            self._name(node.name)
        else:
            self._visit(node.receiver)

    def _assignment(self, node: n.Assign) -> None:
        """A write is judged after its right side; `+=` and `-=` before it too."""
        target = node.target
        is_own = isinstance(target, n.FieldAccess) and self._receiver_this(target.receiver)
        name = target.name if isinstance(target, n.FieldAccess) and is_own else target
        if node.operator != ":=" or not isinstance(name, n.Name):
            self._visit(target)
        elif self.record is not None:
            self.record[target] = self.this, self.this
        self._visit(node.value)
        if isinstance(name, n.Name):
            self._name(name)

    def _transition(self, node: n.Reclassify) -> None:
        self._receiver_this(node.this)
        self._visit_all(node.arguments or ())
        state = self._targets.get(node.target)
        if isinstance(state, State) and self._family:
            self._move(node, state.name)
            self._disturbances += 1
            if not self.run.body.is_constructor:
                self.effect.add(self._family)
        else:
            self._become(frozenset(), Change.TRANSITION, node)

    def _move(self, node: n.Node | None, target: str) -> None:
        for source in self._sigma:
            self.moves.setdefault((source, target), node)
        self._become(frozenset([target]), Change.TRANSITION, node)

    # Calls

    def _call(self, node: n.Call) -> None:
        callee = self._targets.get(node.name)
        on_this = self._receiver_this(node.receiver)
        if node.receiver and not on_this:
            self._visit(node.receiver)
        self._visit_all(node.arguments)
        if not isinstance(callee, Method):
            return
        fact = self._facts.get(node.receiver) if node.receiver else None
        receiver = fact.type if fact else self.run.body.owner
        if callee.is_static:
            self._other_call(node, callee, self._solution.effect(callee))
        elif on_this and self.run.cls:
            self._solution.dispatch()
            self._own_call(node, callee, self.run.cls)
        elif isinstance(receiver, Class):
            self._other_call(node, callee, self._solution.effect_of_call(receiver, callee.name))

    def _own_call(self, node: n.Node, callee: Method, looked_up_in: Class) -> None:
        """`this.m(...)` or `super.m(...)`. If it may wait, it goes on in any state that has m."""
        assert self._family
        self._this(node)
        bodies = {state: select(looked_up_in, state, callee.name) for state in sorted(self._sigma - {UNSET})}
        may_wait = None in bodies.values()
        if may_wait:
            bodies = {state: select(looked_up_in, state, callee.name) for state in self._states}
            self._add(frozenset([self._family]))
        exits: set[str] = set()
        is_super = isinstance(node, n.SuperCall)
        for state, body in bodies.items():
            if body:
                exits |= self._exit_of(body, state, is_super)
                if body.is_abstract and isinstance(node, n.SuperCall) and node.name:
                    self.abstract[node.name] = self.this, state, body
        self._become(frozenset(exits), Change.WAIT if may_wait else Change.CALL, node, callee)

    def _exit_of(self, body: Method, state: str, is_super: bool) -> Sigma:
        assert self.run.cls
        disturbs = self._add(self._solution.effect(body))
        if body.owner.kind == "state":
            run = Run(body, self.run.cls, state)
            return self._solution.exit(run) if is_super else self._solution.exit_of_selected(run)
        return self._solution.closure(self.run.cls, frozenset([state])) if disturbs else frozenset([state])

    def _other_call(self, node: n.Node | None, callee: Method, effect: Families) -> None:
        if self._add(effect) and self.run.cls:
            self._become(self._solution.closure(self.run.cls, self._sigma), Change.CALLBACK, node, callee)

    def _super_call(self, node: n.SuperCall) -> None:
        self._visit_all(node.arguments)
        callee, superclass = self._targets.get(node.name or node), self.run.body.owner.superclass
        if not isinstance(callee, Method) or superclass is None:
            return
        if callee.is_constructor:
            self._super_constructor(node, callee)
        elif self.run.cls and not callee.is_static:
            self._own_call(node, callee, superclass)
        else:
            self._other_call(node, callee, self._solution.effect(callee))

    def _super_constructor(self, node: n.Node | None, constructor: Method) -> None:
        self._add(self._solution.effect(constructor))
        if self.run.cls and constructor.owner.kind == "state":
            # If that constructor may set no state, it is reported there.
            exits = self._solution.exit(Run(constructor, self.run.cls)) - {UNSET}
            self._become(exits, Change.CALL, node, constructor)

    def _new_object(self, node: n.NewObject) -> None:
        self._visit_all(node.arguments)
        constructor = self._targets.get(node)
        if isinstance(constructor, Method):
            self._other_call(node, constructor, self._solution.effect(constructor))

    # Control

    def _conditional(self, node: n.If) -> None:
        self._visit(node.condition)
        self._branches(node, [(self.this, node.then), (self.this, node.otherwise)])

    def _binary(self, node: n.Binary) -> None:
        self._visit(node.left)
        if node.operator in ("&&", "||"):
            self._branches(node, [(self.this, None), (self.this, node.right)])
        else:
            self._visit(node.right)

    def _branches(self, node: n.Node, branches: list[tuple[KnownClass, n.Node | None]]) -> None:
        ways: list[KnownClass | None] = []
        for start, branch in branches:
            self.this = start
            if branch:
                self._visit(branch)
            if branch is None or self._ends(branch):
                ways.append(self.this)
        self.this = self._join(ways, Change.JOIN, node)

    def _try(self, node: n.Try) -> None:
        start, disturbances = self.this, self._disturbances
        self._visit(node.body)
        after_block = self.this if self._ends(node.body) else None
        branches: list[tuple[KnownClass, n.Node | None]] = [(after_block, None)] if after_block else []
        for handler in node.handlers:
            self.this = start
            if self.run.cls and disturbances != self._disturbances:
                self._become(self._solution.closure(self.run.cls, self._sigma), Change.HANDLER, handler)
            branches.append((self.this, handler.body))
        self._branches(node, branches)

    def _loop(self, node: n.Loop) -> None:
        if node.initializer:
            self._visit(node.initializer)
        head = self._join([self.this, self._heads.get(node)], Change.LOOP, node)
        # An outer loop comes here again, mostly with nothing new.
        if (node, head.states, head.node) in self._loop_ends:
            self.this, disturbances = self._loop_ends[node, head.states, head.node]
            self._disturbances += disturbances
            return
        disturbances, outward = self._disturbances, self._jumps.count()
        for turn in count(1):
            self.this = head
            exits, back = self._one_turn(node)
            grown = self._heads[node] = self._join([head, *back], Change.LOOP, node)
            if grown is head:
                break
            head = grown
            if turn % _PLAIN_TURNS == 0:
                reached = self._solution.turns(self.run, node, head.states or frozenset())
                if reached is None:
                    break
                head = replace(head, states=reached)
        self.this = self._join(exits, Change.JOIN, node)
        if self._jumps.count() == outward:
            self._loop_ends[node, head.states, head.node] = self.this, self._disturbances - disturbances

    def _one_turn(self, node: n.Loop) -> tuple[list[KnownClass | None], list[KnownClass | None]]:
        exits: list[KnownClass | None] = []
        if node.condition:
            self._visit(node.condition)
            exits += [] if is_literal_true(node.condition) else [self.this]
        outer, self._jumps = self._jumps, Jumps()
        self._visit(node.body)
        jumps, self._jumps = self._jumps, outer
        self.this = self._join(
            [*jumps.continues, self.this if self._ends(node.body) else None], Change.JOIN, node
        )
        if node.update:
            self._visit(node.update)
        return exits + jumps.breaks, [self.this]

    def _jump(self, node: n.Node) -> None:
        (self._jumps.breaks if isinstance(node, n.Break) else self._jumps.continues).append(self.this)

    def _return(self, node: n.Return) -> None:
        self._visit_all(n.children(node))
        self.exit |= self._sigma


_RULES: dict[type, Callable[[Follower, Any], None]] = {
    n.This: Follower._this,
    n.Name: Follower._name,
    n.FieldAccess: Follower._field_access,
    n.Assign: Follower._assignment,
    n.Reclassify: Follower._transition,
    n.Call: Follower._call,
    n.SuperCall: Follower._super_call,
    n.NewObject: Follower._new_object,
    n.If: Follower._conditional,
    n.Binary: Follower._binary,
    n.Try: Follower._try,
    n.Loop: Follower._loop,
    n.Break: Follower._jump,
    n.Continue: Follower._jump,
    n.Return: Follower._return,
}

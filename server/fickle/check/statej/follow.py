"""Follows one typed body, carrying the set Σ of states that `this` may be in.

`solution` defines the terms and works through an example. A `Follower` does one run: it follows a body for an
object of one class D, starting from one state. Whatever it needs to know about other bodies, it asks of the
solution so far.
"""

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
"""The pseudo-state that Σ holds while a constructor has set no state."""

Sigma = frozenset[str]
"""Σ: the names of the states that `this` may be in."""
Families = frozenset[Class]
"""An effect: the families in which some code may move an object to another state, or wait for one."""
_PLAIN_TURNS = 4
"""After this many turns of a loop, the solution is asked for the rest, which all runs of the body share."""


class Run(NamedTuple):
    """A body, as an object of class `cls` runs it from one state.

    A static method, or a body of an ordinary class, has just one run, with no class and no state.
    """

    body: Method
    cls: Class | None = None
    state: str = UNSET
    loop: n.Loop | None = None
    """If this is given, the run is only one turn of that loop, and its exit is Σ back at the head."""


class Solution(Protocol):
    """What a follower asks of the solution so far. `LeastSolution` describes each method."""

    def exit_through_super(self, run: Run) -> Sigma: ...

    def exit_of_selected(self, run: Run) -> Sigma: ...

    def note_lookup(self) -> None: ...

    def effect(self, body: Method) -> Families: ...

    def effect_of_call(self, receiver: Class, name: str) -> Families: ...

    def closure(self, cls: Class, sigma: Sigma) -> Sigma: ...

    def after_turns(self, run: Run, loop: n.Loop, sigma: Sigma) -> Sigma | None: ...


class Follower:
    """Follows one run, and then holds what it found.

    A method that is named after a kind of node follows such a node, and leaves Σ after it in `this`.
    """

    def __init__(self, run: Run, details: Details, solution: Solution, records: bool = False) -> None:
        self.run = run
        self.exit: Sigma = frozenset()
        """The states in which the run may end normally."""
        self.effect: set[Class] = set()
        self.moves: dict[tuple[str, str], n.Node | None] = {}
        """Each (source, target) pair of states that the run moves between, with the first transition that
        does so. The implied transition of a default constructor has no node.
        """
        self.missing_attributes: dict[n.Name, KnownClass] = {}
        """Each use of an attribute that some state in Σ lacks, with Σ there."""
        self.abstract_calls: dict[n.Name, tuple[KnownClass, str, Method]] = {}
        """Each `super.m` that may select an abstract method, with Σ, such a state and the method."""
        self.early_use: n.Node | None = None
        """The first use of `this` before a state is set."""
        self.states_at: dict[n.Node, tuple[KnownClass, KnownClass]] | None = {} if records else None
        """Σ before and after each node, if `records` asks for that."""
        self._facts, self._targets, self._solution = details.facts, details.targets, solution
        self._family = family_of(run.cls) if run.cls else None
        self._states = states_of(run.cls) if run.cls else {}
        self._jumps: Jumps[KnownClass] = Jumps()
        self._heads: dict[n.Node, KnownClass] = {}
        """Σ at the head of each loop, as far as it has grown."""
        self._loop_ends: dict[tuple[n.Node, Sigma | None, n.Node | None], tuple[KnownClass, int]] = {}
        """For a loop, Σ at its head and the cause of that: Σ after the loop, and how many disturbances it
        met.
        """
        self._disturbances = 0
        """A count of the events that may have moved `this`: transitions, and effects that hold D's family."""
        owner = run.body.owner
        self.this = self.entry = KnownClass(
            cls=owner, cls_ignoring_calls=owner, states=frozenset([run.state])
        )

    def follow(self) -> Follower:
        """Follow the run to its end, and give this follower, which then holds the findings."""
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
        """Give Σ, the set of states that `this` may be in here. It is empty where no run gets to."""
        return self.this.states or frozenset()

    def _ends(self, node: n.Node) -> bool:
        """Tell whether a node can finish normally, rather than always jump, throw or loop."""
        return self._facts[node].type is not NEVER

    def _visit(self, node: n.Node) -> None:
        """Follow a node by the rule for its kind, and record Σ around it if that is wanted."""
        before = self.this
        _RULES[type(node)](self, node)
        if self.states_at is not None:
            self.states_at[node] = before, self.this

    def _visit_all(self, nodes: Iterable[n.Node]) -> None:
        for node in nodes:
            self._visit(node)

    def _parts_in_order(self, node: n.Node) -> None:
        """Follow a node that runs each of its parts once, left to right, and does not itself change Σ."""
        self._visit_all(n.children(node))

    def _become(
        self, sigma: Sigma, change: Change, node: n.Node | None, callee: Method | None = None
    ) -> None:
        """Set Σ, and note the change at `node` as its cause. Only a transition counts if Σ stays the same."""
        if sigma != self._sigma or change is Change.TRANSITION:
            self.this = replace(
                self.this, states=sigma, change=change, changed_at=node, callee=callee, came_from=(self.this,)
            )

    def _join(self, ways: list[KnownClass], change: Change, node: n.Node) -> KnownClass:
        """Give the union of Σ over ways that meet. A way that has all those states keeps its cause."""
        sigma = frozenset[str]().union(*[way.states or () for way in ways])
        widest = next((way for way in ways if way.states == sigma), None)
        return widest or replace(
            self.this, states=sigma, change=change, changed_at=node, callee=None, came_from=tuple(ways)
        )

    def _add_effect(self, effect: Families) -> bool:
        """Add to the run's effect, and tell whether the addition holds the family of `this`."""
        self.effect |= effect
        self._disturbances += self._family in effect
        return self._family in effect

    # `this` and its attributes

    def _use_this(self, node: n.Node) -> None:
        """Note a use of `this`, which is a mistake while a constructor may have set no state."""
        if UNSET in self._sigma and self.run.cls and self.early_use is None:
            self.early_use = node

    def _visit_if_this(self, node: n.Node | None) -> bool:
        """Tell whether a receiver is `this`, written or implied, and if so record Σ for it.

        That does not count as a use of `this`. The caller visits any other receiver.
        """
        if not is_this(node):
            return False
        if node and self.states_at is not None:
            self.states_at |= dict.fromkeys(n.walk(node), (self.this, self.this))
        return True

    def _name(self, name: n.Name) -> None:
        """Follow a name. If it is an attribute that some state in Σ lacks, note that as missing."""
        field = self._targets.get(name)
        if isinstance(field, Field) and field.is_attribute and self.run.cls:
            self._use_this(name)
            if not all(self._has_attribute(state, name.text) for state in self._sigma - {UNSET}):
                self.missing_attributes[name] = self.this

    def _has_attribute(self, state: str, attribute: str) -> bool:
        """Tell whether a state of the run's class has an attribute.

        Declarations of one state that differ are reported by themselves, so any of them counts.
        """
        declared = self._states.get(state)
        while declared and attribute not in dict(declared.attributes):
            above = declared.owner.superclass
            declared = states_of(above).get(state) if above else None
        return declared is not None

    def _field_access(self, node: n.FieldAccess) -> None:
        """Follow `e.f`. Only where e is `this` can f be an attribute that must exist."""
        if self._visit_if_this(node.receiver):
            self._name(node.name)
        else:
            self._visit(node.receiver)

    def _assignment(self, node: n.Assign) -> None:
        """Follow an assignment. An attribute must exist after the right side has run, and for `+=` and `-=`
        before it too.
        """
        target = node.target
        is_own = isinstance(target, n.FieldAccess) and self._visit_if_this(target.receiver)
        name = target.name if isinstance(target, n.FieldAccess) and is_own else target
        if node.operator != ":=" or not isinstance(name, n.Name):
            self._visit(target)
        elif self.states_at is not None:
            self.states_at[target] = self.this, self.this
        self._visit(node.value)
        if isinstance(name, n.Name):
            self._name(name)

    def _transition(self, node: n.Reclassify) -> None:
        """Follow `this!!S(args)`, after which Σ is {S}. After an unknown state, Σ is empty."""
        self._visit_if_this(node.this)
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
        """Note a move from each state in Σ to `target`, which becomes the only state in Σ."""
        for source in self._sigma:
            self.moves.setdefault((source, target), node)
        self._become(frozenset([target]), Change.TRANSITION, node)

    # Calls

    def _call(self, node: n.Call) -> None:
        """Follow a call's receiver and arguments, and then apply what the callee may do to Σ and
        the effect.
        """
        callee = self._targets.get(node.name)
        on_this = self._visit_if_this(node.receiver)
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
            self._solution.note_lookup()
            self._own_call(node, callee, self.run.cls)
        elif isinstance(receiver, Class):
            self._other_call(node, callee, self._solution.effect_of_call(receiver, callee.name))

    def _own_call(self, node: n.Node, callee: Method, looked_up_in: Class) -> None:
        """Apply a call `this.m(...)` or `super.m(...)`: Σ becomes the union of the exits of m's bodies.

        If some state in Σ lacks m, the call may wait, and then goes on in any state that has m.
        """
        assert self._family
        self._use_this(node)
        bodies = {state: select(looked_up_in, state, callee.name) for state in sorted(self._sigma - {UNSET})}
        may_wait = None in bodies.values()
        if may_wait:
            bodies = {state: select(looked_up_in, state, callee.name) for state in self._states}
            self._add_effect(frozenset([self._family]))
        exits: set[str] = set()
        for state, body in bodies.items():
            if body:
                exits |= self._exit_of(body, state, is_super=isinstance(node, n.SuperCall))
                if body.is_abstract and isinstance(node, n.SuperCall) and node.name:
                    self.abstract_calls[node.name] = self.this, state, body
        self._become(frozenset(exits), Change.WAIT if may_wait else Change.CALL, node, callee)

    def _exit_of(self, body: Method, state: str, is_super: bool) -> Sigma:
        """Give the states in which `body` may leave `this` when called in `state`, and add its effect."""
        assert self.run.cls
        disturbs = self._add_effect(self._solution.effect(body))
        if body.owner.kind == "state":
            run = Run(body, self.run.cls, state)
            return (
                self._solution.exit_through_super(run) if is_super else self._solution.exit_of_selected(run)
            )
        return self._solution.closure(self.run.cls, frozenset([state])) if disturbs else frozenset([state])

    def _other_call(self, node: n.Node | None, callee: Method, effect: Families) -> None:
        """Apply a call whose receiver is not known to be `this`.

        If its effect holds the family of `this`, it may have moved `this` too, so Σ becomes Σ*.
        """
        if self._add_effect(effect) and self.run.cls:
            self._become(self._solution.closure(self.run.cls, self._sigma), Change.CALLBACK, node, callee)

    def _super_call(self, node: n.SuperCall) -> None:
        """Follow the arguments of `super(...)` or `super.m(...)`, and then apply the callee."""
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
        """Apply a superclass's constructor. If that is of a state class, Σ becomes its exit."""
        self._add_effect(self._solution.effect(constructor))
        if self.run.cls and constructor.owner.kind == "state":
            # If that constructor may set no state, it is reported there.
            exits = self._solution.exit_through_super(Run(constructor, self.run.cls)) - {UNSET}
            self._become(exits, Change.CALL, node, constructor)

    def _new_object(self, node: n.NewObject) -> None:
        """Follow the arguments of `new`, and then apply the constructor as a call on another object."""
        self._visit_all(node.arguments)
        constructor = self._targets.get(node)
        if isinstance(constructor, Method):
            self._other_call(node, constructor, self._solution.effect(constructor))

    # Control

    def _conditional(self, node: n.If) -> None:
        """Follow the condition of an `if` and then each branch, and join Σ over the branches."""
        self._visit(node.condition)
        self._branches(node, [(self.this, node.then), (self.this, node.otherwise)])

    def _binary(self, node: n.Binary) -> None:
        """Follow both operands. The right side of `&&` and `||` is a branch that may be skipped."""
        self._visit(node.left)
        if node.operator in ("&&", "||"):
            self._branches(node, [(self.this, None), (self.this, node.right)])
        else:
            self._visit(node.right)

    def _branches(self, node: n.Node, branches: list[tuple[KnownClass, n.Node | None]]) -> None:
        """Follow each branch from its own Σ, and join those that can end. A branch of None is empty."""
        ways = []
        for start, branch in branches:
            self.this = start
            if branch:
                self._visit(branch)
            if branch is None or self._ends(branch):
                ways.append(self.this)
        self.this = self._join(ways, Change.JOIN, node)

    def _try(self, node: n.Try) -> None:
        """Follow a `try`. A handler starts with Σ as it was before the block, or with Σ* if the block may
        have moved `this`.
        """
        start, disturbances = self.this, self._disturbances
        self._visit(node.body)
        branches: list[tuple[KnownClass, n.Node | None]] = []
        if self._ends(node.body):
            branches.append((self.this, None))
        for handler in node.handlers:
            self.this = start
            if self.run.cls and disturbances != self._disturbances:
                self._become(self._solution.closure(self.run.cls, self._sigma), Change.HANDLER, handler)
            branches.append((self.this, handler.body))
        self._branches(node, branches)

    def _loop(self, node: n.Loop) -> None:
        """Follow turns of a loop until Σ at its head stops growing, and then join the ways out of it."""
        if node.initializer:
            self._visit(node.initializer)
        head = self._join([self.this, self._heads.get(node, self.this)], Change.LOOP, node)
        # An outer loop comes here again, mostly with nothing new.
        if (node, head.states, head.changed_at) in self._loop_ends:
            self.this, disturbances = self._loop_ends[node, head.states, head.changed_at]
            self._disturbances += disturbances
            return
        disturbances, outer_jumps = self._disturbances, self._jumps.count()
        for turn in count(1):
            self.this = head
            exits = self._one_turn(node)
            grown = self._heads[node] = self._join([head, self.this], Change.LOOP, node)
            if grown is head:
                break
            head = grown
            if turn % _PLAIN_TURNS == 0:
                reached = self._solution.after_turns(self.run, node, head.states or frozenset())
                if reached is None:
                    break
                head = replace(head, states=reached)
        self.this = self._join(exits, Change.JOIN, node)
        if self._jumps.count() == outer_jumps:
            self._loop_ends[node, head.states, head.changed_at] = self.this, self._disturbances - disturbances

    def _one_turn(self, node: n.Loop) -> list[KnownClass]:
        """Follow a loop from its head back to its head, and give Σ on each way out of it."""
        exits = []
        if node.condition:
            self._visit(node.condition)
            if not is_literal_true(node.condition):
                exits.append(self.this)
        outer, self._jumps = self._jumps, Jumps()
        self._visit(node.body)
        jumps, self._jumps = self._jumps, outer
        back = [*jumps.continues, self.this] if self._ends(node.body) else jumps.continues
        self.this = self._join(back, Change.JOIN, node)
        if node.update:
            self._visit(node.update)
        return exits + jumps.breaks

    def _jump(self, node: n.Break | n.Continue) -> None:
        """Hand Σ at a `break` or `continue` to the loop around it."""
        (self._jumps.breaks if isinstance(node, n.Break) else self._jumps.continues).append(self.this)

    def _return(self, node: n.Return) -> None:
        """Follow the value of a `return`, and add Σ after it to the run's exit."""
        self._visit_all(n.children(node))
        self.exit |= self._sigma


_RULES: dict[type, Callable[[Follower, Any], None]] = {
    n.This: Follower._use_this,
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
    **dict.fromkeys([
        n.Literal, n.Unary, n.InstanceOf, n.Update, n.Index, n.NewArray, n.Spawn, n.Block, n.Parens,
        n.Declaration, n.Declarator, n.TypeName, n.Assert, n.Throw,
    ], Follower._parts_in_order),
}  # fmt: skip

"""The rules for statements and expressions, which are the same in all three cores.

The paper's rules are big-step. Here each takes one step, in the order in which a derivation meets them: an
assignment waits for its value, and a call is replaced by its body inside `ret`, which [RET] ends.

Where a rule as printed would make the cores disagree, or run a body twice, the step is by our variant of it.
That has a star after its name, and a `departure` that tells the difference.
"""

from __future__ import annotations

from typing import NamedTuple, assert_never

from ...machine.runtime.outcomes import Halt, Verdict
from ...sharing import tree as t
from ...sharing.entities import Entity, Method
from ...sharing.program import Program
from ...sharing.run import why_null_fails
from ...source.wording import indexed
from .memory import MEMORIES, Location, Value


class Self(NamedTuple):
    """The paper's 𝒜(self): the current type, above which an overridden method is sought, and the location."""

    current: Entity
    location: int


class Ready(NamedTuple):
    """The statement `Q = v`: an assignment whose right side has been evaluated."""

    statement: t.Assign
    value: Value


class Ret(NamedTuple):
    """A call that is running: what is left of its body, and the `Self` to restore when that ends."""

    caller: Self
    call: t.Statement
    body: Statements


class Empty:
    """The statement ε, which is what a finished statement becomes."""


Statement = t.Statement | Ready | Ret | Empty
Statements = tuple[Statement, ...]
"""A sequence S₁; …; Sₙ of at least one statement."""


class AppliedRule(NamedTuple):
    """One use of a rule: its name, the `reduct` that replaces the statement, and its lookups and updates."""

    rule: str
    reduct: Statement
    premises: tuple[str, ...] = ()
    departure: str = ""
    """Why the paper's rule does not allow the step, if this is our variant of that rule."""

    @property
    def is_ours(self) -> bool:
        return self.rule == "RET" or bool(self.departure)


def name_of(location: Location | None) -> str:
    """Write `null`, an object's location such as `ℓ₂`, or an entity's name."""
    if isinstance(location, int):
        return indexed("ℓ", location)
    return location.name if location else "null"


def as_body(statements: list[t.Statement]) -> Statements:
    """Make a sequence of the statements of a body, which is a lone ε if there are none."""
    return tuple(statements) or (Empty(),)


class Rules:
    """The state of a reduction, with a method for each rule.

    A rule changes the memory and `receiver` in place.
    """

    def __init__(self, program: Program) -> None:
        assert program.first
        self.program, self.words = program, program.core.words
        self.memory = MEMORIES[program.core](program.entities.top_down)
        self.receiver = Self(program.first, self.memory.allocate(program.first))
        self._departures: list[str] = []
        """The ways in which the step that is being taken differs from its rule as printed."""

    def ass1(self, name: str, value: Value) -> AppliedRule:
        """Write a field of the receiver: `a = v`."""
        return AppliedRule("ASS1", Empty(), (self._write(self.receiver.location, name, value),))

    def ass2(self, path: t.Path, value: Value) -> AppliedRule:
        """Write a field of the object in one of the receiver's fields: `a.b = v`."""
        holder, found = self._holder(path)
        return AppliedRule("ASS2", Empty(), (found, self._write(holder, path.name.text, value)))

    def call1(self, statement: t.MethodCall) -> AppliedRule:
        """Enter a method of the receiver: `m()`."""
        location, name = self.receiver.location, statement.path.name.text
        return self._enter("CALL1", statement, self.receiver, name, self.memory.lookup_method(location, name))

    def call2(self, statement: t.OverriddenCall) -> AppliedRule:
        """Enter the overridden method: `super.m()`, or its like in the other cores."""
        current, location = self.receiver
        method = self.memory.lookup_overridden(current, statement.name.text)
        assert current.parent
        return self._enter("CALL2", statement, Self(current.parent, location), statement.callee, method)

    def call3(self, statement: t.MethodCall) -> AppliedRule:
        """Enter a method of the object in one of the receiver's fields: `a.m()`."""
        (holder, found), name = self._holder(statement.path), statement.path.name.text
        callee = Self(self.memory.types[holder], holder)
        return self._enter("CALL3", statement, callee, name, self.memory.lookup_method(holder, name), found)

    def ret(self, statement: Ret) -> AppliedRule:
        """Restore the caller's receiver after a body.

        The paper does this in the conclusion of each [CALL].
        """
        self.receiver = statement.caller
        return AppliedRule("RET", Empty())

    def clone(self, statement: t.Assign, name: str) -> AppliedRule:
        """Evaluate the right side `new T` or `clone T`, where `name` is T."""
        return AppliedRule("CLONE", Ready(statement, self.memory.allocate(self.program.entities.named[name])))

    def self_(self, statement: t.Assign) -> AppliedRule:
        """Evaluate the right side `this` or `self`."""
        return AppliedRule(self.words.receiver.upper(), Ready(statement, self.receiver.location))

    def field1(self, statement: t.Assign, name: str) -> AppliedRule:
        """Evaluate the right side `a`, a field of the receiver."""
        value, found = self._read(self.receiver.location, name)
        return AppliedRule("FIELD1", Ready(statement, value), (found,))

    def field2(self, statement: t.Assign, path: t.Path) -> AppliedRule:
        """Evaluate the right side `a.b`."""
        holder, first = self._holder(path)
        value, second = self._read(holder, path.name.text)
        return AppliedRule("FIELD2", Ready(statement, value), (first, second))

    def seq(self, statements: Statements) -> tuple[AppliedRule, Statements]:
        """Drop a finished statement: ε; S → S."""
        return AppliedRule("SEQ", statements[1]), statements[1:]

    def step(self, statements: Statements) -> tuple[AppliedRule, Statements]:
        """Take one step in a sequence that has not ended, and give the rule used and the sequence afterwards.

        Raise `Halt` on reaching through `null`, and `KeyError` for a missing member.
        """
        first, rest = statements[0], statements[1:]
        if isinstance(first, Empty):
            return self.seq(statements)
        if isinstance(first, Ret) and not has_ended(first.body):
            applied, inner = self.step(first.body)
            return applied, (first._replace(body=inner), *rest)
        self._departures = []
        applied = self._contract(first)
        if self._departures:
            applied = applied._replace(rule=f"{applied.rule}*", departure="; ".join(self._departures))
        return applied, (applied.reduct, *rest)

    def _contract(self, statement: t.Statement | Ready | Ret) -> AppliedRule:
        """Apply the rule that fits a statement which is itself the redex."""
        match statement:
            case Ret():
                return self.ret(statement)
            case Ready(statement=t.Assign(target=path), value=value):
                return self.ass2(path, value) if path.holder else self.ass1(path.name.text, value)
            case t.MethodCall():
                return self.call3(statement) if statement.path.holder else self.call1(statement)
            case t.OverriddenCall():
                return self.call2(statement)
            case t.Assign():
                return self._evaluate(statement, statement.value)
        assert_never(statement)

    def _evaluate(self, statement: t.Assign, right: t.Value | None) -> AppliedRule:
        """Apply the rule that evaluates the right side of an assignment."""
        match right:
            case t.Create():
                return self.clone(statement, right.entity.text)
            case t.Path() if right.holder:
                return self.field2(statement, right)
            case t.Path():
                return self.field1(statement, right.name.text)
            case t.Receiver() | None:
                return self.self_(statement)
        assert_never(right)

    def _enter(
        self, rule: str, call: t.Statement, callee: Self, sought: str, method: Method, *before: str
    ) -> AppliedRule:
        """Make `callee` the receiver, and replace a call by the body of `method` inside `ret`.

        `sought` is the method as the lookup names it, and `before` are the premises that come before that
        lookup. A body that calls an overridden method needs its own entity as the current type, or else that
        call could find the same body again.
        """
        (current, location), owner = callee, method.owner
        if current is not owner and any(isinstance(one, t.OverriddenCall) for one in method.decl.statements):
            self._departures.append(f"the current type becomes {owner}, where the paper has {current}")
            current = owner
        caller, self.receiver = self.receiver, Self(current, location)
        found = f"G({name_of(location)}, {sought}) is the body of {method.owner}.{method.name}"
        return AppliedRule(rule, Ret(caller, call, as_body(method.decl.statements)), (*before, found))

    def _holder(self, path: t.Path) -> tuple[int, str]:
        """Read the `a` of a path `a.b`, and give the object and the premise. Raise `Halt` if it is `null`."""
        value, found = self._read(self.receiver.location, path.first.text)
        if value is None:
            raise Halt(Verdict.EXCEPTION, why_null_fails(path))
        return value, found

    def _read(self, location: int, name: str) -> tuple[Value, str]:
        """Read a field, and give its value and the premise that describes the lookup."""
        holder = self.memory.lookup_field(location, name)
        value = self.memory.records[holder][name]
        self._note_departure(location, name, is_write=False)
        return value, f"G({name_of(location)}, {name}) = {name_of(value)}, read from {name_of(holder)}"

    def _write(self, location: int, name: str, value: Value) -> str:
        """Write a field, and give the premise that describes the update."""
        written = ", ".join(name_of(holder) for holder in self.memory.update(location, name, value))
        self._note_departure(location, name, is_write=True)
        return f"U(ℳ, {name_of(location)}, {name}, {name_of(value)}) writes to {written}"

    def _note_departure(self, location: int, name: str, is_write: bool) -> None:
        """Record, once for this step, how reading or writing a field differs from the paper, if it does."""
        departure = self.memory.departure(location, name, is_write)
        if departure and departure not in self._departures:
            self._departures.append(departure)


def has_ended(statements: Statements) -> bool:
    """Whether a sequence has been reduced to a lone ε."""
    return len(statements) == 1 and isinstance(statements[0], Empty)

"""The rules for statements and expressions, which are the same in all three cores.

The paper's rules are big-step. Here each takes one step, in the order in which a derivation meets them: an
assignment waits for its value, and a call is replaced by its body inside `ret`, which [RET] ends.
"""

from __future__ import annotations

from typing import NamedTuple

from ...machine.runtime.outcomes import Halt, Verdict
from ...sharing import tree as t
from ...sharing.entities import Entity, Method
from ...sharing.program import Program
from ...source.wording import indexed
from .memory import MEMORIES, Location, Value


class Self(NamedTuple):
    """𝒜(self), without the real type, which the location has."""

    current: Entity
    location: int


class Ready(NamedTuple):
    """`Q = v`: an assignment whose value is known."""

    statement: t.Assign
    value: Value


class Ret(NamedTuple):
    """A running body, with what `self` is to be again after it."""

    caller: Self
    call: t.Statement
    body: Statements


class Empty:
    """ε"""


Statement = t.Statement | Ready | Ret | Empty
Statements = tuple[Statement, ...]
"""S₁; …; Sₙ, with at least one."""


class Move(NamedTuple):
    rule: str
    reduct: Statement
    premises: tuple[str, ...] = ()


def name_of(o: Location | None) -> str:
    return "null" if o is None else indexed("ℓ", o) if isinstance(o, int) else o.name


def body(statements: list[t.Statement]) -> Statements:
    return tuple(statements) or (Empty(),)


class Rules:
    """They change 𝒜 and ℳ in place, and give the statement that is left."""

    def __init__(self, program: Program) -> None:
        assert program.first
        self.program, self.words = program, program.core.words
        self.memory = MEMORIES[program.core](program.entities.top_down)
        self.receiver = Self(program.first, self.memory.allocate(program.first))

    def ass1(self, a: str, v: Value) -> Move:
        return Move("ASS1", Empty(), (self._u(self.receiver.location, a, v),))

    def ass2(self, path: t.Path, v: Value) -> Move:
        holder, found = self._holder(path)
        return Move("ASS2", Empty(), (found, self._u(holder, path.name.text, v)))

    def call1(self, s: t.Call) -> Move:
        o, m = self.receiver.location, s.path.name.text
        return self._enter("CALL1", s, o, m, self.memory.g_method(o, m))

    def call2(self, s: t.OverriddenCall) -> Move:
        method = self.memory.g_overridden(self.receiver.current, s.name.text)
        return self._enter("CALL2", s, self.receiver.location, overridden(s), method)

    def call3(self, s: t.Call) -> Move:
        (o, found), m = self._holder(s.path), s.path.name.text
        return self._enter("CALL3", s, o, m, self.memory.g_method(o, m), found)

    def ret(self, s: Ret) -> Move:
        """Ours: what the conclusion of a [CALL] does once its premise is derived."""
        self.receiver = s.caller
        return Move("RET", Empty())

    def clone(self, s: t.Assign, name: str) -> Move:
        return Move("CLONE", Ready(s, self.memory.allocate(self.program.entities.named[name])))

    def self_(self, s: t.Assign) -> Move:
        return Move(self.words.receiver.upper(), Ready(s, self.receiver.location))

    def field1(self, s: t.Assign, a: str) -> Move:
        v, found = self._g(self.receiver.location, a)
        return Move("FIELD1", Ready(s, v), (found,))

    def field2(self, s: t.Assign, path: t.Path) -> Move:
        holder, first = self._holder(path)
        v, second = self._g(holder, path.name.text)
        return Move("FIELD2", Ready(s, v), (first, second))

    def seq(self, statements: Statements) -> tuple[Move, Statements]:
        return Move("SEQ", statements[1]), statements[1:]

    def step(self, statements: Statements) -> tuple[Move, Statements]:
        """For any but a lone ε. Raises `Halt`, or `KeyError` for a missing member."""
        first, rest = statements[0], statements[1:]
        if isinstance(first, Empty):
            return self.seq(statements)
        if isinstance(first, Ret) and not has_ended(first.body):
            move, inner = self.step(first.body)
            return move, (first._replace(body=inner), *rest)
        move = self._contract(first)
        return move, (move.reduct, *rest)

    def _contract(self, s: t.Statement | Ready | Ret) -> Move:
        match s:
            case Ret():
                return self.ret(s)
            case Ready(t.Assign(target=path), v):
                return self.ass2(path, v) if path.holder else self.ass1(path.name.text, v)
            case t.Call():
                return self.call3(s) if s.path.holder else self.call1(s)
            case t.OverriddenCall():
                return self.call2(s)
            case t.Assign(value=t.Create(entity=name)):
                return self.clone(s, name.text)
            case t.Assign(value=t.Path() as path):
                return self.field2(s, path) if path.holder else self.field1(s, path.name.text)
        assert isinstance(s, t.Assign)
        return self.self_(s)

    def _enter(self, rule: str, call: t.Statement, o: int, sought: str, method: Method, *before: str) -> Move:
        caller, self.receiver = self.receiver, Self(method.owner, o)
        found = f"G({name_of(o)}, {sought}) is the body of {method.owner}.{method.name}"
        return Move(rule, Ret(caller, call, body(method.decl.statements)), (*before, found))

    def _holder(self, path: t.Path) -> tuple[int, str]:
        v, found = self._g(self.receiver.location, path.first.text)
        if v is None:
            raise Halt(Verdict.EXCEPTION, f"`{path.first.text}` is `null`, so it has no `{path.name.text}`")
        return v, found

    def _g(self, o: int, a: str) -> tuple[Value, str]:
        holder = self.memory.g_field(o, a)
        v = self.memory.records[holder][a]
        return v, f"G({name_of(o)}, {a}) = {name_of(v)}, read from {name_of(holder)}"

    def _u(self, o: int, a: str, v: Value) -> str:
        written = ", ".join(name_of(holder) for holder in self.memory.u(o, a, v))
        return f"U(ℳ, {name_of(o)}, {a}, {name_of(v)}) writes to {written}"


def has_ended(statements: Statements) -> bool:
    return len(statements) == 1 and isinstance(statements[0], Empty)


def overridden(s: t.OverriddenCall) -> str:
    return f"{s.keyword.text}{'.' if s.dot else ' '}{s.name.text}"

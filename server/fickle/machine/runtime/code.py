"""Compiled bodies, and the shapes of the objects that they run on. Each refers to the other.

A body is a graph of operations over the registers of one frame.
Register 0 holds `this`, the parameters follow, and above them locals and temporaries form a stack.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple

from ...check.model.effects import NO_EFFECT, Effect
from ...check.model.symbols import Class, Local, Method
from ...check.model.types import Type
from ...source.place import Span
from ...syntax.declarations import Decl
from ...syntax.nodes import Loop, Node

Registers = list[Any]


class Step(Enum):
    """The atomic steps. Whatever a thread computes between two of them, no other thread can see."""

    START = "start"
    READ = "read"
    WRITE = "write"
    CALL = "call"
    NEW = "new"
    RETURN = "return"
    RECLASSIFY = "reclassify"
    SPAWN = "spawn"
    PRINT = "print"
    CLASS = "class"
    """Reading an object's class, to test it or to join it to a string."""
    TURN = "turn"


class Handler(NamedTuple):
    caught: Class | None
    op: Op
    register: int
    outer: Handler | None


class Variable(NamedTuple):
    """The locals in scope, innermost first."""

    local: Local
    register: int
    outer: Variable | None


class Op:
    """At most one atomic step, then local computation. `run` does both and gives the next operation."""

    __slots__ = (
        "callee", "code", "handler", "height", "is_tail", "label", "loops", "name", "node", "result",
        "resume", "run", "shape", "starts_statement", "step", "subject", "variables",
    )  # fmt: skip

    run: Callable[[Any, Any, Registers], Op]
    """Generated code, which takes the machine, the thread and its registers."""
    height: int
    """How many registers are in use when it starts."""
    handler: Handler | None
    variables: Variable | None
    name: str
    """Of the field or method."""
    result: int
    """The register in which a call leaves its value, before it goes on at `resume`."""
    resume: Op

    def __init__(self, code: Code, label: str) -> None:
        self.code = code
        self.label = label
        self.step: Step | None = None
        self.node: Node | None = None
        self.subject: Callable[[Registers], Any] | None = None
        """The object that the step reads, writes or calls."""
        self.callee: Method | Code | None = None
        """Where no dispatch is needed, what a call runs; or the body of a `spawn`."""
        self.shape: Shape | None = None
        """What `new` makes, what `⇓` turns `this` into, or where a StateJ `super` call looks."""
        self.loops: tuple[Loop, ...] = ()
        """Those of its own body that it is in, outermost first."""
        self.is_tail = False
        self.starts_statement = False

    @property
    def span(self) -> Span | None:
        return self.code.span(self.node)


class Code:
    __slots__ = ("anchor", "arity", "effect", "entry", "method", "padding", "title")

    entry: Op

    def __init__(self, title: str, anchor: Decl | None, method: Method | None, arity: int) -> None:
        self.title = title
        self.anchor = anchor
        self.method = method
        """None for top-level code."""
        self.arity = arity
        """How many registers the caller fills, register 0 included."""
        self.padding: Registers = []
        """Enough to fill up a frame that has at least register 0."""
        self.effect: Effect = NO_EFFECT

    def span(self, node: Node | None) -> Span | None:
        return self.anchor.place(node).span if self.anchor and node else None


class Methods(dict[str, Code | None]):
    """Compiles each method when it is first called."""

    def __init__(self, find: Callable[[str], Code | None]) -> None:
        self._find = find

    def __missing__(self, name: str) -> Code | None:
        code = self[name] = self._find(name)
        return code


class Shape:
    """What an object is at one moment: its class and, in StateJ, its state. Or an array's type."""

    __slots__ = ("cls", "guarded", "has_lock", "initial", "kept", "methods", "name", "slots", "state")

    def __init__(self, of: Type, state: str | None = None) -> None:
        self.name = str(of)
        self.cls = of if isinstance(of, Class) else None
        self.state = state
        self.methods = Methods(lambda name: None)
        self.slots: dict[str, int] = {}
        self.initial: list[Any] = []
        self.kept = 0
        """How many of the first slots outlive a `⇓` or transition."""
        self.has_lock = False
        """Then slot 0 tells whether a thread holds it."""
        self.guarded: set[str] = set()
        """The slots that only the holder of the lock can reach."""

    def add(self, name: str, value: Any) -> None:
        self.slots[name] = len(self.initial)
        self.initial.append(value)

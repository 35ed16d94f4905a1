"""Compiled bodies. A body is a graph of operations over the registers of one frame.

Register 0 holds `this`, the parameters follow, and above them locals and temporaries form a stack.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import TYPE_CHECKING, Any, NamedTuple

from ..check.model.effects import NO_EFFECT, Effect
from ..check.model.symbols import Class, Local, Method
from ..source.place import Span
from ..syntax.declarations import Decl
from ..syntax.nodes import Node

if TYPE_CHECKING:
    from .heap import Shape
    from .state import Machine, Thread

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
    SHOW = "show"
    """Reading an object's class, to join it to a string."""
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
        "callee", "code", "handler", "height", "is_tail", "label", "name", "node", "result", "resume", "run",
        "shape", "starts_statement", "step", "subject", "variables",
    )  # fmt: skip

    run: Callable[[Machine, Thread, Registers], Op]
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

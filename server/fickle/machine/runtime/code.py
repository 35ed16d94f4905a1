"""Compiled bodies, and the shapes of the objects that they run on. Each refers to the other.

A body is a graph of operations over the registers of one frame. Register 0 holds `this`, the parameters
follow, and above them locals and temporaries form a stack. `machine/compile/__init__.py` has an example.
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
    """The kinds of atomic step. Whatever a thread computes between two steps, no other thread can see.

    `explore/merging.py` decides for each kind whether other threads can observe it.
    """

    START = "start"
    """The first step of a thread, or its first after a `spawn`. It touches nothing shared."""
    READ = "read"
    WRITE = "write"
    CALL = "call"
    NEW = "new"
    RETURN = "return"
    RECLASSIFY = "reclassify"
    SPAWN = "spawn"
    JOIN = "join"
    """The step of the main program's `join()`, which waits until its thread is the only one left."""
    PRINT = "print"
    CLASS = "class"
    """The step that reads an object's class, to test it or to join it to a string."""
    TURN = "turn"
    """The step that begins a turn of a loop, just before the condition is tested."""


class Handler(NamedTuple):
    """One `catch` clause, as a link in the list of all that are in force, innermost first."""

    exception_class: Class | None
    """The class that the clause catches. An unknown class is None, and catches nothing."""
    op: Op
    """The first operation of the clause's body."""
    register: int
    """The register that receives the exception."""
    outer: Handler | None


class Variable(NamedTuple):
    """A local and its register, as a link in the list of all that are in scope, innermost first."""

    local: Local
    register: int
    outer: Variable | None


class Op:
    """An operation: at most one atomic step, followed by computation that only its own thread can see."""

    __slots__ = (
        "callee", "code", "handler", "height", "is_marked", "is_tail", "label", "loops", "member_name",
        "node", "result", "resume", "run", "shape", "starts_statement", "step", "subject", "variables",
    )  # fmt: skip

    run: Callable[[Any, Any, Registers], Op]
    """The generated function. It takes the machine, the thread and its registers, does the whole operation,
    and gives the next one.
    """
    height: int
    """The number of registers that are in use when the operation starts."""
    handler: Handler | None
    variables: Variable | None
    member_name: str
    """The field or method that the step names, or the state that a transition enters. Otherwise empty."""
    result: int
    """The register in which a call or `spawn` leaves its value, before the thread goes on at `resume`."""
    resume: Op

    def __init__(self, code: Code, label: str) -> None:
        self.code = code
        self.label = label
        """The name by which generated code refers to this operation."""
        self.step: Step | None = None
        self.node: Node | None = None
        self.subject: Callable[[Registers], Any] | None = None
        """A function that finds, in the registers, the object that the step reads, writes or calls."""
        self.callee: Method | Code | None = None
        """The method that a call or `new` runs if it needs no dispatch, or the body that a `spawn` starts."""
        self.shape: Shape | None = None
        """The shape that `new` makes, that `⇓` gives to `this`, or in which a StateJ `super` call looks."""
        self.loops: tuple[Loop, ...] = ()
        """The loops of its own body that are around the operation, outermost first."""
        self.is_tail = False
        """Whether this is a call after which the body only returns, or the thread only ends."""
        self.is_marked = False
        """Whether this is a call that stands on a line with the mark `//~ may-wait`."""
        self.starts_statement = False
        """Whether the debugger can stop before this operation."""

    @property
    def span(self) -> Span | None:
        return self.code.span(self.node)


class Code:
    """A compiled body: a method, a constructor, the main program or the body of a `spawn`."""

    __slots__ = ("anchor", "arity", "effect", "entry", "has_this", "method", "padding", "self_calls", "title")

    entry: Op

    def __init__(self, title: str, anchor: Decl | None, method: Method | None, arity: int) -> None:
        self.title = title
        """The name that stack traces show."""
        self.anchor = anchor
        """The declaration from whose start the body's nodes count their offsets."""
        self.method = method
        """The method or constructor. Top-level code, with which a thread starts, has None."""
        self.has_this = method is not None and not method.is_static
        self.arity = arity
        """The number of registers that the caller fills, register 0 included."""
        self.padding: Registers = []
        """Enough empty registers to make a whole frame out of one that has at least register 0."""
        self.effect: Effect = NO_EFFECT
        self.self_calls: list[Op] = []
        """The last actions that call a method with this one's name, and so may be this one calling itself."""

    def span(self, node: Node | None) -> Span | None:
        """Give the place in its file of a node of this body, or None if there is no node or no source."""
        return self.anchor.place(node).span if self.anchor and node else None


class Methods(dict[str, Code | None]):
    """A shape's table from method names to code, with None for a method that the shape lacks.

    A name is looked up, and its method compiled, when it is first asked for.
    """

    def __init__(self, find: Callable[[str], Code | None]) -> None:
        self._find = find

    def __missing__(self, name: str) -> Code | None:
        code = self[name] = self._find(name)
        return code


class Shape:
    """The layout that objects of one class share, or in StateJ those of one class in one state.

    Re-classifying an object gives it another shape. An array's shape has only a name and one initial value.
    """

    __slots__ = ("cls", "guarded", "has_lock", "initial", "kept", "methods", "name", "slots", "state")

    def __init__(self, of: Type, state: str | None = None) -> None:
        self.name = str(of)
        self.cls = of if isinstance(of, Class) else None
        self.state = state
        self.methods = Methods(lambda name: None)
        self.slots: dict[str, int] = {}
        """For each field and attribute, its index among an object's values, which is called its slot."""
        self.initial: list[Any] = []
        """The values of a new object."""
        self.kept = 0
        """The number of slots, from the first on, that keep their values through a `⇓` or a transition."""
        self.has_lock = False
        """Whether this is a StateJ state class. If so, slot 0 tells whether a thread holds the lock."""
        self.guarded: set[str] = set()
        """The names of the fields and attributes that only the holder of the lock can reach."""

    def add_slot(self, name: str, value: Any) -> None:
        self.slots[name] = len(self.initial)
        self.initial.append(value)

"""A configuration, and what a rule is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...check.model.effects import NO_EFFECT, Effect
from ...check.model.symbols import Class, Method
from ...check.model.types import Type
from ...check.program import Program
from ...machine.runtime.heap import MESSAGE, initial_field_value
from ...machine.runtime.outcomes import Halt, Verdict
from .lowering import body_term
from .terms import ASSIGNMENT_TO, Activation, Address, Expr, Form, value

Frame = dict[str, Any]


@dataclass(slots=True)
class Object:
    cls: Class
    fields: dict[str, Any]
    state: str | None = None
    attributes: dict[str, Any] = field(default_factory=dict)

    def holder_of(self, name: str) -> dict[str, Any]:
        return self.attributes if name in self.attributes else self.fields


class Array(NamedTuple):
    type: Type
    elements: list[Any]


@dataclass(slots=True)
class Thread:
    """⟨ζ, Θ, e⟩. In FSJ the frames hold only variables that are declared or assigned, which it lacks."""

    number: int
    stack: list[Frame]
    term: Expr
    effect: Effect = NO_EFFECT


@dataclass(slots=True)
class World:
    """≪χ, γ, threads≫, under a program. A rule changes it in place."""

    program: Program
    is_fsj: bool
    synchronised: bool
    gamma: dict[Class, int]
    room: int
    """How many more elements and characters may be made. They are shown cut, so no other bound sees them."""
    heap: dict[Address, Any] = field(default_factory=dict)
    """Each is an `Object` or an `Array`."""
    threads: list[Thread] = field(default_factory=list)
    started: int = 0
    output: list[str] = field(default_factory=list)

    def allocate(self, made: Object | Array) -> Address:
        address = Address(len(self.heap) + 1)
        self.heap[address] = made
        return address

    def initial(self, cls: Class) -> Object:
        fields = {name: initial_field_value(f) for name, f in cls.all_fields().items() if not f.is_attribute}
        is_exception = cls.is_subclass_of(self.program.table.built_ins["Exception"])
        return Object(cls, {MESSAGE: "", **fields} if is_exception else fields)

    def start(self, frame: Frame, term: Expr) -> None:
        self.started += 1
        self.threads.append(Thread(self.started, [frame], term))

    def enter(self, thread: Thread, call: Expr, running: Activation, arguments: list[Any]) -> Expr:
        """The body, ready to run. Fickle_MT pushes a frame, and FSJ substitutes."""
        method = running.method
        if len(arguments) != len(method.parameters):
            raise Halt(Verdict.STUCK, f"`{method}` is given the wrong number of arguments", call.span)
        frame = {name: given for (name, _), given in zip(method.parameters, arguments, strict=True)}
        frame["this"] = running.receiver
        body = body_term(self.program, method)
        if self.is_fsj:
            assigned = _assigned(body)
            body = _substitute(body, {name: frame.pop(name) for name in [*frame] if name not in assigned})
        thread.stack.append(frame)
        return Expr(Form.RET, (body,), running, call.span)

    def effect_of(self, method: Method) -> Effect:
        return self.program.effect_of(method) if self.synchronised and not self.is_fsj else NO_EFFECT


def _assigned(body: Expr) -> set[str]:
    terms = [body]
    for term in terms:
        terms += term.parts
    places = [term.label[0] if term.form is Form.MODIFY else term for term in terms if term.parts]
    return {one.label for one in places if one.form in (Form.VARIABLE, ASSIGNMENT_TO[Form.VARIABLE])}


def _substitute(term: Expr, values: Frame) -> Expr:
    """e[this := ι, x̄ := ῑ]."""
    name = "this" if term.form is Form.THIS else term.label if term.form is Form.VARIABLE else ""
    if name in values:
        return value(values[name])
    if not term.parts:
        return term
    return term._replace(parts=tuple([_substitute(part, values) for part in term.parts]))


Rewrite = Callable[[World, Thread, Expr], Expr]


class Rule(NamedTuple):
    name: str
    rewrite: Rewrite
    """From the redex to what takes its place. It raises `Halt` if the program ends there."""
    is_ours: bool
    actions: int
    """How many lines of the machine's trace it stands for, returns aside. A saved schedule goes by those."""


def rule(name: str, *, ours: bool = False, actions: int = 0) -> Callable[[Rewrite], Rule]:
    return lambda rewrite: Rule(name, rewrite, ours, actions)

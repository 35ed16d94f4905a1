"""The state that the rules of Fickle_MT and FSJ change, and the record that describes a rule."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...check.model.effects import NO_EFFECT, Effect
from ...check.model.symbols import Body, Class, Method
from ...check.model.types import Type
from ...check.program import Program
from ...machine.runtime.heap import MESSAGE, initial_field_value
from ...machine.runtime.outcomes import Halt, Verdict
from .lowering import body_term
from .terms import Activation, Address, Expr, Form, value

Frame = dict[str, Any]
"""The values of one call's variables and of `this`, by name. Fickle_MT calls it ρ."""


@dataclass(slots=True)
class Object:
    """An object in the heap. Only an object of a StateJ state class has a `state` and its `attributes`."""

    cls: Class
    fields: dict[str, Any]
    state: str | None = None
    attributes: dict[str, Any] = field(default_factory=dict)

    def slots_with(self, name: str) -> dict[str, Any]:
        """Give the dictionary in which `name` is kept: the attributes if it is one, else the fields."""
        return self.attributes if name in self.attributes else self.fields


class Array(NamedTuple):
    type: Type
    elements: list[Any]


@dataclass(slots=True)
class Thread:
    """Fickle_MT's thread ⟨ζ, Θ, e⟩: a stack of frames, the effect that it holds in γ, and a term.

    FSJ has no frames. There they hold only what substitution cannot handle: local variables, and parameters
    that are assigned to.
    """

    number: int
    stack: list[Frame]
    term: Expr
    effect: Effect = NO_EFFECT
    source: Body | None = None
    """The main program or method from whose text the thread's first term comes."""


@dataclass(slots=True)
class World:
    """The configuration ≪χ, γ, threads≫, with the program that runs. A rule changes it in place."""

    program: Program
    is_fsj: bool
    synchronised: bool
    gamma: dict[Class, int]
    """For each root class, -1 if a thread may re-classify its objects, else how many use them."""
    room: int
    """How many more array elements and characters may be made.

    Long arrays and strings are shown cut short, so the bound on the output's size does not limit them.
    """
    heap: dict[Address, Any] = field(default_factory=dict)
    """The `Object` or `Array` at each address. Fickle_MT calls it χ."""
    threads: list[Thread] = field(default_factory=list)
    threads_started: int = 0
    output: list[str] = field(default_factory=list)

    def allocate(self, made: Object | Array) -> Address:
        address = Address(len(self.heap) + 1)
        self.heap[address] = made
        return address

    def blank_object(self, cls: Class) -> Object:
        """Make an object whose fields have their initial values. It is not yet in the heap."""
        fields = {name: initial_field_value(f) for name, f in cls.all_fields().items() if not f.is_attribute}
        is_exception = cls.is_subclass_of(self.program.table.built_ins["Exception"])
        return Object(cls, {MESSAGE: "", **fields} if is_exception else fields)

    def start_thread(self, frame: Frame, term: Expr, source: Body | None = None) -> None:
        """Add a thread with the next free number, which runs `term` in `frame`."""
        self.threads_started += 1
        self.threads.append(Thread(self.threads_started, [frame], term, source=source))

    def enter_body(self, thread: Thread, call: Expr, activation: Activation, arguments: list[Any]) -> Expr:
        """Push a frame for a call, and give the term that runs the method's body.

        Fickle_MT keeps `this` and the arguments in the frame, while FSJ substitutes them into the body.
        """
        method = activation.method
        if len(arguments) != len(method.parameters):
            raise Halt(Verdict.STUCK, f"`{method}` is given the wrong number of arguments", call.span)
        frame = {name: given for (name, _), given in zip(method.parameters, arguments, strict=True)}
        frame["this"] = activation.receiver
        body = body_term(self.program, method)
        if self.is_fsj:
            assigned = assigned_variables(body)
            body = _substitute(body, {name: frame.pop(name) for name in [*frame] if name not in assigned})
        thread.stack.append(frame)
        return Expr(Form.RET, (body,), activation, call.span)

    def effect_of(self, method: Method) -> Effect:
        """Give the effect that a call of the method claims in γ, which is empty if γ is not in use."""
        return self.program.effect_of(method) if self.synchronised and not self.is_fsj else NO_EFFECT


def assigned_variables(body: Expr) -> set[str]:
    """Give the names of the variables that a body assigns to, also by `+=`, `++` and the like."""
    terms = [body]
    for term in terms:
        terms += term.parts
    modified = [place for place, _ in (term.label for term in terms if term.form is Form.MODIFY)]
    assigned = {term.label for term in terms if term.form is Form.SET_VARIABLE}
    return assigned | {place.label for place in modified if place.form is Form.VARIABLE}


def _substitute(term: Expr, values: Frame) -> Expr:
    """Replace `this` and the variables that `values` names by their values: e[this := ι, x̄ := ῑ]."""
    name = "this" if term.form is Form.THIS else term.label if term.form is Form.VARIABLE else ""
    if name in values:
        return value(values[name])
    if not term.parts:
        return term
    return term._replace(parts=tuple([_substitute(part, values) for part in term.parts]))


Rewrite = Callable[[World, Thread, Expr], Expr]


class Rule(NamedTuple):
    """A rule of reduction, without its side conditions, which `choice.py` checks."""

    name: str
    rewrite: Rewrite
    """Gives the term that replaces the redex, and may change the world or raise `Halt`."""
    is_ours: bool
    actions: int
    """How many events of the machine's trace the rule stands for, not counting returns.

    A saved schedule is followed by matching these against the trace.
    """


def rule(name: str, *, ours: bool = False, actions: int = 0) -> Callable[[Rewrite], Rule]:
    """Make a decorator that turns a rewriting function into a `Rule`."""
    return lambda rewrite: Rule(name, rewrite, ours, actions)

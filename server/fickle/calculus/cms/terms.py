"""The syntax of CMS: Figure 10, with the core expressions of Figure 12."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..writing import literal, separated

ENCLOSING = "this"
"""The parameter that stands for the declaration around a method. No MCL name can hide it."""


@dataclass(frozen=True, slots=True)
class Term:
    label: str = ""
    parts: tuple[Term, ...] = ()

    @property
    def strict(self) -> int:
        """How many of its parts are evaluated, left to right, before it reduces."""
        return len(self.parts)

    def __str__(self) -> str:
        return text_of(self)


class Var(Term):
    """A module's variable, local or deferred."""


class Bound(Term):
    """A parameter or `let` variable."""


@dataclass(frozen=True, slots=True)
class Const(Term):
    value: int | bool | str = 0


class Operator(Term):
    @property
    def strict(self) -> int:
        return 1 if self.label in ("&&", "||") else len(self.parts)


class If(Term):
    @property
    def strict(self) -> int:
        return 1


class Let(Term):
    """With no label it is `e₁; e₂`."""

    @property
    def strict(self) -> int:
        return 1


class New(Term):
    """A value, once its one part is a declaration."""


class Call(Term):
    """Its parts are the receiver and the arguments."""


class MethodTerm(NamedTuple):
    result: Term
    parameters: tuple[tuple[Term, str], ...]
    body: Term


@dataclass(frozen=True, slots=True)
class Declaration(Term):
    """Its label is the class's name, tagged with its defining loader."""

    methods: dict[str, MethodTerm] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class Module:
    """[ι; o; ρ]."""

    inputs: dict[str, str] = field(default_factory=dict)
    outputs: dict[str, Term] = field(default_factory=dict)
    locals: dict[str, Term] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Basic:
    module: Module
    expression: Term


@dataclass(frozen=True, slots=True)
class Sum:
    """A configuration plus a module. The sum of two modules reduces to a module."""

    configuration: Configuration | Module
    module: Module


@dataclass(frozen=True, slots=True)
class Link:
    """The low-priority link⁻."""

    renaming: dict[str, str]
    configuration: Configuration | Module


Configuration = Basic | Sum | Link


def layout(term: Term) -> list[Term | str]:
    """Its own words, with its parts in their places."""
    parts = term.parts
    if isinstance(term, Const):
        return [literal(term.value)]
    if isinstance(term, Operator):
        if len(parts) == 1:
            return [f"({term.label}", parts[0], ")"]
        return ["(", parts[0], f" {term.label} ", parts[1], ")"]
    if isinstance(term, If):
        return ["if (", parts[0], ") { ", parts[1], " } else { ", parts[2], " }"]
    if isinstance(term, Let):
        if term.label:
            return [f"(let {term.label} = ", parts[0], " in ", parts[1], ")"]
        return ["(", parts[0], "; ", parts[1], ")"]
    if isinstance(term, New):
        return ["new ", parts[0], "()"]
    if isinstance(term, Call):
        receiver: list[Term | str] = [] if parts[0] == Bound(ENCLOSING) else [parts[0], "."]
        return [*receiver, f"{term.label}(", *separated(parts[1:]), ")"]
    if isinstance(term, Declaration):
        methods = [_method_text(name, method) for name, method in term.methods.items()]
        return [" ".join([f"class {term.label} {{", *methods, "}"])]
    return [term.label]


def text_of(term: Term) -> str:
    return "".join([piece if isinstance(piece, str) else text_of(piece) for piece in layout(term)])


def _method_text(name: str, method: MethodTerm) -> str:
    parameters = ", ".join([f"{text_of(declared)} {parameter}" for declared, parameter in method.parameters])
    return f"static {text_of(method.result)} {name}({parameters}) {{ {text_of(method.body)} }}"


def configuration_text(configuration: Configuration | Module) -> str:
    if isinstance(configuration, Link):
        links = ", ".join(f"{name} : {target}" for name, target in configuration.renaming.items())
        return f"link⁻ {{{links}}}\n{configuration_text(configuration.configuration)}"
    module = configuration if isinstance(configuration, Module) else configuration.module
    assignments = [
        ",\n  ".join([f"{k} : {v}" for k, v in part.items()])
        for part in (module.inputs, module.outputs, module.locals)
    ]
    text = "[ " + "\n; ".join(assignments) + "\n]"
    if isinstance(configuration, Sum):
        return f"({configuration_text(configuration.configuration)}\n+ {text})"
    if isinstance(configuration, Module):
        return text
    return f"⟨{text}, {text_of(configuration.expression)}⟩"

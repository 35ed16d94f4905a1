"""The syntax of CMS: the modules and configurations of Figure 10, and the core expressions of Figure 12."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

from ..writing import literal, separated

ENCLOSING = "this"
"""The parameter that stands for the declaration around a method. No MCL name can hide it."""


@dataclass(frozen=True, slots=True)
class Term:
    """A core expression. Its `parts` are its subexpressions, and its `label` is a name or an operator."""

    label: str = ""
    parts: tuple[Term, ...] = ()

    @property
    def strict(self) -> int:
        """How many of its parts are evaluated, left to right, before it reduces."""
        return len(self.parts)

    # mypy enforces this without `ABC`, whose metaclass would slow down every `isinstance`.
    @abstractmethod
    def layout(self) -> list[Term | str]:
        """List its own words and symbols, with its parts in their places and not yet written out."""

    def __str__(self) -> str:
        return text_of(self)


class Name(Term):
    """A term that is written as its label. One of this very class names a primitive type in a signature."""

    def layout(self) -> list[Term | str]:
        return [self.label]


class Var(Name):
    """A variable of a module: a local one has a definition, and a deferred one waits for an input."""


class Bound(Name):
    """A parameter or `let` variable."""


@dataclass(frozen=True, slots=True)
class Const(Term):
    value: int | bool | str = 0

    def layout(self) -> list[Term | str]:
        return [literal(self.value)]


class Operator(Term):
    """The operator `label` applied to one or two operands."""

    @property
    def strict(self) -> int:
        return 1 if self.label in ("&&", "||") else len(self.parts)

    def layout(self) -> list[Term | str]:
        if len(self.parts) == 1:
            return [f"({self.label}", self.parts[0], ")"]
        return ["(", self.parts[0], f" {self.label} ", self.parts[1], ")"]


class If(Term):
    strict = 1

    def layout(self) -> list[Term | str]:
        condition, then, otherwise = self.parts
        return ["if (", condition, ") { ", then, " } else { ", otherwise, " }"]


class Let(Term):
    """The term `let label = e₁ in e₂`, or `e₁; e₂` if the label is empty."""

    strict = 1

    def layout(self) -> list[Term | str]:
        value, body = self.parts
        opening, between = (f"(let {self.label} = ", " in ") if self.label else ("(", "; ")
        return [opening, value, between, body, ")"]


class New(Term):
    """The term `new e()`, which is a value once its one part is a class declaration."""

    def layout(self) -> list[Term | str]:
        return ["new ", *self.parts, "()"]


class Invocation(Term):
    """A call of the static method `label`. Its parts are the receiver, which gives a class, and arguments."""

    def layout(self) -> list[Term | str]:
        receiver, *arguments = self.parts
        qualifier: list[Term | str] = [] if receiver == Bound(ENCLOSING) else [receiver, "."]
        return [*qualifier, f"{self.label}(", *separated(arguments), ")"]


class MethodTerm(NamedTuple):
    """A static method of a `Declaration`: its result type, each parameter's type and name, and its body."""

    result: Term
    parameters: tuple[tuple[Term, str], ...]
    body: Term


@dataclass(frozen=True, slots=True)
class Declaration(Term):
    """A class declaration as a value. Its label is the class's name, tagged with its defining loader."""

    methods: dict[str, MethodTerm] = field(default_factory=dict, hash=False)

    def layout(self) -> list[Term | str]:
        methods = [_method_text(name, method) for name, method in self.methods.items()]
        return [" ".join([f"class {self.label} {{", *methods, "}"])]


@dataclass(frozen=True, slots=True)
class Module:
    """The module [ι; o; ρ].

    `inputs` (ι) gives each deferred variable the name of the component that it waits for. `outputs` (o)
    defines the components that the module offers, by name. `locals` (ρ) defines each local variable.
    """

    inputs: dict[str, str] = field(default_factory=dict)
    outputs: dict[str, Term] = field(default_factory=dict)
    locals: dict[str, Term] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Basic:
    """The configuration ⟨M, e⟩: an expression that runs with the variables of a module."""

    module: Module
    expression: Term


@dataclass(frozen=True, slots=True)
class Sum:
    """A configuration plus a module. The sum of two modules reduces to a module."""

    configuration: Configuration | Module
    module: Module


@dataclass(frozen=True, slots=True)
class Link:
    """The low-priority link⁻, which links an input to an output only once execution needs that input.

    `renaming` gives, for each input's name, the name of the output that supplies it.
    """

    renaming: dict[str, str]
    configuration: Configuration | Module


Configuration = Basic | Sum | Link


def text_of(term: Term) -> str:
    """Write a term as source text. Unlike `str`, this can recurse to any depth."""
    return "".join([piece if isinstance(piece, str) else text_of(piece) for piece in term.layout()])


def _method_text(name: str, method: MethodTerm) -> str:
    """Write one method of a class declaration as source text."""
    parameters = ", ".join([f"{text_of(declared)} {parameter}" for declared, parameter in method.parameters])
    return f"static {text_of(method.result)} {name}({parameters}) {{ {text_of(method.body)} }}"


def configuration_text(configuration: Configuration | Module) -> str:
    """Write a whole configuration or module as `fickle translate --to cms` prints it."""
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

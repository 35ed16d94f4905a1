"""The run-time expressions and evaluation contexts of both levels of MCL: Figures 2 and 4.

An expression is 𝒞[r], a redex r inside a context 𝒞[] whose hole □ lies in the leftmost part that is not yet a
value. In `1 + A.f(2 * 3)` the redex is `2 * 3`, and the context is `1 + A.f(□)`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, assert_never

from ...check.model.symbols import Class
from ...loaders.evaluator import ClassName, OutsideMcl
from ...loaders.universe import Declaration
from ...machine.runtime.outcomes import Halt, Verdict
from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl


class Defined(NamedTuple):
    """A loaded class (ℓd, cd): the loader that defined it, and its declaration."""

    loader: str
    declaration: Declaration


class Instance(NamedTuple):
    """The value of `new c()`.

    At the user level `name` has its tag, so it means one class under any loader.
    """

    name: str
    cls: Class | None = None
    """Its class, at the user level."""

    def __str__(self) -> str:
        return self.name


class Request(NamedTuple):
    """The pair (ℓ, c) of a loader and the class name that it is asked to load."""

    loader: str
    name: str

    def __str__(self) -> str:
        return f"({self.loader}, {self.name})"


Cache = Mapping[Request, Defined]
"""The paper's L: the class that each finished request gave."""


@dataclass(frozen=True)
class _Expression:
    """What every kind of expression has: its subexpressions, and the source text that it came from."""

    parts: tuple[Expression, ...] = field(default=(), kw_only=True)
    span: Span | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Value(_Expression):
    value: int | bool | str | Instance | ClassName | Declaration | Defined


@dataclass(frozen=True)
class Unbound(_Expression):
    """A name in user code that is no parameter, which only an unchecked program has."""

    name: str


@dataclass(frozen=True)
class Operator(_Expression):
    symbol: str


class If(_Expression):
    """A conditional, whose parts are the condition and the two branches."""


@dataclass(frozen=True)
class New(_Expression):
    """The expression `new name()` in user code, before the class is looked up."""

    name: str
    meant: Class | None
    """The class that the checker takes the name for. It decides only where no loader is asked."""


@dataclass(frozen=True)
class StaticCall(_Expression):
    """The call `name.method(parts)`, on a loader or on a user class."""

    name: str
    """The receiver's name. It is empty for a bare `m()` in a user class."""
    meant: Class | None
    """The user class that the checker takes the receiver for, as in `New`."""
    method: str


@dataclass(frozen=True)
class Ret(_Expression):
    """A method that is running, whose one part is what is left of its body."""

    request: Request | None = None
    """At the configuration level, the request whose answer is cached when the body ends."""


@dataclass(frozen=True)
class Err(_Expression):
    """The failure err(c) to load the class `name`, which replaces the whole expression."""

    name: str
    reason: str


Expression = Value | Unbound | Operator | If | New | StaticCall | Ret | Err


def body_term(
    decl: MethodDecl | MainDecl,
    values: tuple[Expression, ...],
    owner: str | Class | None,
    targets: Mapping[n.Node, object],
) -> Expression:
    """Give e{xᵢ : vᵢ}, the body e of a method or of the main program, with `values` for the parameters.

    `owner` is the name of the loader that has the method, or its user class, or None for the main program.
    `targets` has what the checker found each name in user code to mean.
    """
    names = [one.name.text for one in decl.parameters] if isinstance(decl, MethodDecl) else []
    arguments = dict(zip(names, values, strict=True))
    loader, own_class = (owner, None) if isinstance(owner, str) else ("", owner)

    def meant(name: n.Name) -> Class | None:
        """Give the user class that the checker takes a name for, if there is one."""
        return target if isinstance(target := targets.get(name), Class) else None

    def terms(nodes: Sequence[n.Expression]) -> tuple[Expression, ...]:
        return tuple([term(node) for node in nodes])

    def term(node: n.Expression) -> Expression:
        span = decl.place(node).span
        match node:
            case n.Literal() if node.value is not None:
                return Value(node.value, span=span)
            case n.Name(text=text) if text in arguments:
                return replace(arguments[text], span=span)
            case n.Name(text=text):
                return Value(ClassName(text), span=span) if loader else Unbound(text, span=span)
            case n.NewObject() if loader:
                return Value(Instance(node.name.text), span=span)
            case n.NewObject():
                return New(node.name.text, meant(node.name), span=span)
            case n.Call(receiver=n.Name() as receiver, name=method, arguments=given):
                return StaticCall(receiver.text, meant(receiver), method.text, parts=terms(given), span=span)
            case n.Call(name=method, arguments=given):
                return StaticCall(loader, own_class, method.text, parts=terms(given), span=span)
            case n.Unary():
                return Operator(node.operator, parts=terms([node.operand]), span=span)
            case n.Binary():
                return Operator(node.operator, parts=terms([node.left, node.right]), span=span)
            case n.If() if node.otherwise:
                return If(parts=terms([node.condition, node.then, node.otherwise]), span=span)
            case n.Block() | n.Parens() if node.statements:
                return term(node.statements[0])
        if isinstance(node, OutsideMcl | n.Literal | n.If | n.Block | n.Parens):
            # Only an unchecked program gets here, by loading a class from a file that it does not name.
            raise Halt(Verdict.STUCK, "no rule applies")
        assert_never(node)

    assert decl.body
    return term(decl.body)


def hole_index(expression: Expression) -> int | None:
    """Give the index of the part that is evaluated next, or None if the expression is a redex or a value."""
    match expression:
        case If() | Operator("&&" | "||"):
            evaluated = expression.parts[:1]
        case Operator() | StaticCall() | Ret() | Value() | Unbound() | New() | Err():
            evaluated = expression.parts
        case _:
            assert_never(expression)
    return next((index for index, part in enumerate(evaluated) if not isinstance(part, Value)), None)


def redex_of(expression: Expression) -> Expression:
    """Give the part of an expression that the next step rewrites."""
    while (index := hole_index(expression)) is not None:
        expression = expression.parts[index]
    return expression


def plugged(whole: Expression, reduct: Expression) -> Expression:
    """Put `reduct` in the place of the redex of `whole`. An `Err` takes the place of all of it."""
    index, parts = hole_index(whole), whole.parts
    if index is None or isinstance(reduct, Err):
        return reduct
    return replace(whole, parts=(*parts[:index], plugged(parts[index], reduct), *parts[index + 1 :]))

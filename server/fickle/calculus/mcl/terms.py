"""Run-time expressions and evaluation contexts, of both levels: Figures 2 and 4."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...check.model.symbols import Class
from ...loaders.reduction import ClassName
from ...loaders.universe import Declaration
from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl


class Defined(NamedTuple):
    """A class: (ℓd, cd)."""

    loader: str
    declaration: Declaration


class Instance(NamedTuple):
    """`new c()` as a value. At the user level c has its tag, so that it means the same under any loader."""

    name: str

    def __str__(self) -> str:
        return self.name


class Request(NamedTuple):
    loader: str
    name: str

    def __str__(self) -> str:
        return f"({self.loader}, {self.name})"


Cache = Mapping[Request, Defined]


@dataclass(frozen=True)
class Expression:
    parts: tuple[Expression, ...] = field(default=(), kw_only=True)
    span: Span | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Value(Expression):
    value: int | bool | str | Instance | ClassName | Declaration | Defined


@dataclass(frozen=True)
class Unbound(Expression):
    """A name in user code that is no parameter, which only an unchecked program has."""

    name: str


@dataclass(frozen=True)
class Operator(Expression):
    symbol: str


class If(Expression):
    pass


@dataclass(frozen=True)
class New(Expression):
    name: str
    meant: Class | None
    """What the checker takes the name for. It decides only where no loader is asked."""


@dataclass(frozen=True)
class Call(Expression):
    name: str
    """Of the receiver. Empty in a user class's bare `m()`."""
    meant: Class | None
    method: str


@dataclass(frozen=True)
class Ret(Expression):
    request: Request | None = None
    """Only at the configuration level."""


@dataclass(frozen=True)
class Err(Expression):
    name: str
    reason: str


def body_of(
    decl: MethodDecl | MainDecl,
    values: tuple[Expression, ...],
    owner: str | Class | None,
    targets: Mapping[n.Node, object],
) -> Expression:
    """e{xᵢ : vᵢ}, for the body e of a method of a loader or a user class, or for the main expression."""
    names = [one.name.text for one in decl.parameters] if isinstance(decl, MethodDecl) else []
    arguments = dict(zip(names, values, strict=True))

    def meant(name: n.Name) -> Class | None:
        target = targets.get(name)
        return target if isinstance(target, Class) else None

    def term(node: n.Node) -> Expression:
        span = decl.place(node).span
        match node:
            case n.Literal(value=value) if value is not None:
                return Value(value, span=span)
            case n.Name(text=text) if text not in arguments and not isinstance(owner, str):
                return Unbound(text, span=span)
            case n.Name(text=text):
                return replace(arguments.get(text) or Value(ClassName(text)), span=span)
            case n.NewObject(name=name):
                if isinstance(owner, str):
                    return Value(Instance(name.text), span=span)
                return New(name.text, meant(name), span=span)
            case n.Call(receiver=receiver, name=method):
                parts = tuple([term(argument) for argument in node.arguments])
                if isinstance(receiver, n.Name):
                    return Call(receiver.text, meant(receiver), method.text, parts=parts, span=span)
                loader, cls = (owner, None) if isinstance(owner, str) else ("", owner)
                return Call(loader, cls, method.text, parts=parts, span=span)
        parts = tuple([term(child) for child in n.children(node)])
        if isinstance(node, n.Binary | n.Unary):
            return Operator(node.operator, parts=parts, span=span)
        return If(parts=parts, span=span) if isinstance(node, n.If) else parts[0]

    assert decl.body
    return term(decl.body)


def hole(e: Expression) -> int | None:
    """Which part of it is the □ of 𝒞[], if it is no redex itself."""
    is_lazy = isinstance(e, If) or (isinstance(e, Operator) and e.symbol in ("&&", "||"))
    parts = e.parts[:1] if is_lazy else e.parts
    return next((index for index, part in enumerate(parts) if not isinstance(part, Value)), None)


def redex_of(e: Expression) -> Expression:
    while (index := hole(e)) is not None:
        e = e.parts[index]
    return e


def plugged(e: Expression, reduct: Expression) -> Expression:
    """𝒞[reduct], where e is 𝒞[redex]. An error takes the place of all of it."""
    index = hole(e)
    if index is None or isinstance(reduct, Err):
        return reduct
    return replace(e, parts=(*e.parts[:index], plugged(e.parts[index], reduct), *e.parts[index + 1 :]))

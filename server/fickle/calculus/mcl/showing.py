"""MCL's states as records."""

from __future__ import annotations

from pathlib import PurePath

from ...loaders.reduction import ClassName
from ...loaders.universe import Declaration
from ..records import Configuration, Entry, Kind, Part, Term
from ..sequential import THREAD
from ..writing import keyword, literal, separated, single, word
from .running import State
from .terms import Call, Defined, Err, Expression, If, Instance, New, Operator, Ret, Unbound, Value, hole


def shown(state: State, premise: Expression | None = None) -> Configuration:
    """`premise` is the request on which a (load) depends, as far as it has been reduced."""
    is_asking = premise is not None and not isinstance(premise, Value | Err)
    has_ended = isinstance(state.expression, Value | Err)
    parts = [
        *([single("loaders", word(", ".join(state.stack)))] if state.stack else []),
        Part("cache", tuple(Entry(str(key), word(value_text(one))) for key, one in state.cache.items())),
        single("expression", _term(state.expression, not (is_asking or has_ended))),
        *([single("request", _term(premise, is_asking))] if premise else []),
    ]
    return Configuration(tuple(parts), () if has_ended else (THREAD,))


def value_text(value: object) -> str:
    match value:
        case Instance(name):
            return f"new {name}()"
        case ClassName(text):
            return text
        case Declaration(path, name):
            return f"cd({PurePath(path).parent.name}/{name})"
        case Defined(loader, declaration):
            return f"({loader}, {value_text(declaration)})"
    return literal(value)


def _term(e: Expression, has_redex: bool) -> Term:
    inside = hole(e) if has_redex else None
    parts = [_term(part, index == inside) for index, part in enumerate(e.parts)]
    pieces: list[Term | str]
    match e:
        case Value(value):
            return Term((value_text(value),), Kind.VALUE, e.span)
        case Err(name):
            return word(f"err({name})")
        case Operator(symbol):
            operands = [_operand(part, term) for part, term in zip(e.parts, parts, strict=True)]
            pieces = separated(operands, f" {symbol} ") if parts[1:] else [symbol, *operands]
        case Unbound(name):
            pieces = [name]
        case If():
            pieces = [keyword("if"), " (", parts[0], ") { ", parts[1], " } "]
            pieces += [keyword("else"), " { ", parts[2], " }"]
        case New(name):
            pieces = [keyword("new"), " ", word(name, Kind.CLASS), "()"]
        case Call(name, _, method):
            pieces = [word(name, Kind.CLASS), "."] if name else []
            pieces += [f"{method}(", *separated(parts), ")"]
        case Ret(request):
            subscripts = f"[{request.loader}, {request.name}]" if request else ""
            pieces = [keyword("ret"), f"{subscripts}(", *parts, ")"]
    return Term(tuple(pieces), span=e.span, redex_of=THREAD if has_redex and inside is None else None)


def _operand(e: Expression, term: Term) -> Term:
    return Term(("(", term, ")")) if isinstance(e, Operator | If) else term

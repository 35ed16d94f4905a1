"""Writes a state of MCL in the paper's notation."""

from __future__ import annotations

from pathlib import PurePath
from typing import assert_never

from ...loaders.evaluator import ClassName
from ...loaders.universe import Declaration
from ..printing import stretches
from ..records import Configuration, Entry, Kind, Part, Term
from ..sequential import THREAD
from ..writing import keyword, literal, one_term_part, separated, word
from . import terms as t
from .running import State


def shown(state: State, premise: t.Expression | None = None) -> Configuration:
    """Write out a state, with the next redex marked.

    `premise` is the request on which a (load) depends, as far as it has been reduced. Until it ends, the
    redex is in it.
    """
    is_asking = premise is not None and not isinstance(premise, t.Value | t.Err)
    has_ended = isinstance(state.expression, t.Value | t.Err)
    parts = [
        *([one_term_part("loaders", word(", ".join(state.stack)))] if state.stack else []),
        Part("cache", tuple(Entry(str(key), word(value_text(one))) for key, one in state.cache.items())),
        one_term_part("expression", _term(state.expression, not (is_asking or has_ended))),
        *([one_term_part("request", _term(premise, is_asking))] if premise else []),
    ]
    return Configuration(tuple(parts), () if has_ended else (THREAD,))


def value_text(value: object) -> str:
    """Write a value of either level, such as `3`, `new C()` or `(Lib, cd(lib/C))`."""
    match value:
        case t.Instance(name):
            return f"new {name}()"
        case ClassName(text):
            return text
        case Declaration(path, name):
            return f"cd({PurePath(path).parent.name}/{name})"
        case t.Defined(loader, declaration):
            return f"({loader}, {value_text(declaration)})"
    return literal(value)


def expression_text(expression: t.Expression) -> str:
    """Write an expression as plain text, with no redex marked."""
    return "".join([stretch.text for stretch in stretches(_term(expression, False), None)])


def _term(expression: t.Expression, has_redex: bool) -> Term:
    """Write an expression. If `has_redex` is set, the next step is taken in it, and its redex is marked."""
    inside = t.hole_index(expression) if has_redex else None
    parts = [_term(part, index == inside) for index, part in enumerate(expression.parts)]
    pieces: list[Term | str]
    match expression:
        case t.Value(value):
            return Term((value_text(value),), Kind.VALUE, expression.span)
        case t.Err(name):
            return word(f"err({name})")
        case t.Operator(symbol):
            operands = [_operand(part, term) for part, term in zip(expression.parts, parts, strict=True)]
            pieces = separated(operands, f" {symbol} ") if parts[1:] else [symbol, *operands]
        case t.Unbound(name):
            pieces = [name]
        case t.If():
            pieces = [keyword("if"), " (", parts[0], ") { ", parts[1], " } "]
            pieces += [keyword("else"), " { ", parts[2], " }"]
        case t.New(name):
            pieces = [keyword("new"), " ", word(name, Kind.CLASS), "()"]
        case t.StaticCall(name, _, method):
            pieces = [word(name, Kind.CLASS), "."] if name else []
            pieces += [f"{method}(", *separated(parts), ")"]
        case t.Ret(request):
            subscripts = f"[{request.loader}, {request.name}]" if request else ""
            pieces = [keyword("ret"), f"{subscripts}(", *parts, ")"]
        case _:
            assert_never(expression)
    mark = THREAD if has_redex and inside is None else None
    return Term(tuple(pieces), span=expression.span, redex_of=mark)


def _operand(expression: t.Expression, term: Term) -> Term:
    """Put the written form `term` of an operand in parentheses if its `expression` needs them."""
    return Term(("(", term, ")")) if isinstance(expression, t.Operator | t.If) else term

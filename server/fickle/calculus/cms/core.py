"""Reduction of core expressions: Figure 12."""

from __future__ import annotations

from collections.abc import Mapping

from ...check.model.arithmetic import show
from ...machine.runtime.outcomes import Halt, Verdict
from ...source.limits import MAX_CALL_DEPTH
from ..sequential import operate
from .terms import ENCLOSING, Bound, Call, Const, Declaration, If, Let, Module, New, Operator, Term, Var

_DEEPEST_CONTEXT = 10 * MAX_CALL_DEPTH


def is_value(term: Term) -> bool:
    return isinstance(term, Const | Declaration) or (isinstance(term, New) and is_value(term.parts[0]))


def printed(value: Term | Module) -> str:
    """As a direct run would print it."""
    assert isinstance(value, Term), "a translation has an expression"
    return show(_plain(value))


def _plain(value: Term) -> object:
    return value.value if isinstance(value, Const) else (value.parts[0] if value.parts else value).label


def substitute(term: Term, kind: type[Term], values: Mapping[str, Term]) -> Term:
    """Parameters are closed within their declaration, but a module's variables reach into it."""
    if type(term) is kind:
        return values.get(term.label, term)
    if isinstance(term, Declaration) and kind is Var:
        methods = {
            name: m._replace(body=substitute(m.body, kind, values)) for name, m in term.methods.items()
        }
        return Declaration(term.label, methods=methods)
    if isinstance(term, Let) and kind is Bound and term.label in values:
        inner = {name: value for name, value in values.items() if name != term.label}
        return Let(
            term.label, (substitute(term.parts[0], kind, values), substitute(term.parts[1], kind, inner))
        )
    parts = [substitute(part, kind, values) for part in term.parts]
    return type(term)(term.label, tuple(parts)) if parts else term


def c_sum(redex: Operator) -> Term:
    """Also the other operators, which the figure leaves to the reader."""
    if redex.label in ("&&", "||"):
        return redex.parts[_plain(redex.parts[0]) == (redex.label == "&&")]
    return Const(value=operate(redex.label, [_plain(part) for part in redex.parts]))


def c_if_t(redex: If) -> Term:
    return redex.parts[1]


def c_if_f(redex: If) -> Term:
    return redex.parts[2]


def c_meth(redex: Call, cd: Declaration) -> Term:
    method = cd.methods[redex.label]
    arguments = {name: value for (_, name), value in zip(method.parameters, redex.parts[1:], strict=True)}
    return substitute(method.body, Bound, arguments | {ENCLOSING: cd})


def c_let(redex: Let) -> Term:
    value, body = redex.parts
    return substitute(body, Bound, {redex.label: value}) if redex.label else body


def contract(redex: Term) -> tuple[str, Term]:
    first = redex.parts[0]
    if isinstance(redex, Operator):
        is_sum = redex.label == "+" and all(isinstance(_plain(part), int) for part in redex.parts)
        return "c-sum" if is_sum else "c-op", c_sum(redex)
    if isinstance(redex, If):
        return ("c-if-t", c_if_t(redex)) if _plain(first) else ("c-if-f", c_if_f(redex))
    if isinstance(redex, Let):
        return "c-let", c_let(redex)
    if isinstance(redex, Call) and isinstance(first, Declaration):
        return "c-meth", c_meth(redex, first)
    raise Halt(Verdict.STUCK, f"no rule reduces `{redex}`")


class Focus:
    """An expression as ℰ[term], where the term is a redex or a variable, or else all of it is a value.

    ℰ is kept as a stack, so that a step does not search for its redex from the top.
    """

    def __init__(self, term: Term) -> None:
        self.context: list[tuple[Term, list[Term]]] = []
        self.rewrite(term)

    def rewrite(self, term: Term) -> None:
        """Put a term in the hole, and move on to the next redex."""
        context = self.context
        while context if (is_done := is_value(term)) else term.parts:
            if is_done:
                around, done = context[-1]
                done.append(term)
                if len(done) < around.strict:
                    term = around.parts[len(done)]
                    continue
                context.pop()
                term = _plugged(around, done)
                if not is_value(term):
                    break
            elif len(context) < _DEEPEST_CONTEXT:
                context.append((term, []))
                term = term.parts[0]
            else:
                raise Halt(
                    Verdict.INCOMPLETE, f"the expression is nested more than {_DEEPEST_CONTEXT:,} deep"
                )
        self.term = term

    def around(self, term: Term) -> Term:
        """ℰ[term]"""
        for around, done in reversed(self.context):
            term = _plugged(around, [*done, term])
        return term


class Core:
    """Counts the steps of (core) and (var), and says when to stop taking them."""

    def __init__(self, max_steps: int | None = None, pauses: bool = False) -> None:
        self.pauses = pauses
        """After each step. Otherwise all that follow one another are taken at once."""
        self._steps = 0
        self._max_steps = max_steps

    def count(self) -> None:
        self._steps += 1
        if self._max_steps is not None and self._steps > self._max_steps:
            steps = f"{self._max_steps:,} step{'s' * (self._max_steps != 1)}"
            raise Halt(Verdict.INCOMPLETE, f"the program has not ended after {steps}")


def _plugged(around: Term, first: list[Term]) -> Term:
    return type(around)(around.label, (*first, *around.parts[len(first) :]))

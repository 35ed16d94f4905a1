"""Reduction of core expressions: Figure 12, with (var) of Figure 11."""

from __future__ import annotations

from collections.abc import Mapping

from ...check.model.arithmetic import BINARY, UNARY, show
from ...machine.runtime.outcomes import Halt, Verdict
from ...machine.runtime.state import MAX_CELLS
from ...source.limits import MAX_CALL_DEPTH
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


def _contract(redex: Term) -> Term:
    first, *rest = redex.parts
    if isinstance(redex, If):  # (c-if-t) and (c-if-f)
        return rest[0] if _plain(first) else rest[1]
    if isinstance(redex, Let):  # (c-let)
        return substitute(rest[0], Bound, {redex.label: first}) if redex.label else rest[0]
    if isinstance(redex, Call) and isinstance(first, Declaration):  # (c-meth)
        method = first.methods[redex.label]
        arguments = {name: value for (_, name), value in zip(method.parameters, rest, strict=True)}
        return substitute(method.body, Bound, arguments | {ENCLOSING: first})
    if not isinstance(redex, Operator):
        raise Halt(Verdict.STUCK, f"no rule reduces `{redex}`")
    if redex.label in ("&&", "||"):
        return rest[0] if _plain(first) == (redex.label == "&&") else first
    try:  # (c-sum) and its like
        value = (
            BINARY[redex.label](_plain(first), _plain(rest[0])) if rest else UNARY[redex.label](_plain(first))
        )
    except ZeroDivisionError:
        raise Halt(Verdict.EXCEPTION, "uncaught ArithmeticException (division by zero)") from None
    if isinstance(value, str) and len(value) > MAX_CELLS:
        raise Halt(Verdict.INCOMPLETE, f"a string may have at most {MAX_CELLS:,} characters")
    return Const(value=value)


class Core:
    def __init__(self, max_steps: int | None = None) -> None:
        self.steps = 0
        self._max_steps = max_steps

    def evaluate(self, term: Term, local: Mapping[str, Term]) -> tuple[Term, str | None]:
        """Reduce to a value, or to ℰ[x] for an x that is not local, which is then given too.

        The context is kept as a stack, so that a step does not search for its redex from the top.
        """
        context: list[tuple[Term, list[Term]]] = []
        while True:
            if is_value(term) and not context:
                return term, None
            if is_value(term):
                around, done = context[-1]
                done.append(term)
                if len(done) < around.strict:
                    term = around.parts[len(done)]
                    continue
                context.pop()
                term = _plugged(around, done)
                term = term if is_value(term) else self._counted(_contract(term))
            elif isinstance(term, Var) and term.label in local:  # (var)
                term = self._counted(local[term.label])
            elif not term.parts:
                needed = term.label
                for around, done in reversed(context):
                    term = _plugged(around, [*done, term])
                return term, needed
            elif len(context) < _DEEPEST_CONTEXT:
                context.append((term, []))
                term = term.parts[0]
            else:
                raise Halt(
                    Verdict.INCOMPLETE, f"the expression is nested more than {_DEEPEST_CONTEXT:,} deep"
                )

    def _counted(self, term: Term) -> Term:
        self.steps += 1
        if self._max_steps is not None and self.steps > self._max_steps:
            steps = f"{self._max_steps:,} step{'s' * (self._max_steps != 1)}"
            raise Halt(Verdict.INCOMPLETE, f"the program has not ended after {steps}")
        return term


def _plugged(around: Term, first: list[Term]) -> Term:
    return type(around)(around.label, (*first, *around.parts[len(first) :]))

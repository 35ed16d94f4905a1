"""The rules for the core expressions of CMS, one function each: Figure 12."""

from __future__ import annotations

from collections.abc import Mapping

from ...check.model.arithmetic import show
from ...machine.runtime.outcomes import Halt, Verdict
from ...source.limits import MAX_CALL_DEPTH
from ..sequential import apply_operator
from .terms import ENCLOSING, Bound, Const, Declaration, If, Invocation, Let, Module, New, Operator, Term, Var

_DEEPEST_CONTEXT = 10 * MAX_CALL_DEPTH


def is_value(term: Term) -> bool:
    return isinstance(term, Const | Declaration) or (isinstance(term, New) and is_value(term.parts[0]))


def printed_text(value: Term | Module) -> str:
    """Write the value of a translated program as a direct run would print it."""
    assert isinstance(value, Term), "a translation has an expression"
    return show(_python_value(value))


def _python_value(value: Term) -> object:
    """Give a constant's own value. A class declaration, or an object of it, gives the class's name."""
    return value.value if isinstance(value, Const) else (value.parts[0] if value.parts else value).label


def substitute(term: Term, kind: type[Term], values: Mapping[str, Term]) -> Term:
    """Replace each free variable of the class `kind`, `Var` or `Bound`, by the term that `values` has for it.

    A module's variables are replaced inside class declarations too, while parameters do not reach into them.
    """
    if type(term) is kind:
        return values.get(term.label, term)
    if isinstance(term, Declaration) and kind is Var:
        methods = {
            name: m._replace(body=substitute(m.body, kind, values)) for name, m in term.methods.items()
        }
        return Declaration(term.label, methods=methods)
    if isinstance(term, Let) and kind is Bound and term.label in values:
        given, body = term.parts
        unshadowed = {name: value for name, value in values.items() if name != term.label}
        return Let(term.label, (substitute(given, kind, values), substitute(body, kind, unshadowed)))
    parts = [substitute(part, kind, values) for part in term.parts]
    return type(term)(term.label, tuple(parts)) if parts else term


def c_sum(redex: Operator) -> Term:
    """Apply (c-sum), extended to every operator: give the result of an operator whose operands are values.

    `&&` and `||` read only their left operand, and give one of the two operands as it stands.
    """
    if redex.label in ("&&", "||"):
        return redex.parts[_python_value(redex.parts[0]) == (redex.label == "&&")]
    return Const(value=apply_operator(redex.label, [_python_value(part) for part in redex.parts]))


def c_if_t(redex: If) -> Term:
    """Reduce an `if` whose condition is true to its first branch."""
    return redex.parts[1]


def c_if_f(redex: If) -> Term:
    """Reduce an `if` whose condition is false to its second branch."""
    return redex.parts[2]


def c_meth(redex: Invocation, declaration: Declaration) -> Term:
    """Reduce a call on a class declaration to the method's body, with the arguments for the parameters."""
    method = declaration.methods[redex.label]
    arguments = {name: value for (_, name), value in zip(method.parameters, redex.parts[1:], strict=True)}
    return substitute(method.body, Bound, arguments | {ENCLOSING: declaration})


def c_let(redex: Let) -> Term:
    """Reduce `let x = v in e` to e with v for x, and `v; e` to e."""
    value, body = redex.parts
    return substitute(body, Bound, {redex.label: value}) if redex.label else body


def contract(redex: Term) -> tuple[str, Term]:
    """Apply the rule that fits a redex, and give its name and the result. Raise `Halt` if none fits."""
    first = redex.parts[0]
    if isinstance(redex, Operator):
        result = c_sum(redex)
        return "c-sum" if _is_sum_of_integers(redex, result) else "c-op", result
    if isinstance(redex, If):
        return ("c-if-t", c_if_t(redex)) if _python_value(first) else ("c-if-f", c_if_f(redex))
    if isinstance(redex, Let):
        return "c-let", c_let(redex)
    if isinstance(redex, Invocation) and isinstance(first, Declaration):
        return "c-meth", c_meth(redex, first)
    raise Halt(Verdict.STUCK, f"no rule reduces `{redex}`")


def _is_sum_of_integers(redex: Operator, result: Term) -> bool:
    """Whether the figure's (c-sum) gives this result. It adds in ℤ, so it does not cover an overflow."""
    if redex.label != "+":
        return False
    numbers = [value for part in redex.parts if type(value := _python_value(part)) is int]
    return len(numbers) == 2 and sum(numbers) == _python_value(result)


class Focus:
    """An expression split as ℰ[term], where `term` is the next redex or variable, or else the final value.

    The context ℰ is kept as a stack, so that a step does not search for its redex from the top. Each entry is
    an enclosing term with those of its parts that are values already.

    For `1 + 2 * x`, `term` is `x` and the stack holds the sum with [1] and the product with [2]. After
    `rewrite(3)`, `term` is `2 * 3` and only the sum is left on the stack.
    """

    def __init__(self, term: Term) -> None:
        self.context: list[tuple[Term, list[Term]]] = []
        self.rewrite(term)

    def rewrite(self, term: Term) -> None:
        """Put a term in the hole, and move on to the next redex."""
        context = self.context
        # A value goes up into its context, if it has one. Any other term is entered, if it has parts.
        while context if (is_done := is_value(term)) else term.parts:
            if is_done:
                around, done = context[-1]
                done.append(term)
                if len(done) < around.strict:
                    term = around.parts[len(done)]
                    continue
                context.pop()
                term = _with_first_parts(around, done)
                if not is_value(term):
                    break
            elif len(context) < _DEEPEST_CONTEXT:
                context.append((term, []))
                term = term.parts[0]
            else:
                message = f"the expression is nested more than {_DEEPEST_CONTEXT:,} deep"
                raise Halt(Verdict.INCOMPLETE, message)
        self.term = term

    def plugged(self, term: Term) -> Term:
        """Give ℰ[term], the whole expression with `term` in the hole."""
        for around, done in reversed(self.context):
            term = _with_first_parts(around, [*done, term])
        return term


class StepCounter:
    """Counts the steps of (core) and (var) against a bound, and says whether to take them singly."""

    def __init__(self, max_steps: int | None = None, pauses: bool = False) -> None:
        self.pauses = pauses
        """Whether to stop after each such step, instead of taking a whole series at once."""
        self._steps = 0
        self._max_steps = max_steps

    def count(self) -> None:
        """Count one step, and raise `Halt` if that passes the bound."""
        self._steps += 1
        if self._max_steps is not None and self._steps > self._max_steps:
            steps = f"{self._max_steps:,} step{'s' * (self._max_steps != 1)}"
            raise Halt(Verdict.INCOMPLETE, f"the program has not ended after {steps}")


def _with_first_parts(around: Term, first: list[Term]) -> Term:
    """Copy the term `around`, with `first` in the place of as many of its leading parts."""
    return type(around)(around.label, (*first, *around.parts[len(first) :]))

"""Sets each step of an MCL program beside the CMS steps that simulate it: Theorem 5.1 of Fagorzi and Zucca.

As printed, the theorem has CMS reach the very translation of each state that MCL reaches. In our reading of
the figures it does not always, for three reasons.

- In `A.f(B.h())` MCL loads `B` first, by its context ℓ.m(…□…). CMS links `A` first, by its context □.m(…),
  and no rule undoes a link.
- (link⁻/basic) links every variable that waits for a class, while MCL caches only the requests that it made.
- A request that loads several classes is `x₁; …; xₙ`. MCL's (load) leaves the expression alone, but CMS must
  drop x₁ before it can link x₂.

So each step is judged here. It is an *exact* match if the theorem holds of it as printed. It is a *loose*
one if CMS has linked at least what MCL has loaded, and the expressions are equal once each translated class
name is read as the class that it ends in.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from enum import StrEnum
from typing import assert_never

from ..calculus.cms import terms as t
from ..calculus.cms.core import is_value
from ..calculus.cms.reduction import applications, basic_in
from ..calculus.cms.reduction import expression_text as cms_text
from ..calculus.cms.rules import AppliedRule, Needs
from ..calculus.mcl import terms as m
from ..calculus.mcl.running import Stack, class_of
from ..calculus.mcl.showing import expression_text
from ..calculus.mcl.transitions import Transition, initial_state, user_level
from ..calculus.records import Ending, ReduceOptions, ending_at_bound
from ..calculus.side_by_side import Column, Comparison, Line, Row
from ..check.model.symbols import Class
from ..machine.runtime.outcomes import Halt, Verdict
from ..project.linking import Linked
from ..source.limits import deep_recursion
from .cms import Translation, request_variable

_COLUMNS = (Column("MCL", 41), Column("CMS", 50), Column("Match", 9))
_LEGEND = (
    "Each step of MCL stands beside the steps of CMS that simulate it. A match is exact if CMS has then "
    "reached the translation of MCL's state, as Theorem 5.1 has it. It is loose if the two differ only in "
    "that CMS is ahead in linking classes and looking them up."
)
_LOOKUPS = ("link⁻", "link⁻/basic", "var", "c-let")
"""The rules of CMS that only find a class, and so have no step of their own in MCL."""


class Match(StrEnum):
    """How a configuration of CMS stands to the translation of a state of MCL."""

    EXACT = "exact"
    LOOSE = "loose"
    NONE = "none"


@deep_recursion()
def simulate(linked: Linked, options: ReduceOptions) -> Comparison:
    """Reduce a program without errors and its translation in step, or raise `UntranslatableError`.

    The options' bound counts the steps of MCL's user level.
    """
    simulation = _Simulation(linked)
    ending = simulation.run(options)
    tally = Counter(simulation.matches[1:])
    if Match.NONE in simulation.matches:
        summary = "CMS does not simulate MCL here, which is a fault in fickle"
    else:
        summary = f"CMS simulates every step ({tally[Match.EXACT]} exact, {tally[Match.LOOSE]} loose)"
    ending = ending._replace(message=f"{ending.message}; {summary}")
    return Comparison(_LEGEND, _COLUMNS, simulation.rows, ending, Match.NONE not in simulation.matches)


class _Simulation:
    """A reduction of MCL, with that of its translation kept level with it, and the rows that show both."""

    def __init__(self, linked: Linked) -> None:
        self._linked, self._translation = linked, Translation(linked)
        configuration = self._translation.configuration()
        self._cms_steps = applications(configuration)
        self._basic = basic_in(configuration)
        self._first_module = self._basic.module
        self._state = initial_state(linked)
        self._cms_lines = [Line(cms_text(self._basic.expression))]
        """The lines of CMS that belong to the next row."""
        self.rows: list[Row] = []
        self.matches: list[Match] = []

    def run(self, options: ReduceOptions) -> Ending:
        """Add a row for the first state and for each step of the user level, and give MCL's ending.

        It stops at a bound of the options. If MCL fails, a last row tells whether CMS fails alike.
        """
        size = self._add_row(Line(expression_text(self._state.expression)), self._match())
        try:
            for taken in user_level(self._state, self._linked):
                if taken.premise is not None:
                    continue
                if ending := ending_at_bound(len(self.rows) - 1, size, options):
                    return ending
                size += self._follow(taken)
        except Halt as halt:
            own = self._advance_until(self._has_computed)
            is_alike = own is not None and own.message == halt.message
            self._add_row(Line(halt.message), Match.EXACT if is_alike else Match.NONE)
            return Ending(halt.verdict, halt.message, halt.span)
        return Ending(Verdict.OK, f"the value is {expression_text(self._state.expression)}")

    def _follow(self, taken: Transition) -> int:
        """Take the steps of CMS that simulate one of MCL. Add their row, and give its size."""
        used, earlier, self._state = taken.used, self._state, taken.state
        text = expression_text(self._state.expression)
        if loaded := [str(request) for request in used.cache if request not in earlier.cache]:
            text, variables = f"L gains {', '.join(loaded)}", self._cached_variables()
            self._advance_until(lambda: variables <= self._basic.module.locals.keys())
        elif isinstance(redex := m.redex_of(taken.whole), m.New):
            self._advance_until(lambda: is_value(_counterpart(taken.whole, self._basic.expression)))
        elif not isinstance(redex, m.Ret):  # The translation drops `ret`.
            self._advance_until(self._has_computed)
        return self._add_row(Line(text, used.rule, used.is_ours), self._match())

    def _has_computed(self) -> bool:
        """Whether the row has a step of CMS that does more than find a class."""
        return any(line.rule not in _LOOKUPS for line in self._cms_lines)

    def _advance_until(self, is_level: Callable[[], bool]) -> Halt | None:
        """Take steps of CMS until it is level with MCL or has ended. If it fails, give the failure."""
        try:
            while not is_level() and (applied := next(self._cms_steps, None)):
                assert isinstance(applied.outcome, t.Configuration)
                before, self._basic = self._basic, basic_in(applied.outcome)
                self._cms_lines.append(Line(self._change(applied, before), applied.rule, applied.is_ours))
        except Halt as halt:
            self._cms_lines.append(Line(halt.message))
            return halt
        return None

    def _change(self, applied: AppliedRule, before: t.Basic) -> str:
        """Describe what the latest step of CMS has done: to a link, to ρ, or else to the expression."""
        if linked := [x for x in self._basic.module.locals if x not in before.module.locals]:
            return f"ρ gains {', '.join(linked)}"
        if applied.premise and isinstance(needs := applied.premise.outcome, Needs):
            return f"the link for {needs.name} moves inside"
        return cms_text(self._basic.expression)

    def _add_row(self, line: Line, match: Match) -> int:
        """Add the row for a line of MCL, and give the number of its characters."""
        row = ([line], self._cms_lines or [Line("no step")], [Line(match)])
        self.rows.append(row)
        self.matches.append(match)
        self._cms_lines = []
        return sum(len(one.text) for cell in row for one in cell)

    def _match(self) -> Match:
        """Compare the configuration that CMS has reached with the translation of MCL's state.

        The outputs never change, and ι and σ are what ρ leaves over, so ρ and the expression decide.
        """
        cached, linked = self._cached_variables(), self._basic.module.locals.keys()
        wanted, reached = self._translated(self._state.expression, self._state.stack), self._basic.expression
        if cached == linked and _are_equal(wanted, reached, lambda term: term):
            return Match.EXACT
        return (
            Match.LOOSE if cached <= linked and _are_equal(wanted, reached, self._looked_up) else Match.NONE
        )

    def _cached_variables(self) -> set[str]:
        """Give dom(ρ) of the translation of MCL's state: the variable of each request in the cache."""
        cache = self._state.cache
        if self._linked.environment:
            return {request_variable(*request) for request in cache} & self._first_module.inputs.keys()
        classes = [class_of(defined, self._linked) for defined in cache.values()]
        return {self._translation.type_term(cls, None).label for cls in classes}

    def _translated(self, expression: m.Expression, stack: Stack) -> t.Term:
        """Translate a run-time expression by Figure 13. Its current loader is at the bottom of the stack."""
        if isinstance(expression, m.Ret):
            return self._translated(expression.parts[0], stack[:-1])
        parts = tuple([self._translated(part, stack) for part in expression.parts])
        translation, loader = self._translation, stack[-1] if self._linked.environment else None
        match expression:
            case m.Value(m.Instance(cls=cls)):
                assert cls
                return t.New("", (self._declaration(cls),))
            case m.Value(value):
                assert isinstance(value, int | str)
                return t.Const(value=value)
            case m.Operator(symbol):
                return t.Operator(symbol, parts)
            case m.If():
                return t.If("", parts)
            case m.New(_, cls):
                assert cls
                return t.New("", (translation.type_term(cls, loader),))
            case m.StaticCall(name, cls, method):
                assert cls
                receiver = translation.type_term(cls, loader) if name else self._declaration(cls)
                return t.Invocation(method, (receiver, *parts))
            case m.Unbound() | m.Err():
                raise AssertionError("the program has no errors")
        assert_never(expression)

    def _declaration(self, cls: Class) -> t.Term:
        """Give the translated declaration of a class, which is an output unless the class is built in."""
        name = self._translation.output_names.get(cls)
        return self._first_module.outputs[name] if name else t.Declaration(cls.name)

    def _looked_up(self, term: t.Term) -> t.Term:
        """Read what is left of a translated class name as the class that it ends in. Other terms stay."""
        while isinstance(term, t.Let):
            term = term.parts[1]
        module = self._first_module
        return module.outputs[module.inputs[term.label]] if isinstance(term, t.Var) else term


def _counterpart(whole: m.Expression, translated: t.Term) -> t.Term:
    """Give the part of a translated expression that stands where the redex of `whole` does."""
    while (index := m.hole_index(whole)) is not None:
        if not isinstance(whole, m.Ret):
            # A translated call has its receiver before its arguments.
            translated = translated.parts[index + isinstance(whole, m.StaticCall)]
        whole = whole.parts[index]
    return translated


def _are_equal(first: t.Term, second: t.Term, read: Callable[[t.Term], t.Term]) -> bool:
    """Whether two terms are equal when `read` is applied to each of their parts."""
    pending = [(first, second)]
    while pending:
        one, other = map(read, pending.pop())
        if (type(one), one.label, len(one.parts)) != (type(other), other.label, len(other.parts)):
            return False
        if not one.parts and one != other:
            return False
        pending += zip(one.parts, other.parts, strict=True)
    return True

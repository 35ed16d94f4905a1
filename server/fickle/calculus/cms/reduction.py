"""Records a reduction of CMS, one rule a step, and writes out its configurations."""

from __future__ import annotations

from collections.abc import Iterator
from typing import assert_type

from ...machine.runtime.outcomes import Halt
from ...source.limits import deep_recursion
from .. import records as r
from ..printing import stretches
from ..sequential import THREAD, Steps, record_steps
from ..unjudged import unjudged
from ..writing import keyword, one_term_part, separated, word
from .core import Focus, StepCounter, is_value, printed_text
from .rules import AppliedRule, Needs, apply_rule, unlinked
from .terms import Basic, Configuration, Const, Declaration, Link, Module, Sum, Term


class _Marked(Term):
    """A wrapper that marks its one part as the redex, while an expression is written out."""

    def layout(self) -> list[Term | str]:
        return [*self.parts]


@deep_recursion()
def reduce_cms(configuration: Configuration, options: r.ReduceOptions) -> r.Reduction:
    """Reduce a configuration until it has a value, gets stuck or reaches a bound, recording each step."""
    reduction = record_steps("CMS", _shown(configuration), _steps(configuration), options)
    return unjudged(reduction, "the paper leaves out the type system of CMS") if options.types else reduction


def _next_rule(configuration: Configuration | Module) -> AppliedRule:
    """Apply a single rule to a configuration, even where several core steps could be taken at once."""
    return apply_rule(configuration, StepCounter(pauses=True))


def applications(configuration: Configuration | Module) -> Iterator[AppliedRule]:
    """Yield each use of a rule on the way to the value. Raise `Halt` if there is no value."""
    while not isinstance((applied := _next_rule(configuration)).outcome, Term):
        if isinstance(applied.outcome, Needs):
            raise unlinked(applied.outcome)
        configuration = applied.outcome
        yield applied


def _steps(configuration: Configuration) -> Steps:
    """Yield each step of the reduction. The step that reaches the value also prints it."""
    expression = basic_in(configuration).expression
    for applied in applications(configuration):
        assert isinstance(applied.outcome, Configuration)
        expression = basic_in(applied.outcome).expression
        line = printed_text(expression) if is_value(expression) else None
        rule, after, premises = applied.rule, _shown(applied.outcome), premises_of(applied)
        yield r.Step(rule, after, is_ours=applied.is_ours, via=applied.via, printed=line, premises=premises)
    return f"the value is {_expression_term(expression)}"


def premises_of(applied: AppliedRule) -> tuple[str, ...]:
    """Describe the err(X, 𝒴) on which a step depends, with the rules that derive it, or give nothing.

    That outcome says that the input X is needed, where the outputs 𝒴 are available.
    """
    if applied.premise is None:
        return ()
    needs, rules = applied.premise.outcome, list[str]()
    assert isinstance(needs, Needs)
    while applied.premise:
        applied = applied.premise
        rules.insert(0, f"({applied.rule})")
    return (f"err({needs.name}, {{{', '.join(sorted(needs.available))}}}) by {', '.join(rules)}",)


def basic_in(configuration: Configuration | Module) -> Basic:
    """Give the ⟨M, e⟩ that lies inside all the links and sums of a configuration."""
    assert not isinstance(configuration, Module)
    return configuration if isinstance(configuration, Basic) else basic_in(configuration.configuration)


def _shown(configuration: Configuration | Module) -> r.Configuration:
    """Write out a configuration as its module's three parts and the rest, with the next redex marked."""
    redex: Configuration | Module | None
    try:
        applied = _next_rule(configuration)
        redex = None if isinstance(applied.outcome, Term | Needs) else applied.redex
    except Halt:
        redex = None
    module = basic_in(configuration).module
    parts = (
        r.Part("ι", tuple(r.Entry(x, word(name)) for x, name in module.inputs.items())),
        r.Part("o", tuple(r.Entry(name, word(str(e))) for name, e in module.outputs.items())),
        r.Part("ρ", tuple(r.Entry(x, _expression_term(e)) for x, e in module.locals.items())),
        one_term_part("configuration", _configuration_term(configuration, redex)),
    )
    return r.Configuration(parts, (THREAD,) if redex else ())


def _configuration_term(whole: Configuration | Module, redex: Configuration | Module | None) -> r.Term:
    """Write the links and sums around the expression, marking the one that is `redex`.

    If `redex` is the basic configuration itself, the redex in its expression is marked.
    """
    if isinstance(whole, Module):
        parts = whole.inputs, whole.outputs, whole.locals
        assignments = [", ".join(f"{name} : {given}" for name, given in part.items()) for part in parts]
        return word(f"[{'; '.join(assignments)}]")
    if isinstance(whole, Basic):
        focus = Focus(whole.expression)
        expression = focus.plugged(_Marked("", (focus.term,))) if whole is redex else whole.expression
        return r.Term(("⟨[ι; o; ρ], ", _expression_term(expression), "⟩"))
    inner, mark = _configuration_term(whole.configuration, redex), THREAD if whole is redex else None
    if isinstance(whole, Link):
        links = separated(f"{name} : {target}" for name, target in whole.renaming.items())
        return r.Term((keyword("link⁻"), "{", *links, "} ", inner), redex_of=mark)
    assert_type(whole, Sum)
    return r.Term(("(", inner, " + ", _configuration_term(whole.module, redex), ")"), redex_of=mark)


def expression_text(term: Term) -> str:
    """Write a core expression as plain text, abbreviated as by `_expression_term`."""
    return "".join([stretch.text for stretch in stretches(_expression_term(term), None)])


def _expression_term(term: Term) -> r.Term:
    """Write a core expression, abbreviating each class declaration to `cd(name)`."""
    if isinstance(term, _Marked):
        return _expression_term(term.parts[0])._replace(redex_of=THREAD)
    if isinstance(term, Declaration):  # Its text stands once, in o.
        return word(f"cd({term.label})", r.Kind.CLASS)
    pieces = tuple([piece if isinstance(piece, str) else _expression_term(piece) for piece in term.layout()])
    return r.Term(pieces, r.Kind.VALUE if isinstance(term, Const) else r.Kind.PLAIN)

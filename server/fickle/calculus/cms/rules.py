"""The rules for the configurations of CMS, one function each: Figure 11.

Linking happens on demand. The expression runs until it needs a deferred variable, and then "reduces" to
err(X, 𝒴), which names the missing input. The operators around it react to that, innermost first: a sum adds
its module, and a link that has an output for X turns the variable into a local one.

For example, in link⁻{X : Y} ⟨[x : X; Y : 2; ], x + 1⟩ the expression gives err(X, {Y}) by (var/err). So
(link⁻/basic) gives ⟨[; Y : 2; x : 2], x + 1⟩, and then (var) and (c-sum) give 3.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...machine.runtime.outcomes import Halt, Verdict
from ...source.limits import deep_recursion
from .core import Focus, StepCounter, contract, is_value, substitute
from .terms import Basic, Configuration, Link, Module, Sum, Term, Var


class Needs(NamedTuple):
    """The outcome err(X, 𝒴): execution needs the input `name`, and the outputs `available` are on offer."""

    name: str
    available: frozenset[str]


def unlinked(needs: Needs) -> Halt:
    """Make the failure of a whole configuration that needs an input."""
    return Halt(Verdict.STUCK, f"nothing links the input `{needs.name}`")


Outcome = Configuration | Module | Needs | Term
"""What a step gives: the next configuration, or err(X, 𝒴), or a term, which is the final value."""


class AppliedRule(NamedTuple):
    """One use of a rule: its name, what the whole configuration becomes, and the part that it matched."""

    rule: str
    outcome: Outcome
    redex: Configuration | Module
    via: tuple[str, ...] = ()
    """The rules that lift a core rule to the configuration, innermost first."""
    premise: AppliedRule | None = None
    """The reduction to err(X, 𝒴) above the rule's line."""

    @property
    def is_ours(self) -> bool:
        """Whether the paper's figures lack the rule."""
        return self.rule in ("c-op", "link⁻/swap")


def m_sum(one: Module, other: Module) -> Module:
    """Join two modules whose outputs differ. The second's variables get primes where they would clash."""
    shared = one.outputs.keys() & other.outputs.keys()
    if shared:
        raise Halt(Verdict.STUCK, f"both modules of a sum define `{min(shared)}`")
    ours, theirs = {*one.inputs, *one.locals}, {*other.inputs, *other.locals}
    fresh = {variable: variable for variable in theirs}
    for variable in sorted(ours & theirs):
        while fresh[variable] in ours | theirs or [*fresh.values()].count(fresh[variable]) > 1:
            fresh[variable] += "′"
    renamed: dict[str, Term] = {old: Var(new) for old, new in fresh.items()}
    return Module(
        one.inputs | {fresh[variable]: name for variable, name in other.inputs.items()},
        one.outputs | {name: substitute(term, Var, renamed) for name, term in other.outputs.items()},
        one.locals | {fresh[old]: substitute(term, Var, renamed) for old, term in other.locals.items()},
    )


def _summed(module: Module | Sum) -> Module:
    """Reduce nested sums of modules to one module. Raise `Halt` if one of them has an expression."""
    if isinstance(module, Module):
        return module
    if not isinstance(module.configuration, Module | Sum):
        raise Halt(Verdict.STUCK, "a module is needed here, and this sum has an expression")
    return m_sum(_summed(module.configuration), _summed(module.module))


def var(module: Module, x: Var) -> Term:
    """Replace a local variable by its definition."""
    return module.locals[x.label]


def var_err(module: Module, x: Term) -> Needs:
    """Give the err(X, 𝒴) for a deferred variable. Raise `Halt` if the module does not have the variable."""
    if x.label not in module.inputs:
        raise Halt(Verdict.STUCK, f"the variable `{x.label}` is neither local nor deferred")
    return Needs(module.inputs[x.label], frozenset(module.outputs))


def sum_basic(basic: Basic, other: Module) -> Basic:
    """Add a module to the module of a basic configuration: ⟨M₁, e⟩ + M₂ → ⟨M₁ + M₂, e⟩."""
    return Basic(m_sum(basic.module, other), basic.expression)


def sum_link(link: Link, other: Module) -> Link:
    """Move a sum inside a link: (link⁻σ C) + M → link⁻σ (C + M)."""
    return Link(link.renaming, Sum(link.configuration, other))


def link_basic(x: str, y: str, basic: Basic) -> Basic:
    """Make every variable that waits for the input `x` a local one, defined as the output `y` is."""
    module = basic.module
    linked = {variable: module.outputs[y] for variable, name in module.inputs.items() if name == x}
    deferred = {variable: name for variable, name in module.inputs.items() if variable not in linked}
    return Basic(Module(deferred, module.outputs, module.locals | linked), basic.expression)


def link(x: str, y: str, outer: Link) -> Link:
    """Split the pair `x : y` off a link of several pairs, into a link of its own inside the rest."""
    rest = {name: other for name, other in outer.renaming.items() if name != x}
    return Link(rest, Link({x: y}, outer.configuration))


def link_swap(x: str, y: str, inner: Link) -> Link:
    """Move the link `x : y` inside the link `inner`. The paper's example does so without a rule."""
    return Link(inner.renaming, Link({x: y}, inner.configuration))


def apply_rule(whole: Configuration | Module, counter: StepCounter) -> AppliedRule:
    """Find the one rule that applies to a configuration, and apply it. Raise `Halt` if it is stuck."""
    if isinstance(whole, Module):
        raise Halt(Verdict.STUCK, "a module has no expression to reduce: put it in a `Basic`")
    if not isinstance(whole, Link) and not isinstance(whole.module, Module):
        return AppliedRule("M-sum", replace(whole, module=_summed(whole.module)), whole)
    if isinstance(whole, Basic):
        return _apply_to_basic(whole, counter)
    inner = whole.configuration
    if isinstance(whole, Sum) and isinstance(inner, Module):
        return AppliedRule("M-sum", m_sum(inner, whole.module), whole)
    below = apply_rule(inner, counter)
    if isinstance(below.outcome, Term):
        return below
    if not isinstance(below.outcome, Needs):  # The contextual closure, which the figure omits.
        return below._replace(outcome=replace(whole, configuration=below.outcome))
    if isinstance(whole, Link):
        return _apply_to_link(whole, below.outcome)._replace(premise=below)
    if isinstance(inner, Link):
        return AppliedRule("sum/link⁻", sum_link(inner, whole.module), whole, premise=below)
    assert isinstance(inner, Basic)
    return AppliedRule("sum/basic", sum_basic(inner, whole.module), whole, premise=below)


def _apply_to_basic(basic: Basic, counter: StepCounter) -> AppliedRule:
    """Reduce the expression until it is a value, needs an input, or the counter asks for a pause.

    The result is named after the last rule used. The need for an input is reported only if no step could be
    taken.
    """
    focus, rule = Focus(basic.expression), ""
    via: tuple[str, ...] = ()
    while not (is_value(focus.term) or (rule and counter.pauses)):
        redex = focus.term
        if isinstance(redex, Var) and redex.label in basic.module.locals:
            rule, term, via = "var", var(basic.module, redex), ()
        elif redex.parts:
            rule, term = contract(redex)
            via = ("ℰ[]", "core") if focus.context else ("core",)
        elif rule:
            break
        else:
            return AppliedRule("var/err", var_err(basic.module, redex), basic)
        counter.count()
        focus.rewrite(term)
    outcome = Basic(basic.module, focus.plugged(focus.term)) if rule else focus.term
    return AppliedRule(rule, outcome, redex=basic, via=via)


def _apply_to_link(outer: Link, needs: Needs) -> AppliedRule:
    """Apply the rule for a link whose configuration needs an input: link it, or pass the need on."""
    x, y, inner = needs.name, outer.renaming.get(needs.name), outer.configuration
    if y is None or y not in needs.available:
        return AppliedRule("link⁻/err", needs, outer)
    if len(outer.renaming) > 1:
        return AppliedRule("link⁻", link(x, y, outer), outer)
    if isinstance(inner, Link):
        return AppliedRule("link⁻/swap", link_swap(x, y, inner), outer)
    assert isinstance(inner, Basic)
    return AppliedRule("link⁻/basic", link_basic(x, y, inner), outer)


@deep_recursion()
def step(configuration: Configuration | Module, core: StepCounter | None = None) -> Outcome:
    """Take one step, and give the next configuration, the input that it `Needs`, or its value.

    A series of steps by (core) and (var) counts as one. `core` counts them, and may bound their number.
    """
    return apply_rule(configuration, core or StepCounter()).outcome


def reduce(configuration: Configuration | Module, max_steps: int | None = None) -> Term | Module:
    """Reduce a configuration to its value, or a sum of modules to one module.

    Raise `Halt` if it gets stuck, fails, or takes more than `max_steps` steps by (core) and (var).
    """
    counter = StepCounter(max_steps)
    outcome: Configuration | Module | Term = configuration
    while not isinstance(outcome, Term | Module):
        following = step(outcome, counter)
        if isinstance(following, Needs):
            raise unlinked(following)
        outcome = following
    return outcome

"""Reduction of configurations: Figure 11."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...machine.runtime.outcomes import Halt, Verdict
from ...source.limits import deep_recursion
from .core import Core, Focus, contract, is_value, substitute
from .terms import Basic, Configuration, Link, Module, Sum, Term, Var


class Needs(NamedTuple):
    """err(X, 𝒴): execution needs the input X, and the outputs 𝒴 are there."""

    name: str
    available: frozenset[str]


class Move(NamedTuple):
    rule: str
    outcome: Configuration | Module | Needs | Term
    """A term is the configuration's value, which no rule gives."""
    redex: Configuration | Module
    via: tuple[str, ...] = ()
    premise: Move | None = None
    """The reduction to err(X, 𝒴) above the rule's line."""


def m_sum(one: Module, other: Module) -> Module:
    """The second module's variables are renamed apart."""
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
        one.locals
        | {fresh[variable]: substitute(term, Var, renamed) for variable, term in other.locals.items()},
    )


def _summed(module: Module | Sum) -> Module:
    if isinstance(module, Module):
        return module
    if not isinstance(module.configuration, Module | Sum):
        raise Halt(Verdict.STUCK, "a module is needed here, and this sum has an expression")
    return m_sum(_summed(module.configuration), _summed(module.module))


def var(module: Module, x: Var) -> Term:
    return module.locals[x.label]


def var_err(module: Module, x: Term) -> Needs:
    if x.label not in module.inputs:
        raise Halt(Verdict.STUCK, f"the variable `{x.label}` is neither local nor deferred")
    return Needs(module.inputs[x.label], frozenset(module.outputs))


def sum_basic(basic: Basic, other: Module) -> Basic:
    return Basic(m_sum(basic.module, other), basic.expression)


def sum_link(link: Link, other: Module) -> Link:
    return Link(link.renaming, Sum(link.configuration, other))


def link_basic(x: str, y: str, basic: Basic) -> Basic:
    module = basic.module
    linked = {variable: module.outputs[y] for variable, name in module.inputs.items() if name == x}
    deferred = {variable: name for variable, name in module.inputs.items() if variable not in linked}
    return Basic(Module(deferred, module.outputs, module.locals | linked), basic.expression)


def link(x: str, y: str, outer: Link) -> Link:
    rest = {name: other for name, other in outer.renaming.items() if name != x}
    return Link(rest, Link({x: y}, outer.configuration))


def link_swap(x: str, y: str, inner: Link) -> Link:
    """Ours: the paper's worked example takes this step without a rule."""
    return Link(inner.renaming, Link({x: y}, inner.configuration))


def move(c: Configuration | Module, core: Core) -> Move:
    """The one rule that applies."""
    if isinstance(c, Module):
        raise Halt(Verdict.STUCK, "a module has no expression to reduce: put it in a `Basic`")
    if not isinstance(c, Link) and not isinstance(c.module, Module):
        return Move("M-sum", replace(c, module=_summed(c.module)), c)
    if isinstance(c, Basic):
        return _move_basic(c, core)
    inner = c.configuration
    if isinstance(c, Sum) and isinstance(inner, Module):
        return Move("M-sum", m_sum(inner, c.module), c)
    below = move(inner, core)
    if isinstance(below.outcome, Term):
        return below
    if not isinstance(below.outcome, Needs):  # The contextual closure, which the figure omits.
        return below._replace(outcome=replace(c, configuration=below.outcome))
    if isinstance(c, Link):
        return _move_link(c, below.outcome)._replace(premise=below)
    if isinstance(inner, Link):
        return Move("sum/link⁻", sum_link(inner, c.module), c, premise=below)
    assert isinstance(inner, Basic)
    return Move("sum/basic", sum_basic(inner, c.module), c, premise=below)


def _move_basic(c: Basic, core: Core) -> Move:
    focus, rule = Focus(c.expression), ""
    via: tuple[str, ...] = ()
    while not (is_value(focus.term) or (rule and core.pauses)):
        redex = focus.term
        if isinstance(redex, Var) and redex.label in c.module.locals:
            rule, term, via = "var", var(c.module, redex), ()
        elif redex.parts:
            rule, term = contract(redex)
            via = ("ℰ[]", "core") if focus.context else ("core",)
        elif rule:
            break
        else:
            return Move("var/err", var_err(c.module, redex), c)
        core.count()
        focus.rewrite(term)
    return Move(rule, Basic(c.module, focus.around(focus.term)) if rule else focus.term, c, via)


def _move_link(c: Link, needs: Needs) -> Move:
    x, y, inner = needs.name, c.renaming.get(needs.name), c.configuration
    if y is None or y not in needs.available:
        return Move("link⁻/err", needs, c)
    if len(c.renaming) > 1:
        return Move("link⁻", link(x, y, c), c)
    if isinstance(inner, Link):
        return Move("link⁻/swap", link_swap(x, y, inner), c)
    assert isinstance(inner, Basic)
    return Move("link⁻/basic", link_basic(x, y, inner), c)


@deep_recursion()
def step(
    configuration: Configuration | Module, core: Core | None = None
) -> Configuration | Module | Needs | Term:
    """The next configuration, what it lacks, or its value. A run of (core) and (var) counts as one step."""
    return move(configuration, core or Core()).outcome


def reduce(configuration: Configuration | Module, max_steps: int | None = None) -> Term | Module:
    """The value, which of a sum of modules is a module. Raises `Halt` if there is none."""
    core = Core(max_steps)
    outcome: Configuration | Module | Term = configuration
    while not isinstance(outcome, Term | Module):
        following = step(outcome, core)
        if isinstance(following, Needs):
            raise Halt(Verdict.STUCK, f"nothing links the input `{following.name}`")
        outcome = following
    return outcome

"""Reduction of configurations: Figure 11."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...machine.runtime.outcomes import Halt, Verdict
from ...source.limits import deep_recursion
from .core import Core, substitute
from .terms import Basic, Configuration, Link, Module, Sum, Term, Var


class Needs(NamedTuple):
    """err(X, 𝒴): execution needs the input X, and the outputs 𝒴 are there."""

    name: str
    available: frozenset[str]


def module_sum(one: Module, other: Module) -> Module:
    """(M-sum). The second module's variables are renamed apart."""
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
    return module_sum(_summed(module.configuration), _summed(module.module))


@deep_recursion()
def step(
    configuration: Configuration | Module, core: Core | None = None
) -> Configuration | Module | Needs | Term:
    """The next configuration, what it lacks, or its value. A run of (core) and (var) counts as one step."""
    core = core or Core()
    if isinstance(configuration, Module):
        raise Halt(Verdict.STUCK, "a module has no expression to reduce: put it in a `Basic`")
    if not isinstance(configuration, Link) and not isinstance(configuration.module, Module):
        return replace(configuration, module=_summed(configuration.module))  # (M-sum) where a module stands
    if isinstance(configuration, Basic):
        return _step_basic(configuration, core)
    inner = configuration.configuration
    if isinstance(configuration, Sum) and isinstance(inner, Module):
        return module_sum(inner, configuration.module)
    outcome = step(inner, core)
    if isinstance(outcome, Term):
        return outcome
    if isinstance(configuration, Sum):
        if not isinstance(outcome, Needs):
            return Sum(outcome, configuration.module)
        if isinstance(inner, Link):  # (sum/link⁻)
            return Link(inner.renaming, Sum(inner.configuration, configuration.module))
        assert isinstance(inner, Basic)  # (sum/basic)
        return Basic(module_sum(inner.module, configuration.module), inner.expression)
    return (
        _link(configuration, outcome) if isinstance(outcome, Needs) else Link(configuration.renaming, outcome)
    )


def _step_basic(configuration: Basic, core: Core) -> Basic | Needs | Term:
    module, before = configuration.module, core.steps
    term, needed = core.evaluate(configuration.expression, module.locals)
    if core.steps > before:
        return Basic(module, term)
    if needed is None:
        return term
    if needed not in module.inputs:
        raise Halt(Verdict.STUCK, f"the variable `{needed}` is neither local nor deferred")
    return Needs(module.inputs[needed], frozenset(module.outputs))  # (var/err)


def _link(configuration: Link, needs: Needs) -> Configuration | Needs:
    renaming, inner = configuration.renaming, configuration.configuration
    target = renaming.get(needs.name)
    if target is None or target not in needs.available:  # (link⁻/err)
        return needs
    if len(renaming) > 1:  # (link⁻)
        rest = {name: other for name, other in renaming.items() if name != needs.name}
        return Link(rest, Link({needs.name: target}, inner))
    if isinstance(inner, Link):  # The swap in the paper's worked example, which has no rule there.
        return Link(inner.renaming, Link(renaming, inner.configuration))
    assert isinstance(inner, Basic)  # (link⁻/basic)
    module = inner.module
    linked = {
        variable: module.outputs[target] for variable, name in module.inputs.items() if name == needs.name
    }
    deferred = {variable: name for variable, name in module.inputs.items() if variable not in linked}
    return Basic(Module(deferred, module.outputs, module.locals | linked), inner.expression)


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

"""What the states of `this` tell: errors and hints for a class, and Σ at each node of a body."""

from __future__ import annotations

from dataclasses import replace

from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import statej as failed
from ..model.proof import Inference, Proof
from ..model.result import Details, KnownClass
from ..model.symbols import Class, Method
from .follow import UNSET, Follower, Run
from .selection import has_body_somewhere, select, states_of
from .solution import LeastSolution


def check_flow(cls: Class, solution: LeastSolution, r: Resolver) -> None:
    for body in cls.members.bodies():
        runs = [run for run in solution.solve(body) if run.run.cls]
        if body.decl and not body.is_guessed:
            r.anchor = body.decl
            _report(body, runs, r)
    if cls.decl and not r.diagnostics and all(decl.broken_at is None for decl in cls.decl.declarations()):
        _hint_at_states(cls, solution, r)


def _report(body: Method, runs: list[Follower], r: Resolver) -> None:
    _report_attributes(body, runs, r)
    _report_abstract(body, runs, r)
    cls, decl = body.owner, body.decl
    if body.is_constructor and decl and decl.broken_at is None and not cls.is_doubtful and states_of(cls):
        early = next((run.early_use for run in runs if run.early_use), None)
        if early or any(UNSET in run.exit for run in runs):
            r.fail(failed.NoStateSet(decl.name, cls, early))


def _report_attributes(body: Method, runs: list[Follower], r: Resolver) -> None:
    first: dict[n.Name, Follower] = {}
    for run in runs:
        first = dict.fromkeys(run.missing, run) | first
    for name, run in first.items():
        cls = run.run.cls
        assert cls
        this = merged(
            [other.missing[name] for other in runs if other.run.cls is cls and name in other.missing]
        )
        r.fail(failed.AttributeNotInState(name, body, cls, this))


def _report_abstract(body: Method, runs: list[Follower], r: Resolver) -> None:
    assert body.owner.superclass
    first: dict[n.Name, Follower] = {}
    for run in runs:
        first = dict.fromkeys(run.abstract, run) | first
    for name, run in first.items():
        # A method that is abstract in every state has been reported by the typing rule.
        if not has_body_somewhere(body.owner.superclass, name.text):
            continue
        assert run.run.cls
        r.fail(failed.AbstractInState(name, body, run.run.cls, *run.abstract[name]))


def _hint_at_states(cls: Class, solution: LeastSolution, r: Resolver) -> None:
    if cls.is_abstract or cls.is_doubtful or cls.superclass is None:
        return
    inherited = states_of(cls.superclass)
    if len(inherited) == len(states_of(cls)):
        return
    moves = {move for below in [cls, *cls.descendants()] for move in solution.moves(below)}
    left, entered = ({move[end] for move in moves if move[0] != move[1]} for end in (0, 1))
    methods = cls.all_methods()
    for name, state in cls.members.states.items():
        r.anchor = state.decl
        if name in inherited:
            continue
        waiting = [method for method in methods if select(cls, name, method) is None]
        if name not in entered:
            r.fail(failed.UnreachableState(state.decl.name))
        elif waiting and name not in left:
            r.fail(failed.DeadEndState(state.decl.name, waiting))


def merged(ways: list[KnownClass]) -> KnownClass:
    """Σ over several runs, with the causes of the one that knows least."""
    widest = max(ways, key=lambda way: (len(way.states or ()), way.node is not None))
    sigma = frozenset[str]().union(*[way.states or () for way in ways])
    return widest if widest.states == sigma else replace(widest, states=sigma)


def with_states(body: Method, details: Details, solution: LeastSolution) -> Details:
    """The checker's details, with the states that `this` may be in over all the body's runs."""
    runs = [one.run for one in solution.solve(body) if one.run.cls]
    return _over_runs(details, [Follower(run, details, solution, True).follow() for run in runs])


def prove_states(
    body: Method, proof: Proof, solution: LeastSolution, r: Resolver, runs: list[Run] | None = None
) -> Proof:
    """Adds the states of `this`, and what fails by them. `runs` are for a body outside the program."""
    if runs is None:
        runs = [one.run for one in solution.solve(body) if one.run.cls]
    else:
        # A first pass asks for the exits and effects that the second one reads.
        solution.solve(body.owner.members.constructor)
        for run in runs:
            Follower(run, proof.details, solution).follow()
        solution.solve(body.owner.members.constructor)
    followed = [Follower(run, proof.details, solution, True).follow() for run in runs]
    r.proof = Inference("states")
    _report(body, followed, r)
    exits = frozenset[str]().union(*[one.exit for one in followed]) if followed else None
    return proof._replace(details=_over_runs(proof.details, followed), exit=exits, of_states=r.proof)


def _over_runs(details: Details, runs: list[Follower]) -> Details:
    if not runs:
        return details
    facts = {}
    for node, fact in details.facts.items():
        seen = [run.record[node] for run in runs if run.record and node in run.record]
        if seen:
            fact = fact._replace(
                before=merged([one for one, _ in seen]), after=merged([one for _, one in seen])
            )
        facts[node] = fact
    return details._replace(facts=facts, entry=merged([run.entry for run in runs]))

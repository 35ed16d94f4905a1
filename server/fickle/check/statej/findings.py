"""Turns the solution for the states of `this` into errors and hints, and into Σ at each node of a body.

Σ is the set of states that `this` may be in. A body has one *run* for each class and state that it can start
in, and each run has a `Follower` that holds what was found.
"""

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


def check_states_of_this(cls: Class, solution: LeastSolution, r: Resolver) -> None:
    """Report the errors that the states of `this` cause in a class's bodies, or if it has none, hints."""
    for body in cls.members.bodies():
        followers = solution.solve(body)
        if body.decl and not body.is_guessed:
            r.anchor = body.decl
            _report_body(body, followers, r)
    if cls.decl and not r.diagnostics and all(decl.broken_at is None for decl in cls.decl.declarations()):
        _hint_at_states(cls, solution, r)


def _report_body(body: Method, followers: list[Follower], r: Resolver) -> None:
    """Report what a body's runs found: missing attributes, `super` calls of abstract methods, and a
    constructor that ends or uses `this` before it has set a state.
    """
    _report_attributes(body, followers, r)
    _report_abstract(body, followers, r)
    cls, decl = body.owner, body.decl
    if body.is_constructor and decl and decl.broken_at is None and not cls.is_doubtful and states_of(cls):
        early = next((one.early_use for one in followers if one.early_use), None)
        if early or any(UNSET in one.exit for one in followers):
            r.fail(failed.NoStateSet(decl.name, cls, early))


def _report_attributes(body: Method, followers: list[Follower], r: Resolver) -> None:
    """Report each use of an attribute that may be missing, once, for the first class in which it is."""
    first_class: dict[n.Name, Class] = {}
    for one in followers:
        assert one.run.cls
        first_class = dict.fromkeys(one.missing_attributes, one.run.cls) | first_class
    for name, cls in first_class.items():
        of_class = [one.missing_attributes for one in followers if one.run.cls is cls]
        this = _merged([missing[name] for missing in of_class if name in missing])
        r.fail(failed.AttributeNotInState(name, body, cls, this))


def _report_abstract(body: Method, followers: list[Follower], r: Resolver) -> None:
    """Report each `super.m` that selects an abstract method in some state, once, for the first such run."""
    first: dict[n.Name, Follower] = {}
    for one in followers:
        first = dict.fromkeys(one.abstract_calls, one) | first
    for name, one in first.items():
        assert body.owner.superclass and one.run.cls
        # A method that is abstract in every state has been reported by the typing rule.
        if has_body_somewhere(body.owner.superclass, name.text):
            cls, (this, state, method) = one.run.cls, one.abstract_calls[name]
            r.fail(failed.AbstractInState(name, body=body, cls=cls, this=this, state=state, method=method))


def _hint_at_states(cls: Class, solution: LeastSolution, r: Resolver) -> None:
    """Give a hint for each state that a class adds and nothing enters, and for each that has no way out
    although some method would wait in it.
    """
    if cls.is_abstract or cls.is_doubtful or cls.superclass is None:
        return
    inherited = states_of(cls.superclass)
    if len(inherited) == len(states_of(cls)):
        return
    moves = {move for below in [cls, *cls.descendants()] for move in solution.moves(below)}
    left = {source for source, target in moves if source != target}
    entered = {target for source, target in moves if source != target}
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


def _merged(ways: list[KnownClass]) -> KnownClass:
    """Give the union of Σ at one point over several runs, with the cause from the run that has
    most states.
    """
    widest = max(ways, key=lambda way: (len(way.states or ()), way.changed_at is not None))
    sigma = frozenset[str]().union(*[way.states or () for way in ways])
    return widest if widest.states == sigma else replace(widest, states=sigma)


def with_states(body: Method, details: Details, solution: LeastSolution) -> Details:
    """Give a body's details, with the states that `this` may be in added to each judgement."""
    runs = [one.run for one in solution.solve(body)]
    return _over_runs(details, [Follower(run, details, solution, records=True).follow() for run in runs])


def prove_states(
    body: Method, proof: Proof, solution: LeastSolution, r: Resolver, runs: list[Run] | None = None
) -> Proof:
    """Give the proof with the states of `this` added, and with the failures that they cause.

    The solution knows the runs of the program's own bodies. For any other body, `runs` must list them.
    """
    if runs is None:
        runs = [one.run for one in solution.solve(body)]
    else:
        # A first pass asks for the exits and effects that the second one reads.
        solution.solve(body.owner.members.constructor)
        for run in runs:
            Follower(run, proof.details, solution).follow()
        solution.solve(body.owner.members.constructor)
    followed = [Follower(run, proof.details, solution, records=True).follow() for run in runs]
    r.proof = Inference("states")
    _report_body(body, followed, r)
    exits = frozenset[str]().union(*[one.exit for one in followed]) if followed else None
    return proof._replace(details=_over_runs(proof.details, followed), exit=exits, of_states=r.proof)


def _over_runs(details: Details, followers: list[Follower]) -> Details:
    """Give the details with Σ before and after each node, merged over what the followers recorded."""
    if not followers:
        return details
    facts = dict(details.facts)
    for node, fact in details.facts.items():
        if recorded := [one.states_at[node] for one in followers if one.states_at and node in one.states_at]:
            befores, afters = zip(*recorded, strict=True)
            facts[node] = fact._replace(before=_merged([*befores]), after=_merged([*afters]))
    return details._replace(facts=facts, entry=_merged([one.entry for one in followers]))

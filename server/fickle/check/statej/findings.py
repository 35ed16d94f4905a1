"""What the states of `this` tell: errors and hints for a class, and Σ at each node of a body."""

from __future__ import annotations

from dataclasses import replace

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.place import Place
from ...source.wording import a, quoted
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..messages.causes import steps_to
from ..model.result import Details, This
from ..model.symbols import Class, Method
from .follow import UNSET, Follower
from .selection import has_body_somewhere, select, states_of
from .solution import LeastSolution


def check_flow(cls: Class, solution: LeastSolution, r: Resolver) -> None:
    for body in cls.members.bodies():
        runs = [run for run in solution.solve(body) if run.run.cls]
        if body.decl and not body.is_guessed:
            r.anchor = body.decl
            _report_attributes(body, runs, r)
            _report_abstract(body, runs, r)
            if body.is_constructor and body.decl.broken_at is None and not cls.is_doubtful and states_of(cls):
                _report_unset(cls, body.decl.name, runs, r)
    if cls.decl and not r.diagnostics and all(decl.broken_at is None for decl in cls.decl.declarations()):
        _hint_at_states(cls, solution, r)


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
        sigma = sorted((this.states or frozenset()) - {UNSET})
        having = [
            state for state, declared in states_of(cls).items() if name.text in dict(declared.attributes)
        ]
        lacking = [state for state in sigma if state not in having]
        where = f"in {a(cls)}, " if cls is not body.owner else ""
        verb = "is" if len(sigma) == 1 else "may be"
        subject = (
            "which has" if lacking == sigma and len(sigma) == 1 else f"and {quoted(lacking)} {_have(lacking)}"
        )
        r.report(
            Code.ATTRIBUTE_NOT_IN_STATE,
            name,
            f"{where}`this` {verb} in {quoted(sigma, 'or')} here, {subject} no `{name.text}`",
            f"this: {replace(this, cls=cls)}",
            tuple(Related(Place(r.anchor, step.start, step.end), step.text) for step in steps_to(this)),
            (
                f"`{name.text}` is an attribute of {quoted(having)}.",
                "Copy it to a local earlier, or make it a field.",
            ),
        )


def _report_abstract(body: Method, runs: list[Follower], r: Resolver) -> None:
    assert body.owner.superclass
    first: dict[n.Name, Follower] = {}
    for run in runs:
        first = dict.fromkeys(run.abstract, run) | first
    for name, run in first.items():
        # A method that is abstract in every state has been reported by the typing rule.
        if not has_body_somewhere(body.owner.superclass, name.text):
            continue
        this, state, method = run.abstract[name]
        where = f"in {a(run.run.cls)}, " if run.run.cls is not body.owner else ""
        how = "`this` may be in" if state in (this.states or ()) else "this call may wait, and go on in"
        steps = [Related(Place(r.anchor, step.start, step.end), step.text) for step in steps_to(this)]
        r.report(
            Code.ABSTRACT_NOT_IMPLEMENTED,
            name,
            f"{where}{how} `{state}`, where `{method}` is abstract, so `super` has no body of it to run",
            related=(*steps, Related(method, "declared without a body here")),
        )


def _have(subjects: list[str]) -> str:
    return "has" if len(subjects) == 1 else "have"


def _report_unset(cls: Class, name: n.Name, runs: list[Follower], r: Resolver) -> None:
    early = next((run.early_use for run in runs if run.early_use), None)
    if early or any(UNSET in run.exit for run in runs):
        what = "uses `this` before it has set" if early else "may end without having set"
        related = (Related(r.anchor.place(early), "only fields can be used until then"),) if early else ()
        notes = (f"Set one on every way through it, as in `this!!{next(iter(states_of(cls)))}`.",)
        r.report(Code.CONSTRUCTOR_SETS_NO_STATE, name, f"this constructor {what} a state", "", related, notes)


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
            r.report(Code.UNREACHABLE_STATE, state.decl.name, f"nothing enters the state `{name}`")
        elif waiting and name not in left:
            message = f"nothing leaves `{name}`, where a call of {quoted(waiting, 'or')} waits for ever"
            r.report(Code.DEAD_END_STATE, state.decl.name, message)


def merged(ways: list[This]) -> This:
    """Σ over several runs, with the causes of the one that knows least."""
    widest = max(ways, key=lambda way: (len(way.states or ()), way.node is not None))
    sigma = frozenset[str]().union(*[way.states or () for way in ways])
    return widest if widest.states == sigma else replace(widest, states=sigma)


def with_states(body: Method, details: Details, solution: LeastSolution) -> Details:
    """The checker's details, with the states that `this` may be in over all the body's runs."""
    runs = [
        Follower(one.run, details, solution, True).follow() for one in solution.solve(body) if one.run.cls
    ]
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

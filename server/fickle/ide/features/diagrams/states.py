"""The ways in which an object can change, read from the checker's flow of `this`."""

from __future__ import annotations

from ....check.model.result import Change, KnownClass
from ....check.model.symbols import Class, Method
from ....check.program import Program
from ....check.statej.follow import UNSET
from ....check.statej.selection import states_of
from ....source.place import Span
from ....syntax import nodes as n
from ...graphs import Graph

_MEETINGS = (Change.JOIN, Change.LOOP)


def reclassifications(program: Program, root: Class) -> Graph:
    """An edge that leaves a class may be taken by objects of its subclasses too."""
    graph, states = Graph("states", f"States of {root}"), root.descendants()

    def node(cls: Class) -> int:
        return graph.node(cls, str(cls), "root" if cls is root else "state", cls.span)

    for state in states or [root]:
        node(state)
    for cls in [*root.ancestors(), *states]:
        if cls.superclass and cls.superclass.is_state:
            graph.edge(node(cls), node(cls.superclass), "is a", cls.span, is_dashed=True)
        for method in cls.members.written():
            for source, target, span in _moves(program, method, root):
                label = f"{cls.name}.{_name(method)}" if source is root is not cls else _name(method)
                graph.edge(node(source), node(target), label, span)
    return graph


def _moves(program: Program, method: Method, root: Class) -> list[tuple[Class, Class, Span]]:
    """Each `⇓`, and a promise that none of those shows, because other methods keep it."""
    if method.decl is None:
        return []
    details, moves = program.types(method), list[tuple[Class, Class, Span]]()
    for at, fact in details.facts.items():
        target = details.targets.get(at.target) if isinstance(at, n.Reclassify) else None
        if isinstance(target, Class) and target.root is root and fact.before and fact.before.cls.root is root:
            moves += [(source, target, method.decl.place(at).span) for source in _ways(fact.before)]
    promiser, reached = method.promiser(), [method.owner, *[target for _, target, _ in moves]]
    if promiser and (promised := promiser.promise) and not any(c.is_subclass_of(promised) for c in reached):
        moves.append((method.owner, promised, method.span))
    return moves


def _ways(this: KnownClass) -> list[Class]:
    """Where ways have met, the class at the end of each, which says more than their superclass."""
    ways, seen = [this], {this}
    for way in ways:
        new = (
            [one for one in dict.fromkeys(way.earlier) if one not in seen] if way.change in _MEETINGS else []
        )
        seen.update(new)
        ways += new
    return [way.cls for way in ways if way.change not in _MEETINGS]


def transitions(program: Program, cls: Class) -> Graph:
    graph = Graph("states", f"States of {cls}")
    nodes = {
        name: graph.node(name, state.header(), "state", state.span) for name, state in states_of(cls).items()
    }
    for follower in program.states.runs_of(cls):
        body = follower.run.body
        for (source, target), at in sorted(follower.moves.items(), key=lambda move: move[0]):
            start = graph.node(UNSET, "", "start", cls.span) if source == UNSET else nodes[source]
            graph.edge(
                start, nodes[target], _name(body), body.decl.place(at).span if body.decl and at else body.span
            )
    return graph


def _name(method: Method) -> str:
    return "new" if method.is_constructor else method.name

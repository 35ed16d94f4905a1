"""State diagrams: the ways in which an object can change, read from the checker's record of `this`."""

from __future__ import annotations

from ....check.model.result import Change, KnownClass
from ....check.model.symbols import Class, Method
from ....check.program import Program
from ....check.statej.follow import UNSET
from ....check.statej.selection import states_of
from ....source.place import Span
from ....syntax import nodes as n
from ...graphs import Graph

_JOINS = (Change.JOIN, Change.LOOP)


def reclassifications(program: Program, root: Class) -> Graph:
    """Draw a Fickle root's states, with an edge for each change of class that a method can make.

    An edge that leaves a class may be taken by objects of its subclasses too. A dashed edge leads from a
    state to the state that it extends.
    """
    graph, states = Graph("states", f"States of {root}"), root.descendants()

    def node(cls: Class) -> int:
        """Give the number of the node for a class, adding the node if it is new."""
        return graph.node(cls, str(cls), "root" if cls is root else "state", cls.span)

    for state in states or [root]:
        node(state)
    for cls in [*root.ancestors(), *states]:
        if cls.superclass and cls.superclass.is_state:
            graph.edge(node(cls), node(cls.superclass), "is a", cls.span, is_dashed=True)
        for method in cls.members.without_duplicates():
            for source, target, span in _changes_made_by(program, method, root):
                # An edge from the root does not show whose method it is, so the label does.
                owner = f"{cls.name}." if source is root and cls is not root else ""
                graph.edge(node(source), node(target), owner + _edge_label(method), span)
    return graph


def _changes_made_by(program: Program, method: Method, root: Class) -> list[tuple[Class, Class, Span]]:
    """List the changes among the classes under `root` that a method makes, as (from, to, place).

    Each `⇓` gives one for every class that `this` may have before it. A promise gives one too if neither the
    method's class nor any `⇓` in it accounts for the promised class, as when it calls another method to get
    there.
    """
    if method.decl is None:
        return []
    details = program.details_without_states(method)
    changes: list[tuple[Class, Class, Span]] = []
    for at, fact in details.facts.items():
        target = details.targets.get(at.target) if isinstance(at, n.Reclassify) else None
        if isinstance(target, Class) and target.root is root and fact.before and fact.before.cls.root is root:
            span = method.decl.place(at).span
            changes += [(source, target, span) for source in _possible_classes(fact.before)]
    promiser, reached = method.promiser(), [method.owner, *[target for _, target, _ in changes]]
    if promiser and (promised := promiser.promise) and not any(c.is_subclass_of(promised) for c in reached):
        changes.append((method.owner, promised, method.span))
    return changes


def _possible_classes(this: KnownClass) -> list[Class]:
    """List the classes that `this` had at the ends of the ways that meet in a known class.

    After `if (c) this⇓A else this⇓B` the known class is the root, but the result is `A` and `B`. Where no
    ways have met, the result is the known class alone.
    """
    ways, seen = [this], {this}
    for way in ways:
        if way.change in _JOINS:
            ways += [one for one in dict.fromkeys(way.came_from) if one not in seen]
            seen.update(way.came_from)
    return [way.cls for way in ways if way.change not in _JOINS]


def transitions(program: Program, cls: Class) -> Graph:
    """Draw the states of a StateJ class, with an edge for each transition that a method can make.

    The transitions that set the first state leave from a start node.
    """
    graph = Graph("states", f"States of {cls}")
    nodes = {name: graph.node(name, one.header(), "state", one.span) for name, one in states_of(cls).items()}
    for follower in program.states.runs_of(cls):
        body = follower.run.body
        for (source, target), at in sorted(follower.moves.items()):
            start = graph.node(UNSET, "", "start", cls.span) if source == UNSET else nodes[source]
            span = body.decl.place(at).span if body.decl and at else body.span
            graph.edge(start, nodes[target], _edge_label(body), span)
    return graph


def _edge_label(method: Method) -> str:
    """Give a method's name, or `new` for a constructor."""
    return "new" if method.is_constructor else method.name

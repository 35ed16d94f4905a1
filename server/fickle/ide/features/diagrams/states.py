"""State diagrams: the ways in which an object can change, read from the checker's record of `this`."""

from __future__ import annotations

from ....check.model.promises import RECEIVER, Promise
from ....check.model.result import Change, KnownClass
from ....check.model.symbols import Class, Method
from ....check.program import Program
from ....check.statej.follow import UNSET
from ....check.statej.selection import states_of
from ....source.place import Span
from ....syntax import nodes as n
from ...graphs import Graph

_JOINS = (Change.JOIN, Change.LOOP)


def reclassifications(program: Program, root: Class, clients: list[Class]) -> Graph:
    """Draw a Fickle root's states, with an edge for each change of class that a method can make.

    An edge that leaves a class may be taken by objects of its subclasses too. A dashed edge leads from a
    state to the state that it extends. What a method promises about a parameter is drawn too, if the method
    belongs to the root's family or to one of the `clients`.
    """
    graph, states = Graph("states", f"States of {root}"), root.descendants()
    family = [*root.ancestors(), *states]
    for state in states or [root]:
        _node(graph, state)
    for cls in family:
        if cls.superclass and cls.superclass.is_state:
            graph.edge(_node(graph, cls), _node(graph, cls.superclass), "is a", cls.span, is_dashed=True)
        for method in cls.members.without_duplicates():
            _draw_receiver(graph, program, method, root)
    for cls in dict.fromkeys([*family, *clients]):
        for method in cls.members.without_duplicates():
            _draw_parameters(graph, method, root)
    return graph


def _node(graph: Graph, cls: Class) -> int:
    """Give the number of the node for a root or state class, adding the node if it is new."""
    return graph.node(cls, str(cls), "state" if cls.is_state else "root", cls.span)


def _draw_receiver(graph: Graph, program: Program, method: Method, root: Class) -> None:
    """Draw the ways in which a method changes `this`.

    A promise `⇓C else D` is drawn as a fork, in place of the plain edges to those two classes.
    """
    cls, promise, forked = method.owner, method.promise_about(RECEIVER), []
    if promise and promise.decides:
        _draw_promise(graph, method, promise, cls, method.name)
        forked = [(cls, promise.if_true), (cls, promise.if_false)]
    for source, target, span in _changes_made_by(program, method, root):
        if (source, target) not in forked:
            # An edge from the root does not show whose method it is, so the label does.
            owner = f"{cls.name}." if source is root and cls is not root else ""
            graph.edge(_node(graph, source), _node(graph, target), owner + _edge_label(method), span)


def _draw_parameters(graph: Graph, method: Method, root: Class) -> None:
    """Draw a method's promises about parameters under `root`, except those that only keep a state."""
    for promise in method.promises:
        if promise.subject != RECEIVER and promise.if_true.root is root:
            source = method.state_of(promise.subject) or root
            if promise.decides or promise.if_true is not source:
                name, _ = method.parameters[promise.subject]
                _draw_promise(graph, method, promise, source, f"{method.owner.name}.{method.name}({name})")


def _draw_promise(graph: Graph, method: Method, promise: Promise, source: Class, label: str) -> None:
    """Draw an edge from `source` to the promised class, or to a fork with an edge for each result."""
    start, span = _node(graph, source), method.span
    if promise.decides:
        fork = graph.node((method, promise.subject), "", "fork", span)
        graph.edge(start, fork, label, span)
        graph.edge(fork, _node(graph, promise.if_true), "true", span)
        graph.edge(fork, _node(graph, promise.if_false), "false", span)
    else:
        graph.edge(start, _node(graph, promise.if_true), label, span)


def _changes_made_by(program: Program, method: Method, root: Class) -> list[tuple[Class, Class, Span]]:
    """List the changes among the classes under `root` that a method makes, as (from, to, place).

    Each `⇓` gives one for every class that `this` may have before it. A promise that does not decide gives
    one too if neither the method's class nor any `⇓` in it accounts for the promised class, as when it calls
    another method to get there.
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
    promise, reached = method.promise_about(RECEIVER), [method.owner, *[target for _, target, _ in changes]]
    if promise and not promise.decides and not any(cls.is_subclass_of(promise.if_true) for cls in reached):
        changes.append((method.owner, promise.if_true, method.span))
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

"""What is left of a body without all that cannot change the states of `this`, or any effect."""

from __future__ import annotations

from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ..model.result import Details
from ..model.symbols import State
from ..model.types import NEVER
from ..rules.control import is_literal_true
from ..rules.known import is_this

_ALWAYS = (n.Call, n.SuperCall, n.NewObject, n.Reclassify, n.Return, n.Break, n.Continue)
_BRANCHING = (n.If, n.Binary, n.Try, n.Catch, n.Loop)


def outline(decl: MethodDecl | None, details: Details) -> object:
    """Two texts of a method with equal outlines have the same exits, moves and effect in every run."""

    def ends(node: n.Node) -> bool:
        return node not in details.facts or details.facts[node].type is not NEVER

    def steps(node: n.Node) -> list[object]:
        parts = [(steps(child), ends(child)) for child in n.children(node)]
        is_plain = ends(node) and all(part == ([], True) for part in parts)
        if isinstance(node, _BRANCHING) and not is_plain:
            return [(type(node), _particulars(node, details), parts)]
        inner = [step for found, _ in parts for step in found]
        return [(type(node), _particulars(node, details), inner)] if isinstance(node, _ALWAYS) else inner

    if decl is None or decl.body is None:
        return None
    first = decl.body.statements[:1]
    return steps(decl.body), ends(decl.body), [node for node in map(type, first) if node is n.SuperCall]


def _particulars(node: n.Node, details: Details) -> object:
    if isinstance(node, n.Call):
        fact = details.facts.get(node.receiver) if node.receiver else None
        return details.targets.get(node.name), is_this(node.receiver), fact and fact.type
    if isinstance(node, n.SuperCall):
        return details.targets.get(node.name or node)
    if isinstance(node, n.Reclassify):
        state = details.targets.get(node.target)
        return isinstance(state, State) and state.name
    if isinstance(node, n.Loop):
        return not node.initializer, node.condition and is_literal_true(node.condition), not node.update
    return node.operator if isinstance(node, n.Binary) else details.targets.get(node)

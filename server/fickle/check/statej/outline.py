"""Outlines of StateJ bodies, which tell whether an edit can change the solution.

An outline keeps a body's calls, transitions and jumps, and the branches around them. It drops all that can
change neither the states of `this` nor an effect. So `print(1); this!!A` and `print(n + 2); this!!A` have one
outline.
"""

from __future__ import annotations

from typing import assert_never, cast

from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ..model.result import Details
from ..model.symbols import State
from ..model.types import NEVER
from ..rules.control import is_literal_true
from ..rules.known import is_this

_Event = n.Call | n.SuperCall | n.NewObject | n.Reclassify | n.Return | n.Break | n.Continue
"""The nodes that an outline always keeps."""
_Branching = n.If | n.Binary | n.Try | n.Catch | n.Loop
"""The nodes that may skip or repeat a part. One is kept if it holds an event, or code that never ends."""
_Straight = (
    n.Literal | n.Name | n.This | n.Unary | n.InstanceOf | n.Update | n.Assign | n.FieldAccess | n.Index
    | n.NewArray | n.Spawn | n.Block | n.Parens | n.Declaration | n.Declarator | n.TypeName | n.Assert
    | n.Throw
)  # fmt: skip
"""The nodes that run their parts in order, and of which only the parts' steps are kept."""
_BodyNode = n.Expression | n.Catch | n.Declarator | n.TypeName


def outline(decl: MethodDecl | None, details: Details) -> object:
    """Give a method's outline, as a value to compare between two versions of its text.

    If the outlines are equal, so are the exits, moves and effect of every run.
    """

    def ends(node: n.Node) -> bool:
        """Tell whether a node can finish normally."""
        return node not in details.facts or details.facts[node].type is not NEVER

    def steps(node: _BodyNode) -> list[object]:
        """Give what the outline keeps of a node, in order."""
        parts = [(steps(cast(_BodyNode, child)), ends(child)) for child in n.children(node)]
        inner = [step for found, _ in parts for step in found]
        if isinstance(node, _Straight):
            return inner
        if isinstance(node, _Event):
            return [(type(node), _particulars(node, details), inner)]
        is_plain = not inner and ends(node) and all(part_ends for _, part_ends in parts)
        return [] if is_plain else [(type(node), _particulars(node, details), parts)]

    if decl is None or decl.body is None:
        return None
    starts_with_super = any(type(first) is n.SuperCall for first in decl.body.statements[:1])
    return steps(decl.body), ends(decl.body), starts_with_super


def _particulars(node: _Event | _Branching, details: Details) -> object:
    """Give what following a node depends on besides its kind and its parts, such as the method it calls."""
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
    if isinstance(node, n.Binary):
        return node.operator
    if isinstance(node, n.NewObject):
        return details.targets.get(node)
    if isinstance(node, n.Return | n.Break | n.Continue | n.If | n.Try | n.Catch):
        return None
    assert_never(node)

"""The places in a body where the class of `this` changes."""

from __future__ import annotations

import re

from ...check.model.result import Details, Fact, This
from ...check.model.types import NEVER
from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl

_SEMICOLON = re.compile(rb"[ \t]*;")


def changes_of_this(decl: MethodDecl, details: Details) -> dict[int, This]:
    """The new class, by offset from the declaration. Where constructs end together, the outermost counts."""
    facts, entry = details.facts, details.entry
    found: dict[int, This] = {}
    if decl.body and entry and entry.change:
        found[_opening(decl.body)] = entry
    for node, fact in facts.items():
        if fact.before is None or fact.after is None:
            continue
        for body, ways in _entered(node, fact, facts):
            start = facts[body].before
            if start and _differs(start, ways):
                found[_opening(body)] = start
        if fact.type is not NEVER and _differs(fact.after, _ways_in(node, fact, facts)):
            semicolon = _SEMICOLON.match(decl.text, node.end)
            found[semicolon.end() if semicolon else node.end] = fact.after
    return found


def _entered(node: n.Node, fact: Fact, facts: dict[n.Node, Fact]) -> list[tuple[n.Node, list[This | None]]]:
    """Loop bodies and handlers, each with the classes that a reader would expect it to start with."""
    if isinstance(node, n.Loop):
        head = facts[node.condition or node.body].before
        entry = facts[node.initializer].after if node.initializer else fact.before
        return [(node.body, [entry])] if head and _differs(head, [entry]) else []
    if isinstance(node, n.Try):
        return [(handler.body, [fact.before, facts[node.body].after]) for handler in node.handlers]
    return []


def _ways_in(node: n.Node, fact: Fact, facts: dict[n.Node, Fact]) -> list[This | None]:
    """The classes that `node` itself turns into the class after it. Empty if it changes nothing."""
    if isinstance(node, n.If):
        return [facts[node.then].after, facts[node.otherwise or node.condition].after]
    if isinstance(node, n.Try):
        return [facts[block].after for block in (node.body, *[handler.body for handler in node.handlers])]
    if isinstance(node, n.Loop):
        return [facts[node.initializer].after if node.initializer else fact.before, facts[node.body].after]
    if isinstance(node, n.Binary) and node.operator in ("&&", "||"):
        return [facts[side].after for side in (node.left, node.right) if side in facts]
    after = fact.after
    return list(after.earlier) if after and after.node is node and after is not fact.before else []


def _differs(this: This, others: list[This | None]) -> bool:
    return any(other and other.differs(this) for other in others)


def _opening(body: n.Node) -> int:
    return body.start + 1 if isinstance(body, n.Block) and body.start < body.end else body.start

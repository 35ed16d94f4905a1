"""The class that `this` has at any offset of a body, between statements too."""

from __future__ import annotations

from ...check.model.result import Fact, KnownClass
from ...check.rules.context import Way
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from .class_changes import after, before
from .cursor import Cursor


def this_at(cursor: Cursor) -> KnownClass | None:
    """None outside a body, and in code that has no `this`."""
    way = way_at(cursor) if isinstance(cursor.decl, MethodDecl) else None
    return way[0] if way else None


def way_at(cursor: Cursor) -> Way | None:
    """With the known classes of the variables. A `⇓` or call counts once it is complete."""
    decl, offset = cursor.decl, cursor.offset
    if not (isinstance(decl, MethodDecl | MainDecl) and decl.body and cursor.details):
        return None
    if offset < decl.body.start:
        return None
    facts = cursor.details.facts
    node = next((node for node in reversed(cursor.path) if node in facts), decl.body)
    if offset == node.start or isinstance(node, n.Spawn):
        return before(facts[node])
    parts = _judged_parts(node, facts)
    following = next((part for part in parts if part.start >= offset), None)
    if following:
        return before(facts[following])
    return after(facts[parts[-1]]) if parts else before(facts[node])


def _judged_parts(node: n.Node, facts: dict[n.Node, Fact]) -> list[n.Node]:
    """The nearest nodes inside that have a judgement, which declarators and `catch` clauses do not."""
    parts = []
    for child in n.children(node):
        parts += [child] if child in facts else _judged_parts(child, facts)
    return parts

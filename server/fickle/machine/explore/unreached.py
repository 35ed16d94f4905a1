"""Lists the statements that no run reaches, once a search has seen every run.

A statement is *reached* when a thread comes to its start, even if it then waits or throws. Each assertion
that is not reached is listed by itself. Other statements are listed in *stretches* of neighbours, and only in
top-level code and in methods that some run enters.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import groupby
from typing import NamedTuple

from ...source.place import Place, Span
from ...syntax import nodes as n
from ...syntax.declarations import Decl, MainDecl, MethodDecl
from ...syntax.file import ParsedFile
from ..runtime.reaching import ReachRecorder, holds_statements


class Unreached(NamedTuple):
    """An assertion, or a stretch of other statements, that no run reaches."""

    span: Span
    is_assertion: bool


def unreached(machine: ReachRecorder) -> list[Unreached]:
    """List what the machine has never reached: the assertions and then the stretches, each by its place."""
    reached, main = machine.reached, machine.image.main
    entered = set(reached.values())
    file = main.anchor.source if main and main.anchor else None
    classes = file.classes if isinstance(file, ParsedFile) else []
    found = []
    for decl in entered.union(*[cls.declarations() for cls in classes]):
        for node in (inner for part in decl.parts() for inner in n.walk(part)):
            if isinstance(node, n.Assert) and node not in reached and not _is_assert_false(node):
                found.append(Unreached(decl.place(node).span, is_assertion=True))
        if decl in entered:
            for start, end in _stretches(_body_of(decl), reached):
                found.append(Unreached(Place(decl, start, end).span, is_assertion=False))
    return sorted(found, key=lambda one: (not one.is_assertion, one.span.source.path, one.span.start))


def _body_of(decl: Decl) -> n.Block:
    assert isinstance(decl, MainDecl | MethodDecl) and decl.body
    return decl.body


def _stretches(node: n.Node, reached: Container[n.Node]) -> Iterator[tuple[int, int]]:
    """Yield the start and the end of each stretch inside a node, which is itself reached or no statement."""
    groups = _statement_groups(node)
    for group in groups:
        statements = [inner for statement in group for inner in _without_brackets(statement)]
        for is_missed, run in groupby(statements, lambda one: not (one in reached or _is_assertion(one))):
            neighbours = list(run)
            if is_missed:
                yield neighbours[0].start, neighbours[-1].end
        for statement in statements:
            if statement in reached:
                yield from _stretches(statement, reached)
    direct = {statement for group in groups for statement in group}
    for child in n.children(node):
        if child not in direct:
            yield from _stretches(child, reached)


def _statement_groups(node: n.Node) -> list[list[n.Expression]]:
    """List the statements directly inside a node, in groups of those that run one after another."""
    if isinstance(node, n.If):
        return [[branch] for branch in (node.then, node.otherwise) if branch]
    if isinstance(node, n.Loop):
        return [[node.body]]
    return [node.statements] if isinstance(node, n.Sequence) and holds_statements(node) else []


def _without_brackets(statement: n.Node) -> list[n.Node]:
    """List the statements in a statement that only brackets them, and otherwise give it alone."""
    if isinstance(statement, n.Sequence) and holds_statements(statement):
        return [inner for one in statement.statements for inner in _without_brackets(one)]
    return [statement]


def _is_assertion(statement: n.Node) -> bool:
    return isinstance(n.without_parens(statement), n.Assert)


def _is_assert_false(node: n.Assert) -> bool:
    condition = n.without_parens(node.condition)
    return isinstance(condition, n.Literal) and condition.value is False

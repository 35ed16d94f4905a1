"""Finds where a run can stop, and which of those places a breakpoint on a line means.

A *spot* is a place before which compiled code lets a debugger stop: the start of a statement, or a loop's
condition. Methods are compiled only when called, so the spots are found from the syntax tree. They must be
those that `Compiler.begin_statement` marks.
"""

from __future__ import annotations

import os
from bisect import bisect_left
from typing import NamedTuple, assert_never

from ....check.classes.table import ClassTable
from ....machine.runtime.code import Op
from ....machine.runtime.heap import describe
from ....machine.runtime.state import Thread
from ....source.dialect import Dialect
from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl, MethodDecl
from ....syntax.file import ParsedFile
from ...records import RefusedError
from ...support.cursor import span_of
from .expressions import evaluate, parse_expression
from .inspection import Frame

_HOLDS_NO_STATEMENTS = (
    n.Literal, n.Name, n.This, n.Unary, n.Binary, n.InstanceOf, n.Update, n.Assign, n.FieldAccess, n.Index,
    n.Call, n.SuperCall, n.Reclassify, n.NewObject, n.NewArray, n.Parens, n.Declaration, n.Break, n.Continue,
    n.Return, n.Assert, n.Throw,
)  # fmt: skip


class Breakpoint(NamedTuple):
    """A breakpoint as the user has set it. Its line and its column count from 0."""

    line: int
    column: int
    """The column, in UTF-16 units. Column 0 means the whole line."""
    condition: str = ""


class Spot(NamedTuple):
    """A place at which a run can stop. All its fields are offsets in the file."""

    offset: int
    body: int
    """The start of the method, main program or `spawn` that it is in."""
    end: int
    """The end of its statement, or of the statement's head if that holds other statements."""


class Breakpoints:
    """The breakpoints of all files, as the conditions on which a run stops at each spot."""

    def __init__(self) -> None:
        self._conditions_by_file: dict[str, dict[int, list[n.Expression]]] = {}
        """For each file's real path, the conditions at each offset."""
        self._conditions_by_op: dict[Op, list[n.Expression]] = {}

    def replace(self, file: ParsedFile, wanted: list[Breakpoint], table: ClassTable) -> list[Span | str]:
        """Replace a file's breakpoints. Give, for each, the place that it stands at or why it is not set.

        A line with several statements stops once for each body on it. A column picks one statement.
        """
        spots = _spots(file)
        offsets = self._conditions_by_file[os.path.realpath(file.path)] = {}
        self._conditions_by_op.clear()
        settled: list[Span | str] = []
        for line, column, written in wanted:
            try:
                condition = parse_expression(written.strip() or "true", file.dialect, table)
            except RefusedError as error:
                settled.append(f"The condition cannot be used: {error}.")
                continue
            meant = _spots_meant(file, spots, line, column)
            if not meant:
                settled.append("There is no statement to stop at here.")
                continue
            for offset in {spot.body: spot.offset for spot in reversed(meant)}.values():
                offsets.setdefault(offset, []).append(condition)
            settled.append(Span(file, meant[0].offset, meant[0].offset))
        return settled

    def stops(self, thread: Thread) -> bool:
        """Tell whether a thread stands at a breakpoint whose condition holds.

        This raises `RefusedError` if a condition cannot be evaluated, or gives no `bool`.
        """
        op = thread.op
        if op not in self._conditions_by_op:
            span = op.span if op.starts_statement else None
            in_file = self._conditions_by_file.get(os.path.realpath(span.source.path), {}) if span else {}
            self._conditions_by_op[op] = in_file.get(span.start, []) if span else []
        for condition in self._conditions_by_op[op]:
            value = evaluate(condition, dict(Frame(thread, thread.registers, op).variables()))
            if not isinstance(value, bool):
                raise RefusedError(f"it gives `{describe(value)}`, not `true` or `false`")
            if value:
                return True
        return False


def _spots_meant(file: ParsedFile, spots: list[Spot], line: int, column: int) -> list[Spot]:
    """List the spots that a breakpoint means: all on its line or, with a column, the first from there on.

    A line that has none means the statement that it continues, or else the next one in the same method.
    """
    text = file.text
    start = text.offset(line, column, "utf-16")
    index, line_end = bisect_left(spots, (start,)), text.line_span(text.line_of(start))[1]
    is_bare_line = index == len(spots) or spots[index].offset > line_end
    if is_bare_line and index and spots[index - 1].end > start:
        index -= 1
    if index == len(spots):
        return []
    first = spots[index].offset
    methods = (span_of(one) for one in file.declarations() if isinstance(one, MethodDecl))
    around = next((one for one in methods if one.start <= line_end and start < one.end), None)
    if is_bare_line and around and first > around.end:
        return []
    last = first if column else text.line_span(text.line_of(first))[1]
    return spots[index : bisect_left(spots, (last + 1,))]


def _spots(file: ParsedFile) -> list[Spot]:
    """List all spots of a file, in order."""
    spots, statements = [], set[n.Node]()
    for decl in file.declarations():
        pending: list[tuple[n.Node, int]] = []
        if isinstance(decl, MethodDecl | MainDecl) and decl.body:
            pending.append((decl.body, decl.base))
        for node, body in pending:
            inner, head_end = _outline(node, file) if isinstance(node, n.Expression) else ([], node.end)
            statements.update(inner)
            if isinstance(node, n.Loop) or (node in statements and not isinstance(node, n.Block)):
                at = (node.condition or node) if isinstance(node, n.Loop) else node
                spots.append(Spot(offset=decl.base + at.start, body=body, end=decl.base + head_end))
            body = decl.base + node.start + 1 if isinstance(node, n.Spawn) else body
            pending += [(child, body) for child in n.children(node)]
    return sorted(spots)


def _outline(node: n.Expression, file: ParsedFile) -> tuple[list[n.Expression], int]:
    """Give the statements that a node holds directly, and the offset at which its head ends.

    The head is the part whose lines belong to the node itself, such as `if (c)`. A node that holds no
    statements is all head. A `try` has no head, and its statements are held by its blocks.
    """
    if isinstance(node, n.If):
        return [node.then, node.otherwise] if node.otherwise else [node.then], _end_of_head(node, node.then)
    if isinstance(node, n.Loop):
        return [node.body], _end_of_head(node, node.body)
    if isinstance(node, n.Spawn):
        return [] if file.dialect is Dialect.STATEJ else node.body.statements, node.end
    if isinstance(node, n.Block | n.Try):
        return node.statements if isinstance(node, n.Block) else [], node.start
    if isinstance(node, _HOLDS_NO_STATEMENTS):
        return [], node.end
    assert_never(node)


def _end_of_head(node: n.If | n.Loop, body: n.Expression) -> int:
    """Give the offset at which the part of an `if` or a loop ends that comes before `body`."""
    if isinstance(body, n.Block):
        return body.start
    return max((one.end for one in n.children(node) if one.end <= body.start), default=node.start)

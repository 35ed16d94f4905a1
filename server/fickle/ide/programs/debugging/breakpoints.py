"""Where a run can stop, and which of those places a breakpoint on a line means."""

from __future__ import annotations

import os
from bisect import bisect_left
from typing import NamedTuple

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
from ...support.cursor import whole
from .expressions import evaluate, parse_expression
from .inspection import Frame


class Breakpoint(NamedTuple):
    line: int
    column: int
    """In UTF-16 units. Both count from 0, and column 0 means the whole line."""
    condition: str = ""


class Spot(NamedTuple):
    offset: int
    body: int
    """Where its method, main program or `spawn` starts."""
    end: int
    """Of the statement, or of its head if it holds others."""


class Breakpoints:
    def __init__(self) -> None:
        self._offsets: dict[str, dict[int, list[n.Node]]] = {}
        """The conditions at each place of each file."""
        self._known: dict[Op, list[n.Node]] = {}

    def replace(self, file: ParsedFile, wanted: list[Breakpoint], table: ClassTable) -> list[Span | str]:
        """Set a file's. Gives where each has come to rest, or why it is not set.

        A line with several statements stops once for each body on it; a column picks one statement.
        """
        spots = _spots(file)
        offsets = self._offsets[os.path.realpath(file.path)] = {}
        self._known.clear()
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
        """Raises `RefusedError` if a condition has no answer."""
        op = thread.op
        if op not in self._known:
            span = op.span if op.starts_statement else None
            self._known[op] = (
                self._offsets.get(os.path.realpath(span.source.path), {}).get(span.start, []) if span else []
            )
        for condition in self._known[op]:
            value = evaluate(condition, dict(Frame(thread, thread.registers, op).variables()))
            if not isinstance(value, bool):
                raise RefusedError(f"it gives `{describe(value)}`, not `true` or `false`")
            if value:
                return True
        return False


def _spots_meant(file: ParsedFile, spots: list[Spot], line: int, column: int) -> list[Spot]:
    """A line with none means the statement that it continues, or else the next one in the same method."""
    text = file.text
    start = text.offset(line, column, "utf-16")
    index, line_end = bisect_left(spots, (start,)), text.line_span(text.line_of(start))[1]
    is_bare_line = index == len(spots) or spots[index].offset > line_end
    if is_bare_line and index and spots[index - 1].end > start:
        index -= 1
    if index == len(spots):
        return []
    first = spots[index].offset
    methods = (whole(one) for one in file.declarations() if isinstance(one, MethodDecl))
    around = next((one for one in methods if one.start <= line_end and start < one.end), None)
    if is_bare_line and around and first > around.end:
        return []
    last = first if column else text.line_span(text.line_of(first))[1]
    return spots[index : bisect_left(spots, (last + 1,))]


def _spots(file: ParsedFile) -> list[Spot]:
    """The places at which compiled code starts a statement, in order."""
    spots = []
    for decl in file.declarations():
        pending: list[tuple[n.Node, int]] = []
        if isinstance(decl, MethodDecl | MainDecl) and decl.body:
            pending.append((decl.body, decl.base))
        for node, body in pending:
            body = decl.base + node.start + 1 if isinstance(node, n.Spawn) else body
            starts: list[tuple[n.Node, n.Node]] = [
                (one, one) for one in _statements_in(node, file) if not isinstance(one, n.Block | n.Loop)
            ]
            starts += [(node.condition or node, node)] if isinstance(node, n.Loop) else []
            spots += [Spot(decl.base + at.start, body, decl.base + _end_of_head(one)) for at, one in starts]
            pending += [(child, body) for child in n.children(node)]
    return sorted(spots)


def _end_of_head(node: n.Node) -> int:
    if not isinstance(node, n.If | n.Loop):
        return node.start if isinstance(node, n.Try) else node.end
    body = node.then if isinstance(node, n.If) else node.body
    if isinstance(body, n.Block):
        return body.start
    return max((one.end for one in n.children(node) if one.end <= body.start), default=node.start)


def _statements_in(node: n.Node, file: ParsedFile) -> list[n.Expression]:
    if isinstance(node, n.Spawn):
        return [] if file.dialect is Dialect.STATEJ else node.body.statements
    if isinstance(node, n.If):
        return [node.then, node.otherwise] if node.otherwise else [node.then]
    return node.statements if isinstance(node, n.Block) else [node.body] if isinstance(node, n.Loop) else []

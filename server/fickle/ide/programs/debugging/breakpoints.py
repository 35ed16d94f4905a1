"""Where a run can stop, and which of those places a breakpoint on a line means."""

from __future__ import annotations

import os
from bisect import bisect_left
from typing import NamedTuple

from ....machine.runtime.code import Op
from ....source.dialect import Dialect
from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl, MethodDecl
from ....syntax.file import ParsedFile


class Spot(NamedTuple):
    offset: int
    body: int
    """Where its method, main program or `spawn` starts."""
    end: int
    """Of a statement that holds no other; otherwise just its start."""


class Breakpoints:
    def __init__(self) -> None:
        self._offsets: dict[str, set[int]] = {}
        self._known: dict[Op, bool] = {}

    def replace(self, file: ParsedFile, places: list[tuple[int, int | None]]) -> list[Span | None]:
        """Set a file's, each by line and maybe column. Gives where each has come to rest.

        A line with several statements stops once for each body on it; a column picks one statement.
        A line with none means the statement that it continues, or else the next one in the same method.
        """
        text, spots = file.text, _spots(file)
        offsets = self._offsets[os.path.realpath(file.path)] = set()
        methods = [one for one in file.declarations() if isinstance(one, MethodDecl)]
        self._known.clear()
        settled: list[Span | None] = []
        for line, column in places:
            start = text.offset(line, column or 0, "utf-16")
            index, line_end = bisect_left(spots, (start,)), text.line_span(text.line_of(start))[1]
            is_bare_line = index == len(spots) or spots[index].offset > line_end
            if is_bare_line and index and spots[index - 1].end > start:
                index -= 1
            method = next(
                (one for one in methods if one.base <= line_end and start < one.base + len(one.text)), None
            )
            if index == len(spots) or (
                is_bare_line and method and spots[index].offset > method.base + len(method.text)
            ):
                settled.append(None)
                continue
            first = spots[index].offset
            end = first if column else text.line_span(text.line_of(first))[1]
            on_line = spots[index : bisect_left(spots, (end + 1,))]
            offsets.update({spot.body: spot.offset for spot in reversed(on_line)}.values())
            settled.append(Span(file, first, first))
        return settled

    def is_at(self, op: Op) -> bool:
        if op not in self._known:
            span = op.span if op.starts_statement else None
            self._known[op] = span is not None and span.start in self._offsets.get(
                os.path.realpath(span.source.path), ()
            )
        return self._known[op]


def _spots(file: ParsedFile) -> list[Spot]:
    """The places at which compiled code starts a statement, in order."""
    spots = []
    for decl in file.declarations():
        pending: list[tuple[n.Node, int]] = []
        if isinstance(decl, MethodDecl | MainDecl) and decl.body:
            pending.append((decl.body, decl.base))
        for node, body in pending:
            body = decl.base + node.start + 1 if isinstance(node, n.Spawn) else body
            starts = [one for one in _statements_in(node, file) if not isinstance(one, n.Block | n.Loop)]
            starts += [node.condition or node] if isinstance(node, n.Loop) else []
            spots += [
                Spot(
                    decl.base + one.start,
                    body,
                    decl.base + (one.start if isinstance(one, n.If | n.Try | n.Loop) else one.end),
                )
                for one in starts
            ]
            pending += [(child, body) for child in n.children(node)]
    return sorted(spots)


def _statements_in(node: n.Node, file: ParsedFile) -> list[n.Node]:
    if isinstance(node, n.Spawn):
        return [] if file.dialect is Dialect.STATEJ else node.body.statements
    if isinstance(node, n.If):
        return [node.then, node.otherwise] if node.otherwise else [node.then]
    return node.statements if isinstance(node, n.Block) else [node.body] if isinstance(node, n.Loop) else []

"""Where the parser first gives up. A tree does not tell: an ERROR node may start well before."""

from __future__ import annotations

import re
from typing import NamedTuple

import tree_sitter

from ..grammar import LANGUAGE

_PROCESS = re.compile(r"process version:\d+, version_count:\d+, state:(\d+), row:(\d+), col:(\d+)")
_READ_SIZE = 256


class Stop(NamedTuple):
    offset: int
    """The end of the last token that fits."""
    state: int

    def expected(self) -> set[str]:
        lookahead = LANGUAGE.lookahead_iterator(self.state)
        return set(lookahead.names()) if lookahead else set()


def faulty_start(tree: tree_sitter.Tree) -> int:
    """Where the first ERROR or MISSING node starts: at or before the unexpected token."""
    node = tree.root_node
    while not node.is_error and (inner := next((child for child in node.children if child.has_error), None)):
        node = inner
    return node.start_byte


def first_error(data: bytes, tree: tree_sitter.Tree) -> Stop:
    """`tree` is that of `data`, and has an error. Its sound parts are reused, which keeps the log short."""
    last, has_stopped = "", False
    failures: list[str] = []

    def log(_: tree_sitter.LogType, message: str) -> None:
        nonlocal last, has_stopped
        if has_stopped:
            return
        if message.startswith("process"):
            last = message
        elif message.startswith("detect_error"):
            failures.append(last)
        # Recovery resumes a version only when every way of reading the text has failed.
        has_stopped = message.startswith("resume")

    def read(offset: int, _: tree_sitter.Point) -> bytes:
        return b"" if has_stopped else data[offset : offset + _READ_SIZE]

    # Unless all from the first faulty node on counts as edited, the faults would be reused too.
    start, edited = faulty_start(tree), tree.copy()
    point = (data.count(b"\n", 0, start), start - data.rfind(b"\n", 0, start) - 1)
    end = (data.count(b"\n"), len(data) - data.rfind(b"\n") - 1)
    edited.edit(start, len(data), len(data), point, end, end)
    tree_sitter.Parser(LANGUAGE, logger=log).parse(read, edited)
    places = [(int(m[2]), int(m[3]), int(m[1])) for line in failures if (m := _PROCESS.match(line))]
    if not places:
        return Stop(len(data), 0)
    row, column, state = max(places)
    return Stop(len(data) - len(data.split(b"\n", row)[-1]) + column, state)

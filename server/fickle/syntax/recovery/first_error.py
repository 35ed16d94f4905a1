"""Where the parser first gives up. A tree does not tell: an ERROR node may start well before."""

from __future__ import annotations

import re
from typing import NamedTuple

import tree_sitter

from ..tokens import scan

_PROCESS = re.compile(r"process version:\d+, version_count:\d+, state:(\d+), row:(\d+), col:(\d+)")
_FIRST_WINDOW = 60


class Stop(NamedTuple):
    offset: int
    """The end of the last token that fits."""
    state: int

    def expected(self, language: tree_sitter.Language) -> set[str]:
        lookahead = language.lookahead_iterator(self.state)
        return set(lookahead.names()) if lookahead else set()


def faulty_start(tree: tree_sitter.Tree) -> int:
    """Where the first ERROR or MISSING node starts: at or before the unexpected token."""
    node = tree.root_node
    while not node.is_error and (inner := next((child for child in node.children if child.has_error), None)):
        node = inner
    return node.start_byte


def first_error(data: bytes, tree: tree_sitter.Tree) -> Stop:
    """`tree` is that of `data`, and has an error. Logging is slow, so as little as possible is parsed."""
    start, window = faulty_start(tree), _FIRST_WINDOW
    while True:
        end = data.find(b"\n", start + window) + 1 or len(data)
        is_in_comment = data.rfind(b"/*", 0, end) > data.rfind(b"*/", 0, end)
        if end == len(data) or not is_in_comment:
            stop = _logged(data, tree, start, end)
            # An error with no token after it may only come from the cut.
            if end == len(data) or not all(token.is_comment for token in scan(data, stop.offset, end)):
                return stop
        window *= 4


def _logged(data: bytes, tree: tree_sitter.Tree, start: int, end: int) -> Stop:
    """Parse `data[:end]`, reusing the tree up to `start` only, since its faults would be reused too."""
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

    def point(offset: int) -> tuple[int, int]:
        return data.count(b"\n", 0, offset), offset - data.rfind(b"\n", 0, offset) - 1

    edited = tree.copy()
    edited.edit(start, len(data), end, point(start), point(len(data)), point(end))
    # A read callback that ends the text early would be quicker, but crashes tree-sitter's lexer.
    tree_sitter.Parser(tree.language, logger=log).parse(data[:end], edited)
    places = [(int(m[2]), int(m[3]), int(m[1])) for line in failures if (m := _PROCESS.match(line))]
    if not places:
        return Stop(end, 0)
    row, column, state = max(places)
    return Stop(len(data) - len(data.split(b"\n", row)[-1]) + column, state)

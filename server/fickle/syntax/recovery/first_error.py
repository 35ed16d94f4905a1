"""Finds the stop: the place where the parser first gives up.

A tree does not tell, since its ERROR node may start well before. So the place is read from the parser's log.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import tree_sitter

from ..grammar import Grammar
from ..tokens import ARROWS, BOUNDARIES, Token, scan_code
from .nesting import Nesting

_PROCESS = re.compile(r"process version:\d+, version_count:\d+, state:(\d+), row:(\d+), col:(\d+)")
_ARROWS_AND_COMMENTS = {*ARROWS, "comment"}
_FIRST_WINDOW = 8
_WINDOW = 512
_LONG_STATEMENT = 24
"""These three sizes count tokens."""


class Stop(NamedTuple):
    offset: int
    """The end of the last token that the parser accepts."""
    state: int
    """The number of the parser's state there."""

    def expected(self, language: tree_sitter.Language) -> set[str]:
        """Give the names of the symbols that the parser's state allows next. Not all of them need fit this
        text.
        """
        lookahead = language.lookahead_iterator(self.state)
        return set(lookahead.names()) if lookahead else set()


def faulty_start(tree: tree_sitter.Tree) -> int:
    """Give where the first ERROR or MISSING node starts, which is at or before the unexpected token."""
    node = tree.root_node
    while not node.is_error and (inner := next((child for child in node.children if child.has_error), None)):
        node = inner
    return node.start_byte


def first_error(grammar: Grammar, data: bytes, start: int, tokens: list[Token]) -> Stop:
    """Find the stop in a text of any length that has no error before `start`.

    `tokens` is a cache of the first tokens of `data`, which this function trims and extends.

    The parser takes any name after a method's header for the start of a promise, as in `f⇓Open`. If no arrow
    follows, a lost `{` or a misspelt `throws` is far likelier, so the stop is put before that name.
    """
    stop = _parsers_stop(grammar, data, start, tokens)
    count = bisect_right(tokens, stop.offset, key=lambda token: token.end)
    wanted = stop.expected(grammar.language)
    if count < 2 or "⇓" not in wanted or not wanted <= _ARROWS_AND_COMMENTS:
        return stop
    before, last = tokens[count - 2 : count]
    # After a `}` the name may as well begin the next member.
    if last.text == "this" or before.text == "}":
        return stop
    unreadable = data[: last.start] + b"#" * (last.end - last.start) + data[last.end :]
    return _parsers_stop(grammar, unreadable, min(start, last.start), tokens[: count - 1])


def _parsers_stop(grammar: Grammar, data: bytes, start: int, tokens: list[Token]) -> Stop:
    """Find where the parser itself stops, given the same arguments as `first_error`.

    Logging is slow, so the text is read in windows, each after an abridgement of what precedes it.
    """
    del tokens[bisect_left(tokens, start, key=lambda token: token.end) :]
    tokens += scan_code(data, tokens[-1].end if tokens else 0, start)
    nesting, rest, size = Nesting(tokens), scan_code(data, start), _FIRST_WINDOW
    while True:
        head = nesting.text(data) + b" "
        window = _window(rest, max(size, len(nesting.tokens)))
        end = window[-1].end if window else len(data)
        text = head + data[start:end]
        nesting.extend(window)
        tokens += window
        if size < _WINDOW or not window or _has_error_when_closed(grammar, text, nesting):
            offset, state = logged_stop(grammar.language, text)
            if offset < len(text) or not window:
                return Stop(start + max(offset - len(head), 0), state)
        start, size = end, min(_WINDOW, 4 * size)


def _window(tokens: Iterator[Token], size: int) -> list[Token]:
    """Take `size` tokens, and then more up to the end of a statement, or in a long statement up to a word.

    So a window never ends in the middle of an operator.
    """
    window = [*islice(tokens, size)]
    while window and window[-1].text not in BOUNDARIES and (token := next(tokens, None)):
        window.append(token)
        if len(window) > size + _LONG_STATEMENT and token.text.isascii() and token.text.isalnum():
            break
    return window


def _has_error_when_closed(grammar: Grammar, text: bytes, nesting: Nesting) -> bool:
    """Whether a text still has an error once its open brackets are closed. If not, it needs no slow log."""
    return grammar.parse(text + f" {nesting.closers(0)}".encode()).root_node.has_error


def logged_stop(language: tree_sitter.Language, data: bytes) -> Stop:
    """Find the stop in a short text by parsing it with the log on. If there is no error, the stop is at the
    end.
    """
    last, has_stopped = "", False
    failures: list[str] = []

    def log(_: tree_sitter.LogType, message: str) -> None:
        """Note where each way of reading the text fails, until all of them have."""
        nonlocal last, has_stopped
        if has_stopped or message[0] not in "pdr":
            return
        if message.startswith("process"):
            last = message
        elif message.startswith("detect_error"):
            failures.append(last)
        # Recovery resumes a version only when every way of reading the text has failed.
        has_stopped = message.startswith("resume")

    try:
        # A read callback that ends the text early would be quicker, but crashes tree-sitter's lexer.
        tree_sitter.Parser(language, logger=log).parse(data)
    except SystemError:
        # The binding wraps whatever is raised in the callback, and only Ctrl-C can be.
        raise KeyboardInterrupt from None
    places = [(int(m[2]), int(m[3]), int(m[1])) for line in failures if (m := _PROCESS.match(line))]
    if not (has_stopped and places):
        return Stop(len(data), 0)
    row, column, state = max(places)
    return Stop(len(data) - len(data.split(b"\n", row)[-1]) + column, state)

"""The tree-sitter parser, and the copy of a text that it is given."""

from __future__ import annotations

import re

import tree_sitter
import tree_sitter_fickle

from ..source.text import changed_range

LANGUAGE = tree_sitter.Language(tree_sitter_fickle.language())

KEYWORDS = frozenset({
    "abstract", "assert", "bool", "boolean", "break", "catch", "class", "continue", "else", "extends",
    "false", "for", "if", "int", "new", "null", "private", "public", "return", "spawn", "static", "super",
    "then", "this", "throw", "throws", "true", "try", "void", "while",
})  # fmt: skip

_PARSER = tree_sitter.Parser(LANGUAGE)
_SURROGATE = re.compile(rb"\xed[\xa0-\xbf][\x80-\xbf]")


def parsable(data: bytes) -> bytes:
    """A copy of the same length without NULs and lone surrogates, at which tree-sitter's lexer stops."""
    if b"\xed" in data:
        data = _SURROGATE.sub("\ufffd".encode(), data)
    return data.replace(b"\0", b"\1")


def parse(data: bytes) -> tree_sitter.Tree:
    return _PARSER.parse(data)


def reparse(tree: tree_sitter.Tree, old: bytes, new: bytes) -> tree_sitter.Tree:
    """Parse `new`, reusing the tree of `old`. That tree and its nodes stay valid."""
    start, old_end, new_end = changed_range(old, new)
    row = old.count(b"\n", 0, start)

    def point(data: bytes, offset: int) -> tuple[int, int]:
        return row + data.count(b"\n", start, offset), offset - data.rfind(b"\n", 0, offset) - 1

    edited = tree.copy()
    edited.edit(start, old_end, new_end, point(old, start), point(old, old_end), point(new, new_end))
    return _PARSER.parse(new, edited)

"""The two tree-sitter parsers, with what the toolchain must know about each grammar's words."""

from __future__ import annotations

import re

import tree_sitter
import tree_sitter_fickle

from ..source.text import changed_range

_SURROGATE = re.compile(rb"\xed[\xa0-\xbf][\x80-\xbf]")


class Grammar:
    """A parser for one language, and that language's reserved words. Each list of words is given as one
    string, with spaces between the words.
    """

    def __init__(self, language: object, keywords: str, heads: str, links: str) -> None:
        self.language = tree_sitter.Language(language)
        self.keywords = frozenset(keywords.split())
        self.heads = heads.split()
        """The keywords that stand before the name of a class in its header."""
        self.links = links.split()
        """The keywords that stand before the name of a class's parent."""
        self._parser = tree_sitter.Parser(self.language)
        self._last_broken: tuple[bytes, tree_sitter.Tree] | None = None
        """The last text that had an error, and its tree. Recovery starts by asking for that tree again."""

    def parse(self, data: bytes) -> tree_sitter.Tree:
        if self._last_broken and self._last_broken[0] == data:
            return self._last_broken[1]
        tree = self._parser.parse(data)
        if tree.root_node.has_error:
            self._last_broken = data, tree
        return tree

    def reparse(self, tree: tree_sitter.Tree, old: bytes, new: bytes) -> tree_sitter.Tree:
        """Parse `new` incrementally, given the tree of `old`. That tree and its nodes stay valid."""
        start, old_end, new_end = changed_range(old, new)
        row = old.count(b"\n", 0, start)

        def point(data: bytes, offset: int) -> tuple[int, int]:
            """Give the row and the column of an offset at or after the start of the edit."""
            return row + data.count(b"\n", start, offset), offset - data.rfind(b"\n", 0, offset) - 1

        edited = tree.copy()
        edited.edit(start, old_end, new_end, point(old, start), point(old, old_end), point(new, new_end))
        return self._parser.parse(new, edited)


FICKLE = Grammar(
    tree_sitter_fickle.language(),
    "abstract assert bool boolean break catch class continue else extends false for if int new null private "
    "public return spawn static super then this throw throws true try void while",
    heads="class",
    links="extends",
)
"""The grammar that `.fickle`, `.statej` and `.mcl` files share."""

SHARING = Grammar(
    tree_sitter_fickle.language_sharing(),
    "class clone delegated delegates embedded embeds extends new null object self shared static super this",
    heads="class object",
    links="extends delegates embeds",
)

KEYWORDS = FICKLE.keywords


def without_comments(nodes: list[tree_sitter.Node]) -> list[tree_sitter.Node]:
    return [node for node in nodes if not node.is_extra]


def parsable(data: bytes) -> bytes:
    """Give a copy of the same length without NULs and lone surrogates, at which tree-sitter's lexer would
    stop.
    """
    if b"\xed" in data:
        data = _SURROGATE.sub("\ufffd".encode(), data)
    return data.replace(b"\0", b"\1")

"""The tree-sitter parsers, and the copy of a text that they are given."""

from __future__ import annotations

import re

import tree_sitter
import tree_sitter_fickle

from ..source.text import changed_range

_SURROGATE = re.compile(rb"\xed[\xa0-\xbf][\x80-\xbf]")


class Grammar:
    def __init__(self, language: object, keywords: str, heads: str, links: str) -> None:
        self.language = tree_sitter.Language(language)
        self.keywords = frozenset(keywords.split())
        self.heads = heads.split()
        """The words before the name of a class."""
        self.links = links.split()
        """The words before the name of its parent."""
        self._parser = tree_sitter.Parser(self.language)
        self._broken: tuple[bytes, tree_sitter.Tree] | None = None
        """The last text that had an error, since recovery starts by asking for it again."""

    def parse(self, data: bytes) -> tree_sitter.Tree:
        if self._broken and self._broken[0] == data:
            return self._broken[1]
        tree = self._parser.parse(data)
        if tree.root_node.has_error:
            self._broken = data, tree
        return tree

    def reparse(self, tree: tree_sitter.Tree, old: bytes, new: bytes) -> tree_sitter.Tree:
        """Parse `new`, reusing the tree of `old`. That tree and its nodes stay valid."""
        start, old_end, new_end = changed_range(old, new)
        row = old.count(b"\n", 0, start)

        def point(data: bytes, offset: int) -> tuple[int, int]:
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
"""Of StateJ and MCL too."""

SHARING = Grammar(
    tree_sitter_fickle.language_sharing(),
    "class clone delegated delegates embedded embeds extends new null object self shared static super this",
    heads="class object",
    links="extends delegates embeds",
)

KEYWORDS = FICKLE.keywords


def parsable(data: bytes) -> bytes:
    """A copy of the same length without NULs and lone surrogates, at which tree-sitter's lexer stops."""
    if b"\xed" in data:
        data = _SURROGATE.sub("\ufffd".encode(), data)
    return data.replace(b"\0", b"\1")

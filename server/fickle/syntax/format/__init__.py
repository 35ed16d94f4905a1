"""The formatter. It rewrites only the white space between tokens, so notation and meaning stay.

A *gap* is all that lies between two tokens: white space and comments. A *group* is a stretch of tokens that
stays on one line if it fits there. Otherwise it is *broken*, and each of its own gaps that may end a line
does. In `f(a, b)`, one group holds the gaps before `a`, before `b` and before `)`. So a call that is too long
gets each argument, and then its `)`, on a line of its own.

`rules.py` walks the tree and writes tokens, gaps and groups into a `Document` (`document.py`). `layout.py`
decides which groups break, and `gaps.py` gives each gap its new text, with `comments.py` for the comments in
it. Last, this module parses the result to make sure that it is the same program.
"""

from __future__ import annotations

import codecs
from typing import Protocol

import tree_sitter

from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.text import Text
from ..changes import Change, apply_changes
from ..grammar import FICKLE, SHARING, parsable
from .document import Document
from .layout import lay_out
from .rules import parts, write_file

__all__ = ["Change", "FormatError", "apply_changes", "format_changes"]


class Parsed(Protocol):
    """What the formatter needs of a file, which a `ParsedFile` and a `SharingFile` both have."""

    text: Text
    dialect: Dialect | None

    def syntax_errors(self) -> list[Diagnostic]: ...


class FormatError(Exception):
    """The file cannot be formatted safely, and must be left as it is."""

    def __init__(self, reason: str, diagnostics: list[Diagnostic] | None = None) -> None:
        super().__init__(reason)
        self.diagnostics = diagnostics or []


@deep_recursion()
def format_changes(file: Parsed) -> list[Change]:
    """Give the changes that format a file, in order. Raise `FormatError` rather than risk its text."""
    errors = file.syntax_errors()
    if limits := [error for error in errors if error.code is Code.LIMIT_EXCEEDED]:
        raise FormatError("it is too large or too deeply nested", limits)
    data = file.text.data
    grammar = SHARING if file.dialect is Dialect.SHARING else FICKLE
    root = grammar.parse(parsable(data)).root_node
    if errors or root.has_error:
        raise FormatError("it has syntax errors", errors)

    document = Document(data, len(codecs.BOM_UTF8) if data.startswith(codecs.BOM_UTF8) else 0)
    write_file(document, root)
    changes = lay_out(document.finish(), file.text.newline)
    new = apply_changes(data, changes)
    if changes and not _same_program(root, data, grammar.parse(parsable(new)).root_node, new):
        raise FormatError("formatting would change the program, which is a bug in the formatter")
    return changes


def _same_program(root: tree_sitter.Node, old: bytes, new_root: tree_sitter.Node, new: bytes) -> bool:
    """Whether two texts have the same tree and tokens, and the same comments apart from white space."""
    return not new_root.has_error and _outline(root, old) == _outline(new_root, new)


def _outline(root: tree_sitter.Node, data: bytes) -> tuple[list[object], list[list[bytes]]]:
    """Flatten a tree for comparing: give its nodes and tokens in order, and the words of each comment."""
    code: list[object] = []
    comments = []
    stack = root.children[::-1]
    while stack:
        node = stack.pop()
        if node.child_count:
            code.append((node.type, len(parts(node))))
            stack += reversed(node.children)
        elif node.is_extra:
            comments.append(data[node.start_byte : node.end_byte].split())
        else:
            code.append(data[node.start_byte : node.end_byte])
    return code, comments

"""Adding members at the end of a class, laid out like the text around them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ....source.place import Span
from ....source.text import Text
from ....syntax.declarations import ClassDecl, Decl, StateDecl
from ....syntax.tokens import scan_code
from ...records import Edit

_MARGIN = re.compile(rb"[ \t]*")
_FIRST_INDENT = re.compile(rb"[\r\n]([ \t]+)[^\s*]")


def append_members(
    cls: ClassDecl | StateDecl, members: list[list[str]], is_verbatim: bool = False
) -> list[Edit]:
    """Give the edit that adds members before the closing brace of a class or state, unless that is broken.

    Each member is a list of lines without a margin. A tab in them stands for one level of the file's
    indentation, unless `is_verbatim` is set.
    """
    if not cls.text.endswith(b"}") or (cls.errors and not _has_balanced_braces(cls.text)):
        return []
    text = cls.source.text
    outer = margin(text, cls.base)
    inner = _member_margin(cls) or outer + indent_unit(text)
    unit = inner.removeprefix(outer) or indent_unit(text)
    tab = "\t" if is_verbatim else unit
    indented = [[inner + line.replace("\t", tab) if line else "" for line in lines] for lines in members]
    blank_line = text.newline if _members(cls) else ""
    new = blank_line + (text.newline * 2).join(map(text.newline.join, indented)) + text.newline
    brace = cls.base + len(cls.text) - 1
    start = cls.base + len(cls.text[:-1].rstrip(b" \t"))
    if text.data[start - 1] in b"\r\n":
        return [Edit.insertion(cls.source, start, new)]
    return [Edit(Span(cls.source, start, brace), text.newline + new + outer)]


def margin(text: Text, offset: int) -> str:
    """Give the spaces and tabs that begin the line on which `offset` stands."""
    match = _MARGIN.match(text.data, text.line_starts[text.line_of(offset)])
    return match[0].decode() if match else ""


def block(header: str, members: list[list[str]]) -> list[str]:
    """Write the lines of a class or state with some members. A tab stands for one level of indentation."""
    inside = [line for lines in members for line in ("", *["\t" + one for one in lines])][1:]
    return [header + " {", *inside, "}"] if members else [header + " { }"]


def _members(cls: ClassDecl | StateDecl) -> Sequence[Decl]:
    return cls.members if isinstance(cls, ClassDecl) else cls.methods


def _has_balanced_braces(text: bytes) -> bool:
    marks = [token.text for token in scan_code(text, 0, len(text))]
    return marks.count("{") == marks.count("}")


def _member_margin(cls: ClassDecl | StateDecl) -> str:
    """Give the margin of the first member that starts below the class's first line, or "" if none does."""
    text = cls.source.text
    below = [member for member in _members(cls) if text.line_of(member.base) > text.line_of(cls.base)]
    return margin(text, below[0].base) if below else ""


def indent_unit(text: Text) -> str:
    """Guess one level of a file's indentation from its first indented line. The default is two spaces."""
    match = _FIRST_INDENT.search(text.data)
    return match[1].decode() if match else "  "

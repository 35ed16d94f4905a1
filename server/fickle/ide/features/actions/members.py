"""New members at the end of a class, laid out like the text around them."""

from __future__ import annotations

import re

from ....source.place import Span
from ....source.text import Text
from ....syntax.declarations import ClassDecl
from ...records import Edit

_MARGIN = re.compile(rb"[ \t]*")
_FIRST_INDENT = re.compile(rb"[\r\n]([ \t]+)[^\s*]")


def append_members(cls: ClassDecl, members: list[list[str]], is_verbatim: bool = False) -> list[Edit]:
    """Each member is a list of lines, in which a tab stands for one level of indentation unless verbatim."""
    if cls.errors or not cls.text.endswith(b"}"):
        return []
    text = cls.source.text
    outer = margin(text, cls.base)
    inner = _member_margin(cls) or outer + indent_unit(text)
    unit = inner.removeprefix(outer) or indent_unit(text)
    tab = "\t" if is_verbatim else unit
    blocks = [
        text.newline.join(line and inner + line.replace("\t", tab) for line in lines) for lines in members
    ]
    new = text.newline * bool(cls.members) + (text.newline * 2).join(blocks) + text.newline
    brace = cls.base + len(cls.text) - 1
    start = cls.base + len(cls.text[:-1].rstrip(b" \t"))
    if text.data[start - 1] in b"\r\n":
        return [Edit(Span(cls.source, start, start), new)]
    return [Edit(Span(cls.source, start, brace), text.newline + new + outer)]


def margin(text: Text, offset: int) -> str:
    match = _MARGIN.match(text.data, text.line_starts[text.line_of(offset)])
    return match[0].decode() if match else ""


def _member_margin(cls: ClassDecl) -> str:
    text = cls.source.text
    below = [member for member in cls.members if text.line_of(member.base) > text.line_of(cls.base)]
    return margin(text, below[0].base) if below else ""


def indent_unit(text: Text) -> str:
    match = _FIRST_INDENT.search(text.data)
    return match[1].decode() if match else "  "

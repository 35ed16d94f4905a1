"""Text that need not parse, for patterns: a character to a byte, with comments and strings blanked."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property

from ...source.text import decode

NAME = r"[A-Za-z_\x80-\xff][\w\x80-\xff]*+"
TYPE = rf"{NAME}(?:\s*\[\s*\])*+"
TARGET = rf"{NAME}(?:\.{NAME}|\[[\w\s.+*/%-]*+\])*+"
"""A variable, field or element, with no call in it."""
_OPAQUE = re.compile(
    r"""//[^\r\n]*+|/\*.*?(?:\*/|\Z)|"(?:\\.|[^"\r\n])*+"?|'(?:\\\w+|\\.|[^'\r\n]|[\x80-\xff]+)'""", re.DOTALL
)
_BRACKET = re.compile(r"[()\[\]{}]")
_MARK = re.compile(r"[()\[\]{},;?]|:(?!=)")
_BEFORE_OPERAND = re.compile(r"(?:[,;?:{}(\[]|(?<![=!<>])=|->|\b(?:return|assert|throw|else))\Z")
_CLASS_HEADER = re.compile(r"\b(?:class|interface|enum)\s[^(){};]*\Z")
_NEAR = 200


def _blanked(match: re.Match[str]) -> str:
    text = match[0]
    return " " * len(text) if text[0] == "/" else text[0] + "_" * (len(text) - 2) + text[0] * (len(text) > 1)


class JavaText:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.text = _OPAQUE.sub(_blanked, data.decode("latin-1"))
        self._taken: set[str] = set()

    @cached_property
    def partners(self) -> dict[int, int]:
        """For each bracket that has one, where the other stands."""
        found: dict[int, int] = {}
        opened: list[int] = []
        for match in _BRACKET.finditer(self.text):
            if match[0] in "([{":
                opened.append(match.start())
            elif opened and self.text[opened[-1]] + match[0] in ("()", "[]", "{}"):
                found[match.start()] = opener = opened.pop()
                found[opener] = match.start()
        return found

    def source(self, start: int, end: int) -> str:
        return decode(self.data[start:end]).strip()

    def after(self, offset: int) -> int:
        """Where the next token begins."""
        while self.text[offset : offset + 1].isspace():
            offset += 1
        return offset

    def before(self, offset: int) -> int:
        """Where the previous token ends."""
        while offset and self.text[offset - 1].isspace():
            offset -= 1
        return offset

    def previous(self, offset: int) -> str:
        end = self.before(offset)
        return self.text[end - 1] if end else ";"

    def header_start(self, offset: int) -> int:
        """Just after the last `;` or brace before an offset."""
        return max(self.text.rfind(mark, 0, offset) for mark in ";{}") + 1

    def marks(self, offset: int) -> Iterator[tuple[str, int]]:
        """The separators from here on that are in no further bracket, up to the bracket that closes."""
        while match := _MARK.search(self.text, offset):
            offset = match.end()
            if match[0] not in "([{":
                yield match[0], match.start()
                if match[0] in ")]}":
                    return
            elif match.start() in self.partners:
                offset = self.partners[match.start()] + 1
            else:
                return

    def expression_end(self, offset: int) -> int | None:
        questions = 0
        for mark, at in self.marks(offset):
            questions += (mark == "?") - (mark == ":")
            if questions < 0 or mark not in "?:":
                return self.before(at)
        return None

    def expression_start(self, offset: int) -> int:
        while offset and (
            self.text[offset] == "=" or not _BEFORE_OPERAND.search(self.text, max(0, offset - 8), offset)
        ):
            offset -= 1
            if self.text[offset] in ")]":
                offset = self.partners.get(offset, offset)
        return self.after(offset)

    def receiver_start(self, dot: int) -> int:
        at = self.before(dot)
        while at:
            last = self.text[at - 1]
            if last in ")]" and at - 1 in self.partners:
                at = self.partners[at - 1]
            elif last.isalnum() or last in '_."' or last > "\x7f":
                at -= 1
            else:
                break
        return at - 4 if self.text.endswith("new ", 0, at) else at

    def statement_end(self, offset: int) -> int | None:
        at = self.after(offset)
        if self.text.startswith("{", at):
            return self.partners[at] + 1 if at in self.partners else None
        head = re.compile(r"(if|for|while)\s*\(").match(self.text, at)
        if not head or head.end() - 1 not in self.partners:
            return next((end + 1 for mark, end in self.marks(at) if mark == ";"), None)
        end = self.statement_end(self.partners[head.end() - 1] + 1)
        otherwise = re.compile(r"\s*else\b").match(self.text, end) if end and head[1] == "if" else None
        return self.statement_end(otherwise.end()) if otherwise else end

    def is_in_class(self, offset: int) -> bool:
        """Directly, so not in a method."""
        index = bisect_left(self._nesting, (offset,))
        around = self._nesting[index - 1][1] if index else 0
        return bool(_CLASS_HEADER.search(self.text, max(0, around - _NEAR), around))

    @cached_property
    def _nesting(self) -> list[tuple[int, int]]:
        """Each bracket that has a partner, with the innermost one that is open after it, or else 0."""
        found, opened = list[tuple[int, int]](), [0]
        for at, other in sorted(self.partners.items()):
            if at < other:
                opened.append(at)
            else:
                opened.pop()
            found.append((at, opened[-1]))
        return found

    def fresh(self, stem: str) -> str:
        name, number = stem, 1
        while name in self._taken or re.search(rf"\b{name}\b", self.text):
            number += 1
            name = f"{stem}{number}"
        self._taken.add(name)
        return name

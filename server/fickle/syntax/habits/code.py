"""The text that the habits' patterns are matched against, and ways to find the ends of a construct in it.

The text is Java that our grammar cannot parse, so there is no tree to ask. This module builds none either. It
masks the comments and strings that `tokens.py` defines, pairs the brackets, and steps over them to the next
separator. That is enough for a fix to know which text to wrap or move.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from itertools import count

from ...source.text import decode
from ..tokens import CLOSER, COMMENT, LETTER, STRING

NAME = rf"[A-Za-z_\x80-\xff]{LETTER}*+"
TYPE = rf"{NAME}(?:\s*\[\s*\])*+"
TARGET = rf"{NAME}(?:\.{NAME}|\[[\w\s.+*/%-]*+\])*+"
"""A pattern for a variable, field or element with no call in it."""
_CHARACTER = r"'(?:\\\w+|\\(?s:.)|[^'\r\n]|[\x80-\xff]+)'"
"""A pattern for Java's character literal, which Fickle does not have."""
_OPAQUE = re.compile(f"{COMMENT}|{STRING}|{_CHARACTER}")
_BRACKET = re.compile(r"[()\[\]{}]")
_BRACKET_OR_SEPARATOR = re.compile(r"[()\[\]{},;?]|:(?!=)")
_BEFORE_OPERAND = re.compile(r"(?:[,;?:{}(\[]|(?<![=!<>])=|->|\b(?:return|assert|throw|else))\Z")
_INSIDE_WORD = re.compile(f"(?<={LETTER}){LETTER}")
_IN_RECEIVER = re.compile(rf'{LETTER}|[.")\]]')
_HEAD = re.compile(r"(if|for|while|switch|synchronized|try|catch)\s*\(|(try|finally|do)\b")
_HANDLER = r"(?=(?:catch|finally)\b)"
_SEQUELS = {"if": r"else\b", "try": _HANDLER, "catch": _HANDLER, "do": r"(?=while\b)"}
"""For a statement's first word, a pattern for what shows that the statement goes on after its body."""
_SIDE_EFFECT = re.compile(rf"{LETTER}\s*\(|\bnew\b|\+\+|--|(?<![=!<>])=(?!=)")
_CLASS_HEADER = re.compile(r"\b(?:class|interface|enum)\s[^(){};]*\Z")
_NEAR = 200


def _masked(match: re.Match[str]) -> str:
    """Give a mask of the same length: spaces for a comment, and `_`s between quotes for a string or a
    character.
    """
    quote, length = match[0][0], len(match[0])
    return quote + "_" * (length - 2) + quote * (length > 1) if quote in "\"'" else " " * length


class JavaText:
    """A text that may have Java in it. All offsets count bytes of `data`."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.text = _OPAQUE.sub(_masked, data.decode("latin-1"))
        """The masked text, with one character for each byte of `data`. So `f("a;b") // c` becomes `f("___")`
        and spaces.
        """
        self._taken: set[str] = set()

    @cached_property
    def partners(self) -> dict[int, int]:
        """For the offset of each bracket that is matched, the offset of the other bracket of its pair."""
        found: dict[int, int] = {}
        opened: list[int] = []
        for match in _BRACKET.finditer(self.text):
            if match[0] in CLOSER:
                opened.append(match.start())
            elif opened and match[0] == CLOSER[self.text[opened[-1]]]:
                found[match.start()] = opener = opened.pop()
                found[opener] = match.start()
        return found

    def closer(self, match: re.Match[str]) -> int | None:
        """Give the offset of the bracket that closes the one at the end of a match, or None if it is left
        open.
        """
        return self.partners.get(match.end() - 1)

    def source(self, start: int, end: int) -> str:
        """Give a range of the real, unmasked text, without the white space around it."""
        return decode(self.data[start:end]).strip()

    def after(self, offset: int) -> int:
        """Give the first offset from `offset` on that is in neither white space nor a comment."""
        while self.text[offset : offset + 1].isspace():
            offset += 1
        return offset

    def before(self, offset: int) -> int:
        """Give the offset at which the last token before `offset` ends."""
        while offset and self.text[offset - 1].isspace():
            offset -= 1
        return offset

    def previous(self, offset: int) -> str:
        """Give the last character of the token before an offset. At the start of the text it is `;`."""
        end = self.before(offset)
        return self.text[end - 1] if end else ";"

    def separators(self, offset: int) -> Iterator[tuple[str, int]]:
        """Give each `,`, `;`, `?` and `:` from an offset on, with its offset, stepping over what is in
        brackets.

        The last one given is the bracket that closes around the offset. A bracket that is left open ends the
        search.
        """
        while match := _BRACKET_OR_SEPARATOR.search(self.text, offset):
            offset = match.end()
            if match[0] not in CLOSER:
                yield match[0], match.start()
                if match[0] in CLOSER.values():
                    return
            elif match.start() in self.partners:
                offset = self.partners[match.start()] + 1
            else:
                return

    def expression_end(self, offset: int) -> int | None:
        """Give where the expression that starts at an offset ends, or None if no separator follows it."""
        questions = 0
        for mark, at in self.separators(offset):
            questions += (mark == "?") - (mark == ":")
            if questions < 0 or mark not in "?:":
                return self.before(at)
        return None

    def expression_start(self, offset: int) -> int:
        """Give where the expression starts that has an operator or an operand at this offset."""
        while offset and (
            self.text[offset] == "="
            or _INSIDE_WORD.match(self.text, offset)
            or not _BEFORE_OPERAND.search(self.text, max(0, offset - 8), offset)
        ):
            offset -= 1
            if self.text[offset] in ")]":
                offset = self.partners.get(offset, offset)
        return self.after(offset)

    def receiver_start(self, offset: int) -> int:
        """Give where the operand that ends before an offset starts, taking in its fields, calls, indexes and
        `new`.
        """
        at = self.before(offset)
        while at and _IN_RECEIVER.match(self.text, at - 1):
            is_unmatched = self.text[at - 1] in ")]" and at - 1 not in self.partners
            if is_unmatched or (self.text[at - 1] == ")" and re.match(LETTER, self.text[at])):
                break
            at = self.partners.get(at - 1, at - 1)
            if self.text[at] == ".":
                at = self.before(at)
        return at - len("new ") if self.text.endswith("new ", 0, at) else at

    def may_have_side_effect(self, start: int, end: int) -> bool:
        """Whether a range has a call, a `new` or an assignment in it."""
        return bool(_SIDE_EFFECT.search(self.text, start, end))

    def statement_end(self, offset: int) -> int | None:
        """Give where the statement that starts at an offset ends, with any bodies, `else` and `catch`, or
        None if it does not end.
        """
        at = self.after(offset)
        if self.text.startswith("{", at):
            return self.partners[at] + 1 if at in self.partners else None
        head = _HEAD.match(self.text, at)
        if not head or (head[1] and head.end() - 1 not in self.partners):
            return next((end + 1 for mark, end in self.separators(at) if mark == ";"), None)
        end = self.statement_end(self.partners[head.end() - 1] + 1 if head[1] else head.end())
        sequel = _SEQUELS.get(head[1] or head[2])
        more = re.compile(rf"\s*{sequel}").match(self.text, end) if end and sequel else None
        return self.statement_end(more.end()) if more else end

    def opener_around(self, offset: int) -> int:
        """Give the offset of the innermost bracket that is open at an offset, or -1 if none is."""
        index = bisect_left(self._innermost, (offset,))
        return self._innermost[index - 1][1] if index else -1

    def is_in_class(self, offset: int) -> bool:
        """Whether an offset is directly in the body of a class, interface or enum, and not in a method or
        other bracket there.
        """
        opener = self.opener_around(offset)
        return opener > 0 and bool(_CLASS_HEADER.search(self.text, max(0, opener - _NEAR), opener))

    def local_type(self, name: str, offset: int) -> str | None:
        """Give the written type of the local or parameter that a name means at an offset, or None if the name
        may mean something else, such as a field.
        """
        declaration = re.compile(
            rf"(?<!{LETTER})(?!(?:return|else|then|new|throw|assert|instanceof)\b)({TYPE})\s*"
            rf"{re.escape(name)}\s*(?::?=(?!=)|[;,):])"
        )
        around = [self.opener_around(offset)]
        while around[-1] >= 0 and not self.is_in_class(around[-1]):
            around.append(self.opener_around(around[-1]))
        for one in declaration.finditer(self.text, max(0, around[-1] - _NEAR), offset):
            scope = self.opener_around(one.start())
            if scope >= 0 and self.text[scope] == "(" and scope not in around:
                body = re.compile(r"[^;{]*\{").match(self.text, self.partners[scope])
                scope = body.end() - 1 if body else scope
            if scope in around:
                return one[1]
        return None

    @cached_property
    def _innermost(self) -> list[tuple[int, int]]:
        """The offset of each matched bracket in order, with that of the innermost one that is open after it
        (or -1).
        """
        found, opened = list[tuple[int, int]](), [-1]
        for at, other in sorted(self.partners.items()):
            if at < other:
                opened.append(at)
            else:
                opened.pop()
            found.append((at, opened[-1]))
        return found

    def fresh_name(self, stem: str) -> str:
        """Give a name such as `i` or `i2` that is not in the text, and that this method has not
        given before.
        """
        names = (f"{stem}{number}" if number > 1 else stem for number in count(1))
        name = next(n for n in names if n not in self._taken and not re.search(rf"\b{n}\b", self.text))
        self._taken.add(name)
        return name

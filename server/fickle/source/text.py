"""Source text and its line index. Every offset in the toolchain counts UTF-8 bytes."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from typing import Literal

Unit = Literal["utf-8", "utf-16", "utf-32"]

# Only these end a line: `str.splitlines` would also split on form feed, U+2028 and others.
_LINE_END = re.compile(rb"\r\n?|\n")


def encode(text: str) -> bytes:
    """Editors can hold half of a surrogate pair, which must survive the round trip."""
    return text.encode("utf-8", "surrogatepass")


def decode(data: bytes) -> str:
    try:
        return data.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        return data.decode("utf-8", "replace")


class Text:
    """An immutable text. Lines and columns count from 0."""

    __slots__ = ("_pivot", "_shift", "_starts", "data")

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._starts: list[int] | None = None
        # Typing in one line shares the index: the starts from `_pivot` on are out by `_shift`.
        self._pivot = self._shift = 0

    @classmethod
    def of(cls, text: str) -> Text:
        return cls(encode(text))

    def __str__(self) -> str:
        return decode(self.data)

    def slice(self, start: int, end: int) -> str:
        return decode(self.data[start:end])

    @property
    def line_starts(self) -> list[int]:
        starts = self._index()
        if shift := self._shift:
            starts = self._starts = starts[: self._pivot] + [one + shift for one in starts[self._pivot :]]
            self._shift = 0
        return starts

    def _start(self, line: int) -> int:
        return self._index()[line] + (self._shift if line >= self._pivot else 0)

    def _index(self) -> list[int]:
        if self._starts is None:
            self._starts = [0, *[match.end() for match in _LINE_END.finditer(self.data)]]
        return self._starts

    @property
    def newline(self) -> str:
        """The line end that this text uses, judged by its first."""
        match = _LINE_END.search(self.data)
        return match[0].decode() if match else "\n"

    def line_of(self, offset: int) -> int:
        starts = self._index()
        line = bisect_right(starts, offset, 0, self._pivot)
        return (line if line < self._pivot else bisect_right(starts, offset - self._shift, line)) - 1

    def line_span(self, line: int) -> tuple[int, int]:
        """Where a line starts, and where it ends before its line end."""
        start = self._start(line)
        if line + 1 == len(self._index()):
            return start, len(self.data)
        end = self._start(line + 1)
        return start, end - (2 if self.data.endswith(b"\r\n", start, end) else 1)

    def line(self, line: int) -> str:
        return self.slice(*self.line_span(line))

    def position(self, offset: int, unit: Unit = "utf-32") -> tuple[int, int]:
        """The line and column of an offset, the column in the given code units."""
        offset = min(offset, len(self.data))
        line = self.line_of(offset)
        before = self.data[self._start(line) : offset]
        if unit == "utf-8" or before.isascii():
            return line, len(before)
        characters = decode(before)
        if unit == "utf-32":
            return line, len(characters)
        return line, len(characters.encode("utf-16-le", "surrogatepass")) // 2

    def offset(self, line: int, column: int, unit: Unit = "utf-32") -> int:
        """The inverse of `position`, clamped to the text, the line and the start of a character."""
        if line >= len(self._index()):
            return len(self.data)
        start, end = self.line_span(max(line, 0))
        column = max(column, 0)
        if unit == "utf-8" or self.data[start:end].isascii():
            offset = min(start + column, end)
            while start < offset < end and self.data[offset] & 0xC0 == 0x80:
                offset -= 1
            return offset
        before = self.slice(start, end)[:column]
        if unit == "utf-16":
            units = 0
            for index, character in enumerate(before):
                units += 2 if character > "\uffff" else 1
                if units > column:
                    before = before[:index]
                    break
        return start + len(encode(before))

    def replace(self, start: int, end: int, new: bytes) -> Text:
        """This text with a range replaced. The line index is patched, not built again."""
        result = Text(self.data[:start] + new + self.data[end:])
        if self._starts is None:
            return result
        line, shift = self.line_of(start), len(new) - (end - start)
        touched = self.data[start:end] + new
        keeps_lines = not _LINE_END.search(touched) and self.data[start - 1 : start] != b"\r"
        if keeps_lines and (not self._shift or self._pivot == line + 1):
            result._starts, result._pivot, result._shift = self._starts, line + 1, self._shift + shift
        else:
            starts = self.line_starts
            # One byte of margin on each side, since the edit may split or form a CRLF.
            low, high = max(start - 1, 0), end + shift + 1
            found = [m.end() for m in _LINE_END.finditer(result.data, low, high + 1) if m.end() <= high]
            tail = starts[bisect_right(starts, end + 1) :]
            result._starts = starts[: max(bisect_left(starts, start), 1)] + found + [s + shift for s in tail]
        return result


def changed_range(old: bytes, new: bytes) -> tuple[int, int, int]:
    """One edit that turns `old` into `new`: its start, its end in `old` and its end in `new`."""
    view = memoryview(new)
    low, high = 0, min(len(old), len(new))
    while low < high:
        middle = (low + high + 1) // 2
        if old.startswith(view[low:middle], low):
            low = middle
        else:
            high = middle - 1
    start = low
    low, high = 0, min(len(old), len(new)) - start
    while low < high:
        middle = (low + high + 1) // 2
        if old.endswith(view[len(new) - middle : len(new) - low], 0, len(old) - low):
            low = middle
        else:
            high = middle - 1
    return start, len(old) - low, len(new) - low

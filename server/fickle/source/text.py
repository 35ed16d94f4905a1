"""Source text and its line index. Every offset in the toolchain counts UTF-8 bytes."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from typing import Literal

Unit = Literal["utf-8", "utf-16", "utf-32"]
"""What a column counts: bytes, UTF-16 code units, or code points."""

# Only these end a line: `str.splitlines` would also split on form feed, U+2028 and others.
_LINE_END = re.compile(rb"\r\n?|\n")


def encode(text: str) -> bytes:
    """A string as UTF-8. Half of a surrogate pair, which an editor's text can hold, is kept."""
    return text.encode("utf-8", "surrogatepass")


def decode(data: bytes) -> str:
    """The inverse of `encode`. Bytes that it cannot have given become replacement characters."""
    try:
        return data.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        return data.decode("utf-8", "replace")


class Text:
    """An immutable text in UTF-8, which converts between offsets and positions. Lines and columns count from
    0.

    The offsets at which lines start are found when first needed. An edit within one line shares that list
    with the text before it, and only notes that the entries from `_pivot` on are too small by `_shift`. If
    `a⏎b⏎c` has the starts [0, 2, 4] and `xy` is typed after `a`, then `_pivot` is 1 and `_shift` is 2, which
    stands for [0, 4, 6].
    """

    __slots__ = ("_pivot", "_shift", "_starts", "data")

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._starts: list[int] | None = None
        self._pivot = self._shift = 0

    @classmethod
    def of(cls, text: str) -> Text:
        return cls(encode(text))

    def __str__(self) -> str:
        return decode(self.data)

    def slice(self, start: int, end: int) -> str:
        """The string between two byte offsets."""
        return decode(self.data[start:end])

    @property
    def line_starts(self) -> list[int]:
        """The offset at which each line starts."""
        starts = self._index()
        if shift := self._shift:
            starts = self._starts = starts[: self._pivot] + [one + shift for one in starts[self._pivot :]]
            self._shift = 0
        return starts

    def _start(self, line: int) -> int:
        """The offset at which a line starts."""
        return self._index()[line] + (self._shift if line >= self._pivot else 0)

    def _index(self) -> list[int]:
        """The stored line starts, without `_shift` applied. They are found on first use."""
        if self._starts is None:
            self._starts = [0, *[match.end() for match in _LINE_END.finditer(self.data)]]
        return self._starts

    @property
    def newline(self) -> str:
        """The line end that this text uses, judged by its first. It is LF if there is none."""
        match = _LINE_END.search(self.data)
        return match[0].decode() if match else "\n"

    def line_of(self, offset: int) -> int:
        """The number of the line that holds an offset."""
        starts = self._index()
        line = bisect_right(starts, offset, 0, self._pivot)
        return (line if line < self._pivot else bisect_right(starts, offset - self._shift, line)) - 1

    def line_span(self, line: int) -> tuple[int, int]:
        """The offsets at which a line starts and ends, without its line end."""
        start = self._start(line)
        if line + 1 == len(self._index()):
            return start, len(self.data)
        end = self._start(line + 1)
        return start, end - (2 if self.data.endswith(b"\r\n", start, end) else 1)

    def line(self, line: int) -> str:
        """The content of a line, without its line end."""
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
        """The offset of a line and column, which is the inverse of `position`.

        A position beyond the text or the line gives its end, and one inside a character gives its start.
        """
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
        """A new text, with the bytes from `start` to `end` replaced. The line index is patched, not built
        again.
        """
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
            # One more byte is read on each side, since the edit may split or form a CRLF.
            low, high = max(start - 1, 0), end + shift + 1
            found = [m.end() for m in _LINE_END.finditer(result.data, low, high + 1) if m.end() <= high]
            tail = starts[bisect_right(starts, end + 1) :]
            result._starts = starts[: max(bisect_left(starts, start), 1)] + found + [s + shift for s in tail]
        return result


def changed_range(old: bytes, new: bytes) -> tuple[int, int, int]:
    """The smallest single edit that turns `old` into `new`: its start, its end in `old` and its end in `new`.

    The common prefix and then the common suffix are found by bisection, so that C compares the bytes.
    """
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

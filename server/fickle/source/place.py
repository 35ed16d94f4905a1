"""Places in source files.

What the checker keeps is a `Place`, relative to a declaration, so that it stays true when an edit
above moves the declaration. What leaves the analysis is a `Span`, absolute in a file.
"""

from __future__ import annotations

import os
from typing import NamedTuple, Protocol

from .dialect import Dialect
from .text import Text


class Source:
    """A file or unsaved buffer. Its identity lasts while its text is replaced by edits."""

    __slots__ = ("dialect", "path", "text")

    def __init__(self, path: str, text: Text, dialect: Dialect | None) -> None:
        self.path = path
        self.text = text
        self.dialect = dialect

    @property
    def source(self) -> Source:
        return self

    @property
    def base(self) -> int:
        return 0


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def span(self) -> Span:
        return self

    @property
    def text(self) -> str:
        return self.source.text.slice(self.start, self.end)

    @property
    def line_number(self) -> int:
        """Of its start, counted from 1 as people do."""
        return self.source.text.line_of(self.start) + 1

    @property
    def file_and_line(self) -> str:
        return f"{os.path.basename(self.source.path)}:{self.line_number}"


class Anchor(Protocol):
    """A file, class or member: what the offsets of a `Place` count from."""

    @property
    def source(self) -> Source: ...

    @property
    def base(self) -> int: ...


class Place(NamedTuple):
    anchor: Anchor
    start: int
    end: int

    @property
    def span(self) -> Span:
        base = self.anchor.base
        return Span(self.anchor.source, base + self.start, base + self.end)


class Located(Protocol):
    """A span, a place, or a symbol that knows where its name now stands."""

    @property
    def span(self) -> Span: ...

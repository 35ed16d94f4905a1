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
    """A file or an unsaved buffer. It stays the same object while edits replace its text."""

    __slots__ = ("dialect", "path", "text")

    def __init__(self, path: str, text: Text, dialect: Dialect | None) -> None:
        self.path = path
        self.text = text
        self.dialect = dialect

    @property
    def source(self) -> Source:
        """The file itself, so that it can serve as an `Anchor`."""
        return self

    @property
    def base(self) -> int:
        return 0


class Span(NamedTuple):
    """A stretch of a file, given by byte offsets from the file's start. An edit can make it wrong."""

    source: Source
    start: int
    end: int

    @property
    def span(self) -> Span:
        """The span itself, so that it counts as `Located`."""
        return self

    @property
    def text(self) -> str:
        return self.source.text.slice(self.start, self.end)

    @property
    def line_number(self) -> int:
        """The line on which the span starts, counted from 1 as people do."""
        return self.source.text.line_of(self.start) + 1

    @property
    def file_and_line(self) -> str:
        """The span's start as a message names it, such as `frog.fickle:12`."""
        return f"{os.path.basename(self.source.path)}:{self.line_number}"


class Anchor(Protocol):
    """A file, class or member, from whose start the offsets of a `Place` count."""

    @property
    def source(self) -> Source: ...

    @property
    def base(self) -> int:
        """The offset in the file at which the anchor starts at present."""


class Place(NamedTuple):
    """A stretch of a file, given by byte offsets from the start of its anchor, with which it moves."""

    anchor: Anchor
    start: int
    end: int

    @property
    def span(self) -> Span:
        """Where the place is in the file at present."""
        base = self.anchor.base
        return Span(self.anchor.source, base + self.start, base + self.end)


class Located(Protocol):
    """Anything that can tell where it stands at present: a span, a place, or a symbol by its name."""

    @property
    def span(self) -> Span: ...

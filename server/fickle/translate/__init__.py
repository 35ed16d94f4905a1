"""Translations of checked programs into other languages.

`java` turns a Fickle or StateJ program into Java sources, and `cms` turns an MCL program into a term of the
module calculus CMS.
"""

from __future__ import annotations

from ..source.place import Span

WAKEUPS = ("notify", "fifo")
"""How Java can wake StateJ's waiting threads. The first is the default."""


class UntranslatableError(Exception):
    """The program is correct, but the target language cannot hold it."""

    def __init__(self, message: str, span: Span | None = None, is_limit: bool = False) -> None:
        super().__init__(message)
        self.span = span
        self.is_limit = is_limit
        """Something is too large for the target, rather than foreign to it."""

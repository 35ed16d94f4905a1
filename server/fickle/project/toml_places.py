"""Finds where keys and values stand in a TOML file, which `tomllib` does not tell."""

from __future__ import annotations

import re
from functools import cached_property

from ..source.place import Source, Span
from ..source.text import decode

_TOKEN = re.compile(
    rb'''#[^\r\n]*|"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\r\n]|\\.)*"|'[^'\r\n]*'|[\w+:-]+|[\r\n]|[!-~]'''
)
_ERROR = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)

Key = tuple[str, ...]
"""The names that lead to a value from the top of the file, such as `("loaders", "program")`."""


class TomlPlaces:
    """The places in one TOML file. Keys and values are found only if the file is valid."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def key(self, *key: str) -> Span:
        """Where a key's last name stands. A key that is not found falls back on the one around it."""
        keys, _ = self._places
        while key and key not in keys:
            key = key[:-1]
        return keys.get(key, Span(self._source, 0, 0))

    def value(self, *key: str) -> Span:
        """Where a key's value stands, or the first item if it is a list. It falls back on the key's place."""
        return self.item(key, 0)

    def item(self, key: Key, index: int) -> Span:
        """Where an item of a key's list stands. It falls back on the key's place."""
        _, values = self._places
        items = values.get(key, [])
        return items[index] if index < len(items) else self.key(*key)

    def of_error(self, message: str) -> tuple[str, Span]:
        """Split an error message of `tomllib` into its reason, and the span from its place to
        the line's end.
        """
        text, match = self._source.text, _ERROR.fullmatch(message)
        if match is None:
            return "it is nested too deeply, or has a number that is too long", Span(self._source, 0, 0)
        reason, line, column = match.groups()
        start = text.offset(int(line) - 1, int(column) - 1) if line else len(text.data.rstrip())
        _, line_end = text.line_span(text.line_of(start))
        return reason[0].lower() + reason[1:], Span(self._source, start, max(start, line_end))

    @cached_property
    def _places(self) -> tuple[dict[Key, Span], dict[Key, list[Span]]]:
        """The place of each key, and the places of each key's values, found in one pass over the tokens."""
        keys: dict[Key, Span] = {}
        values: dict[Key, list[Span]] = {}
        tables: list[Key] = [()]
        brackets: list[bytes] = []
        key: Key = ()
        in_value = in_header = False
        for match in _TOKEN.finditer(self._source.text.data):
            token, span = match[0], Span(self._source, *match.span())
            if token in b"\r\n" and not brackets:
                tables = [key] if in_header else tables
                key, in_value, in_header = tables[-1], False, False
            elif token == b"[" and not in_value:
                key, in_header = (), True
            elif token == b"=":
                in_value = True
            elif token in (b"[", b"{"):
                brackets.append(token)
                if token == b"{":
                    tables.append(key)
                    in_value = False
            elif token in (b"]", b"}") and brackets:
                if brackets.pop() == b"{":
                    key, in_value = tables.pop(), True
            elif token == b"," and brackets[-1:] == [b"{"]:
                key, in_value = tables[-1], False
            elif token not in b",.]\r\n" and not token.startswith(b"#"):
                if in_value:
                    values.setdefault(key, []).append(span)
                else:
                    key = (*key, decode(token).strip("\"'"))
                    keys.setdefault(key, span)
        return keys, values

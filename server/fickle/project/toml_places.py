"""Where keys and values stand in a TOML file, which `tomllib` does not tell."""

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


class TomlPlaces:
    """For a valid file. A place that cannot be told falls back on the key around it."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def key(self, *key: str) -> Span:
        keys = self._places[0]
        while key and key not in keys:
            key = key[:-1]
        return keys.get(key, Span(self._source, 0, 0))

    def value(self, *key: str) -> Span:
        return self.item(key, 0)

    def item(self, key: Key, index: int) -> Span:
        items = self._places[1].get(key, [])
        return items[index] if index < len(items) else self.key(*key)

    def of_error(self, message: str) -> tuple[str, Span]:
        """The reason and place in a message of `tomllib`."""
        text, match = self._source.text, _ERROR.fullmatch(message)
        if match is None:
            return "it is nested too deeply, or has a number that is too long", Span(self._source, 0, 0)
        start = text.offset(int(match[2]) - 1, int(match[3]) - 1) if match[2] else len(text.data.rstrip())
        end = max(start, text.line_span(text.line_of(start))[1])
        return match[1][0].lower() + match[1][1:], Span(self._source, start, end)

    @cached_property
    def _places(self) -> tuple[dict[Key, Span], dict[Key, list[Span]]]:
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

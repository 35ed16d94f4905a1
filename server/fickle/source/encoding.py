"""Turns the bytes of a file on disk into source text, and back.

A *stray byte* is one that is not valid UTF-8, in a file that otherwise is.
"""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass
from itertools import islice

from .place import Source, Span
from .text import Text, decode

_CODEC_OF_MARK = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"": "utf-8",
}
_MOST_STRAY_BYTES = 20

# Python's cp1252 leaves five bytes undefined. Windows maps them to the control characters.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


@dataclass(frozen=True, slots=True)
class Encoding:
    """How a file was stored, so that it can be written back the same way."""

    codec: str = "utf-8"
    mark: bytes = b""
    """The byte order mark that the file begins with. It is empty if there is none."""
    has_stray_bytes: bool = False
    """Whether the file has stray bytes. The text holds them as lone surrogates, so that they are not lost."""

    @property
    def is_guessed(self) -> bool:
        """Whether the file was read as Windows-1252, because it fitted no other encoding."""
        return self.codec == "windows-1252"

    def encode(self, text: str) -> bytes:
        """The bytes to store for a text. Raises `UnicodeEncodeError` if the encoding lacks a character."""
        if self.is_guessed:
            return codecs.charmap_encode(text, "strict", codecs.charmap_build(_WINDOWS_1252))[0]
        errors = "surrogateescape" if self.has_stray_bytes else "surrogatepass"
        return self.mark + text.encode(self.codec, errors)


UTF_8 = Encoding()


def decode_file(raw: bytes) -> tuple[Text, Encoding]:
    """The text in a file's bytes, and the encoding that they turned out to have.

    That is UTF-8 with or without a byte order mark, UTF-16 with one, and otherwise Windows-1252.
    """
    mark = next(filter(raw.startswith, _CODEC_OF_MARK))
    codec = _CODEC_OF_MARK[mark]
    content = raw[len(mark) :]
    try:
        if codec == "utf-8":
            content.decode(codec)
            return Text(content), Encoding(codec, mark) if mark else UTF_8
        return Text.of(content.decode(codec, "surrogatepass")), Encoding(codec, mark)
    except UnicodeDecodeError:
        text = content.decode("utf-8", "surrogateescape")
        if codec == "utf-8" and (mark or _is_meant_as_utf_8(text)):
            return Text.of(text), Encoding(codec, mark, has_stray_bytes=True)
        return Text.of(raw.decode("latin-1").translate(_WINDOWS_1252)), Encoding("windows-1252")


def _is_meant_as_utf_8(text: str) -> bool:
    """Whether a text with stray bytes is damaged UTF-8, and not Windows-1252.

    Windows-1252 seldom forms a UTF-8 sequence by chance. So it is enough that the text has one of Fickle's
    own symbols, or as many valid characters beyond ASCII as stray bytes.
    """
    strays = len(re.findall("[\udc80-\udcff]", text))
    return any(mark in text for mark in "⇓⟨⟩") or len(re.findall("[^\0-\x7f]", text)) >= 2 * strays


def stray_bytes(source: Source) -> list[tuple[Span, int]]:
    """The place and the value of each of the first few stray bytes in a file."""
    found = islice(re.finditer(rb"\xed[\xb2\xb3].", source.text.data), _MOST_STRAY_BYTES)
    return [(Span(source, *match.span()), ord(decode(match[0])) - 0xDC00) for match in found]

"""Between the bytes of a file on disk and source text."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass
from itertools import islice

from .text import Text

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_MOST_STRAY_BYTES = 20

# Python's cp1252 leaves five bytes undefined. Windows maps them to the control characters.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


@dataclass(frozen=True, slots=True)
class Encoding:
    """How a file was stored, so that it can be written back the same way."""

    codec: str = "utf-8"
    mark: bytes = b""
    has_stray_bytes: bool = False
    """It is UTF-8 but for some bytes, which the text holds as lone surrogates so that they are not lost."""

    @property
    def is_guessed(self) -> bool:
        return self.codec == "windows-1252"

    def encode(self, text: str) -> bytes:
        """Raises `UnicodeEncodeError` if the encoding lacks a character."""
        if self.is_guessed:
            return codecs.charmap_encode(text, "strict", codecs.charmap_build(_WINDOWS_1252))[0]
        return self.mark + text.encode(
            self.codec, "surrogateescape" if self.has_stray_bytes else "surrogatepass"
        )


UTF_8 = Encoding()


def decode_file(raw: bytes) -> tuple[Text, Encoding]:
    """UTF-8 with or without a BOM, UTF-16 with one, and otherwise Windows-1252."""
    mark, codec = next((pair for pair in _BYTE_ORDER_MARKS if raw.startswith(pair[0])), (b"", "utf-8"))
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
    """Windows-1252 seldom forms a UTF-8 sequence by chance."""
    strays = len(re.findall("[\udc80-\udcff]", text))
    return any(mark in text for mark in "⇓⟨⟩") or len(re.findall("[^\0-\x7f]", text)) >= 2 * strays


def stray_bytes(text: Text) -> list[tuple[int, int, int]]:
    """The start, end and value of the first few."""
    found = islice(re.finditer(rb"\xed[\xb2\xb3].", text.data), _MOST_STRAY_BYTES)
    return [(*match.span(), ord(match[0].decode("utf-8", "surrogatepass")) - 0xDC00) for match in found]

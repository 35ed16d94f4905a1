"""Putting users' text into Markdown so that none of it is read as markup."""

from __future__ import annotations

import re

_SPECIAL = re.compile(r"[\\`*_\[\]<>&#|~!$]|^[-+=]|(?<=\d)[.)](?= )|(?<=\w):(?=//)|(?<=www)\.", re.MULTILINE)
_CODE_SPAN = re.compile(r"(`[^`\n]+`)")


def code_block(text: str, language: str = "fickle") -> str:
    """Put text in a fenced block of code, whose fence is longer than any run of backticks in the text."""
    fence = "`" * max([3, *[len(run) + 1 for run in re.findall("`+", text)]])
    return f"{fence}{language}\n{text}\n{fence}"


def prose(text: str) -> str:
    """Escape text so that Markdown shows it literally, except that words in backticks still show as code."""
    parts = _CODE_SPAN.split(text)
    parts[::2] = [_SPECIAL.sub(lambda match: "\\" + match[0], part) for part in parts[::2]]
    return "".join(parts)

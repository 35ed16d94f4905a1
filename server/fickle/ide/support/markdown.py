"""Users' text inside Markdown, where it must stay text."""

from __future__ import annotations

import re

_SPECIAL = re.compile(r"[\\`*_\[\]<>&#|~!$]|^[-+=]|(?<=\d)[.)](?= )|(?<=\w):(?=//)|(?<=www)\.", re.MULTILINE)
_CODE_SPAN = re.compile(r"(`[^`\n]+`)")


def code_block(text: str, language: str = "fickle") -> str:
    fence = "`" * max([3, *[len(run) + 1 for run in re.findall("`+", text)]])
    return f"{fence}{language}\n{text}\n{fence}"


def prose(text: str) -> str:
    """Everything is literal, except that `code` stays code."""
    parts = _CODE_SPAN.split(text)
    parts[::2] = [_SPECIAL.sub(lambda match: "\\" + match[0], part) for part in parts[::2]]
    return "".join(parts)

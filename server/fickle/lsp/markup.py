"""Turns the Markdown that the features write into plain text, for a client that shows nothing else."""

from __future__ import annotations

import re

_MARKS = re.compile(
    r"^(?P<fence>`{3,})\w*\n(?P<block>(?s:.*?))\n(?P=fence)$|\\(?P<escaped>[^\w\s])|`(?P<code>[^`\n]+)`",
    re.MULTILINE,
)


def as_plain_text(markdown: str) -> str:
    """The Markdown without its code fences, backticks and escaping backslashes."""
    return _MARKS.sub(lambda mark: mark["block"] or mark["escaped"] or mark["code"] or "", markdown)

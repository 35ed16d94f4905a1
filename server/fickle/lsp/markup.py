"""The Markdown that the features write, for a client that shows only plain text."""

from __future__ import annotations

import re

_MARKS = re.compile(
    r"^(?P<fence>`{3,})\w*\n(?P<block>(?s:.*?))\n(?P=fence)$|\\(?P<escaped>[^\w\s])|`(?P<code>[^`\n]+)`",
    re.MULTILINE,
)


def as_plain_text(markdown: str) -> str:
    return _MARKS.sub(lambda mark: mark["block"] or mark["escaped"] or mark["code"] or "", markdown)

"""A file's text with the keywords of another core."""

from __future__ import annotations

from bisect import bisect_left

from ..source.text import decode
from ..syntax.format import Change, apply_changes
from ..syntax.tokens import scan
from . import tree as t
from .cores import Core
from .program import Program


class Rewording:
    def __init__(self, program: Program, core: Core, more: list[Change] | None = None) -> None:
        file = program.file
        self._data = data = file.text.data
        changes = {
            one.start: Change(one.start, one.end, core.word_for(one.text).encode()) for one in file.keywords
        }
        for call in program.entities.statements():
            if isinstance(call, t.OverriddenCall):
                changes |= {change.start: change for change in _overridden_call(call, data, core)}
        self._changes = sorted([*changes.values(), *(more or ())])

    def text(self, start: int = 0, end: int | None = None, keep_comments: bool = True) -> str:
        """Of a range that cuts no token."""
        end = len(self._data) if end is None else end
        inside = self._changes[bisect_left(self._changes, (start,)) : bisect_left(self._changes, (end,))]
        data = apply_changes(
            self._data[start:end], [Change(a - start, b - start, new) for a, b, new in inside]
        )
        if not keep_comments:
            comments = [token for token in scan(data) if token.is_comment]
            data = apply_changes(data, [Change(one.start, one.end, b" ") for one in comments])
        return decode(data)


def _overridden_call(call: t.OverriddenCall, data: bytes, core: Core) -> list[Change]:
    """Only `super` has a dot. Comments between the words stay."""
    word = core.words.overridden.encode() + (b"." if core is Core.INHERITANCE else b"")
    between = data[call.keyword.end : call.name.start]
    if between.strip() in (b"", b"."):
        return [
            Change(call.keyword.start, call.name.start, word if core is Core.INHERITANCE else word + b" ")
        ]
    without_dot = [Change(call.dot.start, call.dot.end, b" ")] if call.dot else []
    return [Change(call.keyword.start, call.keyword.end, word), *without_dot]

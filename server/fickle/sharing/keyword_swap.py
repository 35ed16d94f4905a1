"""Writes a `.sharing` file's text with the keywords of another core."""

from __future__ import annotations

from bisect import bisect_left

from ..source.text import decode
from ..syntax.changes import Change, apply_changes
from ..syntax.tokens import scan
from . import tree as t
from .cores import Core
from .program import Program


class KeywordSwap:
    """A program's text with each keyword replaced by that of `core`, and with any `more` changes made too."""

    def __init__(self, program: Program, core: Core, more: list[Change] | None = None) -> None:
        file = program.file
        self._data = data = file.text.data
        words = [Change(one.start, one.end, core.word_for(one.text).encode()) for one in file.keywords]
        changes = {change.start: change for change in words}
        for call in program.entities.statements():
            if isinstance(call, t.OverriddenCall):
                changes |= {change.start: change for change in _overridden_call(call, data, core)}
        self._changes = sorted([*changes.values(), *(more or ())])

    def text(self, start: int = 0, end: int | None = None, keep_comments: bool = True) -> str:
        """Give the new text of a range of the old one, which must cut no token. By default that is the whole
        file.
        """
        end = len(self._data) if end is None else end
        inside = self._changes[bisect_left(self._changes, (start,)) : bisect_left(self._changes, (end,))]
        shifted = [Change(one.start - start, one.end - start, one.new) for one in inside]
        data = apply_changes(self._data[start:end], shifted)
        if not keep_comments:
            comments = [token for token in scan(data) if token.is_comment]
            data = apply_changes(data, [Change(one.start, one.end, b" ") for one in comments])
        return decode(data)


def _overridden_call(call: t.OverriddenCall, data: bytes, core: Core) -> list[Change]:
    """Give the changes that write a call of an overridden method as `core` does: `super.m()`, `delegated m()`
    or `embedded m()`.

    Any comments between the words stay.
    """
    has_dot = core is Core.INHERITANCE
    word = core.words.overridden.encode() + (b"." if has_dot else b"")
    between = data[call.keyword.end : call.name.start]
    if between.strip() in (b"", b"."):
        return [Change(call.keyword.start, call.name.start, word if has_dot else word + b" ")]
    without_dot = [Change(call.dot.start, call.dot.end, b" ")] if call.dot else []
    return [Change(call.keyword.start, call.keyword.end, word), *without_dot]

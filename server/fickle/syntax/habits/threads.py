"""The readers of the habits that are about threads. `equivalents.py` tells what a reader does."""

from __future__ import annotations

import re

from .code import NAME, JavaText
from .equivalents import removed
from .habit import Use

Match = re.Match[str]
_RUN = re.compile(r"\bvoid\s+run\s*\(\s*\)")


def synchronized(code: JavaText, m: Match) -> Use:
    """Fix `synchronized` by deleting it with any `(…)` after it. If that has a side effect, it is only hidden
    from the parser.
    """
    after = code.after(m.end())
    if not code.text.startswith("(", after) or after not in code.partners:
        return removed(code, m)
    hidden = ((m.start(), code.partners[after] + 1, ""),)
    if code.may_have_side_effect(after, code.partners[after]):
        return Use(*m.span(), stand_in=hidden)
    return Use(*m.span(), hidden)


def implied_lock(code: JavaText, m: Match) -> Use | None:
    """Fix a `synchronized` that takes the lock of `this` in a StateJ state class by deleting it."""
    classes = re.finditer(r"\bstate\s+class\s[^{};]*\{", code.text[: m.start()])
    is_inside = any((code.closer(one) or 0) > m.start() for one in classes)
    header = max(code.text.rfind(mark, 0, m.start()) for mark in ";{}") + 1
    is_static = re.compile(r"[\w\s]*\bstatic\b").match(code.text, header)
    return synchronized(code, m) if is_inside and not is_static else None


def sleep(code: JavaText, m: Match) -> Use:
    """Fix the statement `Thread.sleep(n);` by deleting it, unless `n` has a side effect."""
    close = code.closer(m)
    if (
        not close
        or code.may_have_side_effect(m.end(), close)
        or code.previous(code.after(close + 1) + 1) != ";"
    ):
        return Use(m.start(), m.end() - 1)
    is_whole_body = code.previous(m.start()) not in ";{}"
    return Use(m.start(), m.end() - 1, ((m.start(), code.after(close + 1) + 1, "{ }" * is_whole_body),))


def _receiver_has_run(code: JavaText, dot: int) -> bool | None:
    """Whether the receiver before the `.` at `dot` has a method `run`, or None if the text does not tell.

    It tells only for a local whose class is declared in it.
    """
    name = code.text[code.receiver_start(dot) : code.before(dot)]
    kind = code.local_type(name, dot) if re.fullmatch(NAME, name) else None
    header = re.search(rf"\bclass\s+{re.escape(kind)}\s*(extends\b[^{{;]*)?\{{", code.text) if kind else None
    if not header:
        return None
    if _RUN.search(code.text, header.end(), code.closer(header) or 0):
        return True
    return None if header[1] else False


def thread_method(code: JavaText, m: Match) -> Use | None:
    """Mark a call of one of `Thread`'s methods, if its receiver is likely to be meant as a thread."""
    has_run = _receiver_has_run(code, m.start())
    if has_run is None:
        has_run = bool(_RUN.search(code.text) or re.search(r"\b(?:Thread|Runnable|spawn)\b", code.text))
    return Use(*m.span(1)) if has_run else None


def start(code: JavaText, m: Match) -> Use | None:
    """Fix `t.start()` by writing `spawn(t.run())`, if `t` is a local whose class is seen to have `run`.

    Only a local is sure to be the same in the new thread. Any other call is left to `thread_method`.
    """
    if not _receiver_has_run(code, m.start()):
        return thread_method(code, m)
    first = code.receiver_start(m.start())
    return Use(*m.span(1), ((first, first, "spawn("), (m.start(1), m.end(), "run())")))

"""Recognises the ways in which people try to write `this⇓Paid`, such as `this = new Paid()`.

The *link* is what stands between `this` and the name, in place of the arrow. No link that is sought here can
be part of a text that parses.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...source.dialect import Dialect
from ..grammar import FICKLE
from ..habits.habit import Replacement, Rewrite
from ..tokens import ARROWS, BLOCK_COMMENT_END, BLOCK_COMMENT_START, LETTER, Token, scan_code
from .fault import Mistake
from .patch import Equivalent, Repair

_ARROW = "|".join(ARROWS)
_ASSIGN = r":?=(?![=>])"
_OTHER_ARROW = r"-{1,2}>|={1,2}>|→|⇒|⟶|⟹|↦|⇩|⬇|\\(?:[Dd]ownarrow|down)|![ \t]+!|(?:becomes|as)\b"
_LINK = re.compile(
    rf"\s*+(?:(?P<assign>{_ASSIGN})|\.(?:class|getClass\(\))[ \t]*+{_ASSIGN}|{_OTHER_ARROW}"
    rf"|(?:{_ARROW})(?:[ \t]*+{_ASSIGN}|(?=[ \t]*+new(?!{LETTER})))|(?P<bang>!))"
    rf"(?P<new>\s*+new(?!{LETTER}))?[ \t]*+(?={LETTER})".encode()
)
_THIS = re.compile(rb"this")
_CLASS_SUFFIX = re.compile(rb"\.class\b")
_LONGEST_ARGUMENTS = 2_000


class Attempt(NamedTuple):
    """One attempt to change the class of `this`, with the repairs that let it parse."""

    mistake: Mistake
    repairs: list[Repair]


def attempts_to_reclassify(data: bytes, start: int, end: int, dialect: Dialect) -> Iterator[Attempt]:
    """Find the attempts in a range of a `.fickle` or `.statej` text, in order. They do not overlap."""
    repaired_to = start
    # This runs at most keystrokes, and looking at the bare text first spares scanning its tokens.
    may_have_one = any(_LINK.match(data, this.end(), end) for this in _THIS.finditer(data, start, end))
    for this in scan_code(data, start, end) if may_have_one else ():
        link = _LINK.match(data, this.end, end) if this.text == "this" and this.start >= repaired_to else None
        if link and (attempt := _attempt(this, link, dialect)):
            repaired_to = attempt.repairs[-1].end
            yield attempt


def _attempt(this: Token, link: re.Match[bytes], dialect: Dialect) -> Attempt | None:
    """Read what follows a link, and give the attempt. Give None if something else was probably meant."""
    data = link.string
    name = next(scan_code(data, link.end()), Token("", len(data), len(data)))
    suffix = _CLASS_SUFFIX.match(data, name.end)
    end = suffix.end() if suffix else _end_of_arguments(data, name.end)
    following = next(scan_code(data, end), name).text
    is_name = (
        name.text.isidentifier() and name.text not in FICKLE.keywords and following not in (".", "[", "(")
    )
    may_be_variable = (link["assign"] or link["bang"]) and not link["new"] and not name.text[:1].isupper()
    if is_name and not may_be_variable:
        return _naming_target(this, link, name, end, dialect)
    if not (link["assign"] and name.text):
        return None
    kind, example = ("state", "this!!NAME") if dialect is Dialect.STATEJ else ("class", "this⇓Name")
    message = f"`this` cannot be assigned: to change its {kind}, write `{example}` with the name of a state"
    mistake = Mistake(this.start, link.end("assign"), message, ("To compare two objects, write `==`.",))
    return Attempt(mistake, [Repair(*link.span("assign"), "==")])


def _naming_target(this: Token, link: re.Match[bytes], name: Token, end: int, dialect: Dialect) -> Attempt:
    """Make the attempt that names the class or state `name`. Any arguments or `.class` reach up to `end`."""
    is_statej = dialect is Dialect.STATEJ
    arrow = next((one for one in ARROWS if one.encode() in link[0]), "!!" if is_statej else "⇓")
    tail = link.string[name.end : end].strip()
    has_arguments = tail.startswith(b"(") and bool(tail[1:-1].strip())
    right = f"this{arrow}{name.text}" + "(…)" * (has_arguments and is_statej)
    title, notes = f"Write `{right}`", []
    changes: list[Replacement] = [(this.end, name.start, arrow)]
    repairs: list[Repair] = [Equivalent(this.end, name.start, arrow)]
    if link["new"]:
        title += ", which keeps the object and runs no constructor"
        notes.append("The object stays the same one, so nothing is created and no constructor runs.")
    if tail and not has_arguments:
        changes.append((name.end, end, ""))
        repairs.append(Equivalent(name.end, end))
    elif has_arguments and not is_statej:
        title += "; the arguments become a comment"
        notes.append(f"`{arrow}` takes no arguments. Assign the fields of `{name.text}` after it.")
        changes += [(name.end, name.end, f" {BLOCK_COMMENT_START} "), (end, end, f" {BLOCK_COMMENT_END}")]
        repairs.append(Repair(name.end, end))
        if BLOCK_COMMENT_END.encode() in tail:
            changes = []  # Comments do not nest.
    relative = tuple((at - this.start, to - this.start, new) for at, to, new in changes)
    loses_something = bool(link["new"]) or (has_arguments and not is_statej)
    fix = Rewrite(title, relative, declares=(), keeps_meaning=not loses_something)
    message = f"to change the {'state' if is_statej else 'class'} of `this`, write `{right}`"
    if arrow == "⇓":
        notes.append("`⇓` can also be typed as `!!`.")
    marked_to = name.end if has_arguments and is_statej else end
    return Attempt(Mistake(this.start, marked_to, message, tuple(notes), remedy=fix), repairs)


def _end_of_arguments(data: bytes, start: int) -> int:
    """Give the offset after the parentheses that open at `start`, or `start` if none open there and close."""
    if not data[start : start + _LONGEST_ARGUMENTS].lstrip().startswith(b"("):
        return start
    depth = 0
    for token in scan_code(data, start, min(len(data), start + _LONGEST_ARGUMENTS)):
        depth += (token.text == "(") - (token.text == ")")
        if depth == 0:
            return token.end
    return start

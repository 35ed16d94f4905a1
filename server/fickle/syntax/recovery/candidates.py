"""The repairs worth trying at an unexpected token, the likeliest first."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...source.wording import closest
from ..grammar import Grammar
from ..tokens import Token
from .patch import HOLE, Repair

_INSERTIONS = (
    "_", ")", ";", "]", "_;", "_)", ");", "_);", ",", "(", "{", "}", "⟩", "{ }", "))", "));", "_]", "_ { }",
    ") { }", "_) { }", "() { }", "; }", "_ }", "_) }", "class",
)  # fmt: skip
_REPLACEMENTS = ("_", "", ";", ")", "}", "(", "{", "-", "_;", "_);", "_ }", "_) }")
"""In both, `_` stands for the hole."""
_BOUNDARIES = (";", "{", "}")
_LINE_END = re.compile(rb"[\r\n]|\Z")
_CURLY_STRING = re.compile("“[^\r\n]*?”".encode())


def candidates(
    grammar: Grammar, data: bytes, before: list[Token], token: Token, after: list[Token]
) -> Iterator[Repair]:
    """`before` and `after` are the tokens near it. At the end of the text, `token` is empty."""
    gap = before[-1].end if before else token.start
    if curly := _CURLY_STRING.match(data, token.start):
        yield Repair(*curly.span(), HOLE)
    words = {*grammar.keywords, "root", "state"}
    for word in [token, *reversed(before[-2:])]:
        meant = closest(word.text, words) if word.text.islower() and word.text not in words else None
        if meant and len(word.text) > 3:
            yield Repair(word.start, word.end, meant)
    if not token.text and not data[gap:].strip() and _closers(before):
        # After the last white space, so that a cursor there is still inside the brackets.
        yield Repair(len(data), len(data), _closers(before))
    if _line_end(data, gap) < token.start:
        yield Repair(gap, gap, ";")
    yield from (Repair(gap, gap, text.replace("_", HOLE)) for text in _INSERTIONS)
    if not token.text:
        closers = _closers(before)
        yield from (
            Repair(gap, gap, f"{text} {closers}".strip()) for text in ("", HOLE, ";", f"{HOLE};", "{ }")
        )
    end = min(token.end, _line_end(data, token.start))
    if token.text:
        yield from (Repair(token.start, end, text.replace("_", HOLE)) for text in _REPLACEMENTS)
    if before:
        yield Repair(before[-1].start, gap)
    yield from _brace_repairs(before, token)
    yield from _skips(data, before, token, after)


def _closers(tokens: list[Token]) -> str:
    """What closes the brackets that are still open."""
    pairs, wanted = {"(": ")", "[": "]", "{": "}"}, list[str]()
    for token in tokens:
        if token.text in pairs:
            wanted.append(pairs[token.text])
        elif wanted[-1:] == [token.text]:
            wanted.pop()
    return " ".join(reversed(wanted))


def _statement_start(before: list[Token], token: Token) -> int:
    return next(
        (one.end for one in reversed(before) if one.text in _BOUNDARIES),
        before[0].start if before else token.start,
    )


def _brace_repairs(before: list[Token], token: Token) -> Iterator[Repair]:
    """A lost or extra brace shows only at the next declaration."""
    start = _statement_start(before, token)
    for braces in ("}", "} }", "} } }", "} } } }"):
        yield Repair(start, start, braces)
    for brace in [one for one in reversed(before) if one.text == "}"][:2]:
        yield Repair(brace.start, brace.end)


def _skips(data: bytes, before: list[Token], token: Token, after: list[Token]) -> Iterator[Repair]:
    """Give up the rest of the statement, or all of it."""
    ends = [min(_line_end(data, token.start), (after or [token])[-1].end)]
    depth = 0
    for one in [token, *after]:
        if depth == 0 and one.text in _BOUNDARIES:
            ends.insert(-1, one.start)
        depth += (one.text == "{") - (one.text == "}")
        if depth < 0 or (depth == 0 and one.text in (";", "}")):
            ends.insert(-1, one.start if depth < 0 else one.end)
            break
    for end in dict.fromkeys(ends):
        for start in (token.start, _statement_start(before, token)):
            if start < end:
                yield Repair(start, end)


def _line_end(data: bytes, offset: int) -> int:
    match = _LINE_END.search(data, offset)
    return match.start() if match else len(data)

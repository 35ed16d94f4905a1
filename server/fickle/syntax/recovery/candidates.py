"""The repairs worth trying at any unexpected token, the likeliest first."""

from __future__ import annotations

from collections.abc import Iterator

from ...source.wording import closest
from ..tokens import BOUNDARIES, Token, is_open_string
from .braces import by_layout, by_position, empties_block
from .closing import CATCH, closing
from .fault import Fault, Fix, missing
from .nesting import Nesting
from .patch import HOLE, Repair

_INSERTIONS = (
    "_", ")", ";", "]", "_;", "_)", ");", "_);", ",", "(", "{", "}", "⟩", "{ }", "))", "));", "_]", "_ { }",
    ") { }", "_) { }", "() { }", "; }", "_ }", "_) }", "class", ", { }", "(_ _)", "(_ _) { }", "(_) { }",
    "[_]", "()", "_()",
)  # fmt: skip
_REPLACEMENTS = ("_", "", ";", ")", "}", "(", "{", "-", "_;", "_);", "_ }", "_) }", "{ }")
_BEFORE_BLOCK = ("", "_", "_ _", "()", "_ ()", "(_)", "class _")
"""In all three, `_` stands for the hole."""
_MOST_LINES_BACK = 3


def candidates(fault: Fault, unclosed: int) -> Iterator[Fix]:
    """`unclosed` is how many more braces open than close in the chunk."""
    yield from map(Fix, _respellings(fault))
    if is_open_string(fault.token.text):
        closers = closing(fault.nesting, fault.nesting.block_depth)
        yield Fix(Repair(fault.token.start, fault.token.end, f'"" {closers} ;'))
    yield from _unopened_condition(fault)
    aligned = by_layout(fault, unclosed)
    yield from (fix for fix in aligned if not empties_block(fault, fix.repair))
    yield from map(Fix, _insertions(fault))
    yield from aligned
    yield from map(Fix, _unfinished_lines(fault, unclosed))
    if unclosed:
        yield from by_position(fault)
    yield from map(Fix, _replacements(fault))
    yield from map(Fix, _skips(fault))


def _respellings(fault: Fault) -> Iterator[Repair]:
    words = {*fault.grammar.keywords, "root", "state"}
    for word in fault.suspects:
        text = word.text
        is_near = (text.islower() and len(text) > 3) or text.lower() in words
        if is_near and text not in words and (meant := closest(text, words)):
            yield Repair(word.start, word.end, meant)


def _unopened_condition(fault: Fault) -> Iterator[Fix]:
    """`if c` may go on with `then`, so the parser stops only at the `)`."""
    if fault.token.text == ")":
        statement = fault.nesting.statement(-1, ")")
        if word := next((one for one in reversed(statement) if one.text == "if"), None):
            yield Fix(Repair(word.end, word.end, "("), missing("`(`", word, "("))


def _insertions(fault: Fault) -> Iterator[Repair]:
    token, gap, nesting = fault.token, fault.gap, fault.nesting
    if not token.text:
        # After the last white space, so that a cursor there is still inside the brackets.
        end = gap if fault.data[gap:].strip() else len(fault.data)
        closers = closing(nesting, 0)
        for text in ("", "_", ";", "_;", "{ }", "_ _", "(_) { }") if closers else ():
            yield Repair(end, end, f"{text.replace('_', HOLE)} {closers}".strip())
        yield Repair(end, end, f"{CATCH} {closers}".strip())
    elif any(nesting.lead(at)[-1:] == ["for"] for at in range(nesting.block_depth + 1, len(nesting.levels))):
        # These come first here, since they keep the loop's variable in scope up to the next token.
        yield from _finishes(nesting, token.start)
    if fault.previous == ")" and nesting.member_depth == len(nesting.levels) - 1:
        is_abstract = any(one.text == "abstract" for one in nesting.statement(-1, token.text))
        yield Repair(gap, gap, ";" if is_abstract else "{ }")
    if fault.line_end(gap) < token.start:
        yield Repair(gap, gap, ";")
    if fault.previous in ("try", "}"):
        yield Repair(gap, gap, CATCH if fault.previous == "}" else f"{{ }} {CATCH}")
    yield from (Repair(gap, gap, text.replace("_", HOLE)) for text in _INSERTIONS)
    yield from _finishes(nesting, gap)


def _finishes(nesting: Nesting, at: int) -> Iterator[Repair]:
    closers = closing(nesting, nesting.block_depth)
    for text in ("", HOLE, f"{HOLE} {HOLE}"):
        yield Repair(at, at, f"{text} {closers} ;".strip())


def _unfinished_lines(fault: Fault, unclosed: int) -> Iterator[Repair]:
    """A line that is being typed runs on into the sound ones below it."""
    tokens = [*fault.nesting.tokens, fault.token]
    near = range(len(tokens) - 1, max(0, len(tokens) - 50), -1)
    starts = [index for index in near if not fault.on_one_line(tokens[index - 1], tokens[index])]
    for index in [one for one in starts if tokens[one - 1].text not in BOUNDARIES][:_MOST_LINES_BACK]:
        nesting, at = Nesting(tokens[:index]), tokens[index].start
        yield from _finishes(nesting, at)
        if unclosed < 0:
            closers = closing(nesting, nesting.block_depth).removesuffix(" { }")
            for text in _BEFORE_BLOCK:
                yield Repair(at, at, f"{text} {closers} {{".replace("_", HOLE).strip())
        elif unclosed and nesting.block_depth:
            closers = closing(nesting, nesting.block_depth - 1)
            yield from (Repair(at, at, f"{text} {closers}".strip()) for text in ("", HOLE, f"[{HOLE}]"))


def _replacements(fault: Fault) -> Iterator[Repair]:
    token = fault.token
    end = min(token.end, fault.line_end(token.start))
    if token.text:
        yield from (Repair(token.start, end, text.replace("_", HOLE)) for text in _REPLACEMENTS)
    if fault.before:
        yield Repair(fault.before[-1].start, fault.gap)


def _statement_start(before: list[Token], token: Token) -> int:
    return next(
        (one.end for one in reversed(before) if one.text in BOUNDARIES),
        before[0].start if before else token.start,
    )


def _skips(fault: Fault) -> Iterator[Repair]:
    """Give up the rest of the statement, or all of it."""
    token, after = fault.token, fault.after
    ends = [min(fault.line_end(token.start), (after or [token])[-1].end)]
    depth = 0
    for one in [token, *after]:
        if depth == 0 and one.text in BOUNDARIES:
            ends.insert(-1, one.start)
        depth += (one.text == "{") - (one.text == "}")
        if depth < 0 or (depth == 0 and one.text in (";", "}")):
            ends.insert(-1, one.start if depth < 0 else one.end)
            break
    for end in dict.fromkeys(ends):
        for start in (token.start, _statement_start(fault.before, token)):
            if start < end:
                yield Repair(start, end)

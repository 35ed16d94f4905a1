"""The repairs worth trying at any unexpected token, the likeliest first."""

from __future__ import annotations

from collections.abc import Iterator

from ...source.wording import closest
from ..tokens import BOUNDARIES
from .braces import by_layout, by_position, empties_block
from .fault import Candidate, Fault, missing
from .nesting import CATCH, Nesting
from .patch import HOLE, Repair

_INSERTIONS = (
    "_", ")", ";", "]", "_;", "_)", ");", "_);", ",", "(", "{", "}", "⟩", "{ }", "))", "));", "_]", "_ { }",
    ") { }", "_) { }", "() { }", "; }", "_ }", "_) }", "class", ", { }", "(_ _)", "(_ _) { }", "(_) { }",
    "[_]", "()", "_()",
)  # fmt: skip
_REPLACEMENTS = ("_", "", ";", ")", "}", "(", "{", "-", "_;", "_);", "_ }", "_) }", "{ }")
_BEFORE_BLOCK = ("", "_", "_ _", "()", "_ ()", "(_)", "class _")
"""In these three lists of texts to try, `_` stands for the hole."""
_MOST_LINES_BACK = 3


def candidates(fault: Fault, unclosed: int) -> Iterator[Candidate]:
    """Give the general candidates for a fault, the likeliest first. `unclosed` is how many more braces open
    than close in the chunk.
    """
    yield from map(Candidate, _respellings(fault))
    if fault.token.is_unclosed_string:
        closers = fault.nesting.closers(fault.nesting.block_depth)
        yield Candidate(Repair(fault.token.start, fault.token.end, f'"" {closers} ;'))
    yield from _unopened_condition(fault)
    aligned = by_layout(fault, unclosed)
    yield from (one for one in aligned if not empties_block(fault, one.repair))
    yield from map(Candidate, _insertions(fault))
    yield from aligned
    yield from map(Candidate, _unfinished_lines(fault, unclosed))
    if unclosed:
        yield from by_position(fault)
    yield from map(Candidate, _replacements(fault))
    yield from map(Candidate, _skips(fault))


def _respellings(fault: Fault) -> Iterator[Repair]:
    """Give repairs that replace a word near the fault by the keyword that it resembles."""
    words = {*fault.grammar.keywords, "root", "state"}
    for word in fault.possible_keywords:
        text = word.text
        is_near = (text.islower() and len(text) > 3) or text.lower() in words
        if is_near and text not in words and (meant := closest(text, words)):
            yield Repair(word.start, word.end, meant)


def _unopened_condition(fault: Fault) -> Iterator[Candidate]:
    """Give the repair for `if c)`, which inserts the `(`. The parser stops only at the `)`, since `if c`
    could go on with `then`.
    """
    if fault.token.text == ")":
        statement = fault.nesting.statement(-1, ")")
        if word := next((one for one in reversed(statement) if one.text == "if"), None):
            yield Candidate(Repair(word.end, word.end, "("), missing("`(`", word, "("))


def _insertions(fault: Fault) -> Iterator[Repair]:
    """Give repairs that only add text at the fault: marks, holes, empty bodies and closing brackets."""
    token, at, nesting = fault.token, fault.previous_end, fault.nesting
    if not token.text:
        # After the last white space, so that a cursor there is still inside the brackets.
        end = at if fault.data[at:].strip() else len(fault.data)
        closers = nesting.closers(0)
        for text in ("", "_", ";", "_;", "{ }", "_ _", "(_) { }") if closers else ():
            yield Repair(end, end, f"{text.replace('_', HOLE)} {closers}".strip())
        yield Repair(end, end, f"{CATCH} {closers}".strip())
    elif any(nesting.lead(d)[-1:] == ["for"] for d in range(nesting.block_depth + 1, len(nesting.levels))):
        # These come first here, since they keep the loop's variable in scope up to the next token.
        yield from _finishes(nesting, token.start)
    if fault.previous == ")" and nesting.member_depth == len(nesting.levels) - 1:
        is_abstract = any(one.text == "abstract" for one in nesting.statement(-1, token.text))
        yield Repair(at, at, ";" if is_abstract else "{ }")
    if fault.line_end(at) < token.start:
        yield Repair(at, at, ";")
    if fault.previous in ("try", "}"):
        yield Repair(at, at, CATCH if fault.previous == "}" else f"{{ }} {CATCH}")
    yield from (Repair(at, at, text.replace("_", HOLE)) for text in _INSERTIONS)
    yield from _finishes(nesting, at)


def _finishes(nesting: Nesting, at: int) -> Iterator[Repair]:
    """Give repairs that end the open statement at `at`, with up to two holes, its closing brackets
    and a `;`.
    """
    closers = nesting.closers(nesting.block_depth)
    for text in ("", HOLE, f"{HOLE} {HOLE}"):
        yield Repair(at, at, f"{text} {closers} ;".strip())


def _unfinished_lines(fault: Fault, unclosed: int) -> Iterator[Repair]:
    """Give repairs that finish one of the last few lines before the fault.

    A half-typed line runs on into the sound ones below it, so the parser may stop only there. If the chunk's
    braces do not balance (`unclosed` is not 0), the repairs also open or close a block.
    """
    tokens = [*fault.nesting.tokens, fault.token]
    near = range(len(tokens) - 1, max(0, len(tokens) - 50), -1)
    starts = [index for index in near if not fault.on_one_line(tokens[index - 1], tokens[index])]
    for index in [one for one in starts if tokens[one - 1].text not in BOUNDARIES][:_MOST_LINES_BACK]:
        nesting, at = Nesting(tokens[:index]), tokens[index].start
        yield from _finishes(nesting, at)
        if unclosed < 0:
            closers = nesting.closers(nesting.block_depth).removesuffix(" { }")
            for text in _BEFORE_BLOCK:
                yield Repair(at, at, f"{text} {closers} {{".replace("_", HOLE).strip())
        elif unclosed and nesting.block_depth:
            closers = nesting.closers(nesting.block_depth - 1)
            yield from (Repair(at, at, f"{text} {closers}".strip()) for text in ("", HOLE, f"[{HOLE}]"))


def _replacements(fault: Fault) -> Iterator[Repair]:
    """Give repairs that replace or remove the unexpected token, and last one that removes the token before
    it.
    """
    token = fault.token
    end = min(token.end, fault.line_end(token.start))
    if token.text:
        yield from (Repair(token.start, end, text.replace("_", HOLE)) for text in _REPLACEMENTS)
    if fault.before:
        yield Repair(fault.before[-1].start, fault.previous_end)


def _skips(fault: Fault) -> Iterator[Repair]:
    """Give repairs that blank out the rest of the statement or line, or all of the statement."""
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
    boundary_ends = (one.end for one in reversed(fault.before) if one.text in BOUNDARIES)
    statement_start = next(boundary_ends, (fault.before or [token])[0].start)
    for end in dict.fromkeys(ends):
        for start in (token.start, statement_start):
            if start < end:
                yield Repair(start, end)

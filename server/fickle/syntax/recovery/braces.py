"""Finds lost and extra braces. The parser notices them only much later, so the indentation is asked where
they are.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from ..grammar import SHARING
from ..tokens import BOUNDARIES, Token
from .fault import Candidate, Fault, Mistake, missing
from .nesting import CATCH
from .patch import Repair

_MOST_GUESSES = 4


class _Block(NamedTuple):
    """A block that is still open."""

    opener: int
    """The index of its `{` among the tokens."""
    indent: int
    """The indentation of the line on which its statement begins."""


def by_layout(fault: Fault, unclosed: int) -> list[Candidate]:
    """Give candidates that add or remove a `}` at the last few places before the fault where the indentation
    disagrees with the braces.

    `unclosed` is how many more braces open than close in the chunk. If it is 0, there are no candidates.
    """
    return [*_misaligned(fault, unclosed > 0)][-_MOST_GUESSES:] if unclosed else []


def empties_block(fault: Fault, repair: Repair) -> bool:
    """Whether a repair would close a block straight after its `{`, with statements following.

    Such a repair is doubtful, because the block may simply not be indented.
    """
    index = bisect_left(fault.before, repair.start, key=lambda token: token.start)
    return index > 0 and fault.before[index - 1].text == "{" and not fault.data.startswith(b"}", repair.start)


def by_position(fault: Fault) -> Iterator[Candidate]:
    """Give candidates that ignore the indentation: close open blocks just before the statement with the
    fault, or remove one of the last two `}`s.
    """
    nesting = fault.nesting
    depth = nesting.block_depth
    first = (nesting.statement(depth, fault.token.text) or [fault.token])[0]
    if depth and first.text:
        for count in range(1, min(depth, 4) + 1):
            yield _lost(fault, first, " ".join("}" * count), nesting.opener(depth))
    for brace in [one for one in reversed(fault.before[-400:]) if one.text == "}"][:2]:
        yield _extra(brace)


def _misaligned(fault: Fault, is_lost: bool) -> Iterator[Candidate]:
    """Give a candidate for each line up to the fault whose indentation disagrees with the open blocks.

    If a `}` is lost, that is a line which is indented too little to be in its block. Otherwise it is a line
    that begins with a `}` and is indented deeper than the block which that would close.
    """
    data, tokens = fault.data, [*fault.before, fault.token]
    blocks: list[_Block] = []
    indent = statement_indent = end = parens = 0
    for index, token in enumerate(tokens):
        line_start = data.rfind(b"\n", end, token.start) + 1
        previous = tokens[index - 1].text if index else ";"
        if line_start and token.text:
            indent = len(data[line_start : token.start].expandtabs(4))
            is_closer = token.text == "}"
            if not is_lost and is_closer and blocks and indent > blocks[-1].indent:
                yield _extra(token)
                end = token.end
                continue
            left = []
            while is_lost and blocks and indent + is_closer <= blocks[-1].indent:
                left.append(blocks.pop().opener)
            if left:
                yield _closed(fault, tokens, index, left)
        if previous in BOUNDARIES and not parens:
            statement_indent = indent
        if token.text == "{":
            blocks.append(_Block(index, statement_indent))
        elif token.text == "}" and blocks:
            blocks.pop()
        parens += (token.text == "(") - (token.text == ")")
        end = token.end


def _closed(fault: Fault, tokens: list[Token], index: int, openers: list[int]) -> Candidate:
    """Make the candidate that closes blocks before `tokens[index]`, adding a `catch` after that of a `try`.

    `openers` are the indexes of the blocks' `{`s, innermost first.
    """
    token = tokens[index]
    may_try = fault.grammar is not SHARING and token.text != "catch"
    text = " ".join(f"}} {CATCH}" if may_try and tokens[at - 1].text == "try" else "}" for at in openers)
    return _lost(fault, token, text, tokens[openers[0]])


def _lost(fault: Fault, token: Token, text: str, opener: Token) -> Candidate:
    """Make the candidate that inserts the closing braces `text` before `token`. The first of them closes
    `opener`.
    """
    last = fault.before[bisect_left(fault.before, token.start, key=lambda one: one.start) - 1]
    mistake = missing("`}`", last, text, opener)
    if token.text == "}":
        # A `}` stands right there, so the message must say why another is needed.
        mistake = missing("`}` to close the inner block", last, text, opener)._replace(detail=None)
    return Candidate(Repair(token.start, token.start, text), mistake)


def _extra(brace: Token) -> Candidate:
    """Make the candidate that removes a `}`."""
    note = "What follows it is out of place. Remove it, or add the `{` that it was meant to close."
    mistake = Mistake(brace.start, brace.end, "expected the block to go on, found one `}` too many", (note,))
    return Candidate(Repair(brace.start, brace.end), mistake)

"""Lost and extra braces. The parser notices them only much later, so the layout is asked where they are."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from ..grammar import SHARING
from ..tokens import BOUNDARIES, Token
from .closing import CATCH
from .fault import Fault, Fix, Mistake, missing
from .patch import Repair

_TEXT = re.compile(rb'//[^\r\n]*|/\*.*?(?:\*/|\Z)|"(?:\\[^\r\n]|[^"\r\n])*+"', re.DOTALL)
_MOST_GUESSES = 4


class _Block(NamedTuple):
    opener: int
    indent: int
    """That of the line on which its statement begins."""


def surplus(data: bytes) -> int:
    """How many more braces open than close."""
    code = _TEXT.sub(b"", data)
    return code.count(b"{") - code.count(b"}")


def by_layout(fault: Fault, unclosed: int) -> list[Fix]:
    """`unclosed` is the surplus of the whole chunk."""
    return [*_misaligned(fault, unclosed > 0)][-_MOST_GUESSES:] if unclosed else []


def empties_block(fault: Fault, repair: Repair) -> bool:
    """Then the layout says little: the block may just not be indented."""
    index = bisect_left(fault.before, repair.start, key=lambda token: token.start)
    return index > 0 and fault.before[index - 1].text == "{" and not fault.data.startswith(b"}", repair.start)


def by_position(fault: Fault) -> Iterator[Fix]:
    """Just before the declaration or statement that is out of place."""
    nesting = fault.nesting
    depth = nesting.block_depth
    first = (nesting.statement(depth, fault.token.text) or [fault.token])[0]
    if depth and first.text:
        opener = nesting.tokens[nesting.levels[depth].first - 1]
        for count in range(1, min(depth, 4) + 1):
            yield _lost(fault, first, " ".join("}" * count), opener)
    for brace in [one for one in reversed(fault.before[-400:]) if one.text == "}"][:2]:
        yield _extra(brace)


def _misaligned(fault: Fault, is_lost: bool) -> Iterator[Fix]:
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


def _closed(fault: Fault, tokens: list[Token], index: int, openers: list[int]) -> Fix:
    """`openers` are the indexes of the braces to close before the token at `index`."""
    token = tokens[index]
    may_try = fault.grammar is not SHARING and token.text != "catch"
    text = " ".join(f"}} {CATCH}" if may_try and tokens[at - 1].text == "try" else "}" for at in openers)
    return _lost(fault, token, text, tokens[openers[0]])


def _lost(fault: Fault, token: Token, text: str, opener: Token) -> Fix:
    """`text` is missing before `token`."""
    last = fault.before[bisect_left(fault.before, token.start, key=lambda one: one.start) - 1]
    mistake = missing("`}`", last, text, opener)
    if token.text == "}":
        # A `}` stands right there, so the message must say why another is needed.
        mistake = missing("`}` to close the inner block", last, text, opener)._replace(fact=None)
    return Fix(Repair(token.start, token.start, text), mistake)


def _extra(brace: Token) -> Fix:
    note = "What follows it is out of place. Remove it, or add the `{` that it was meant to close."
    mistake = Mistake(brace.start, brace.end, "expected the block to go on, found one `}` too many", (note,))
    return Fix(Repair(brace.start, brace.end), mistake)

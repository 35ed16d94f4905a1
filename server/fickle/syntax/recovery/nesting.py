"""Tracks which brackets and statements are open after some tokens, and abridges those tokens.

A *depth* is an index of `Nesting.levels`: 0 is the file, and -1 is the innermost open bracket.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..tokens import CLOSER, Token
from .patch import HOLE

CATCH = f"catch ({HOLE} {HOLE}) {{ }}"
"""The text that finishes a `try` which has no `catch`."""
_CONTINUATIONS = ("else", "catch", "throws", "then")


@dataclass(slots=True)
class Level:
    """The file, or a bracket that is still open. The numbers are indexes of `Nesting.tokens`."""

    bracket: str
    """The opening bracket. It is empty for the file."""
    first: int
    """The first token after the bracket."""
    statement: int
    """The first token of the latest statement at this level."""
    second: int | None = None
    """The first token of the second statement, from which on statements are dropped as new ones begin."""


class Nesting:
    """The open brackets after some tokens, and those tokens abridged to the first and last statement of each
    block.

    So `{ a; b; c; f(x` is kept as `{ a; f(x`, with the levels of the file, the `{` and the `(`. The parser
    treats what follows the abridged tokens as it would after all of them, so a trial costs the same in any
    length of text. The first statement stays because `{ a; b }` must not become the effect `{ b }`.
    """

    def __init__(self, tokens: Iterable[Token]) -> None:
        self.tokens: list[Token] = []
        self.levels = [Level("", 0, 0)]
        self.extend(tokens)

    def extend(self, tokens: Iterable[Token]) -> None:
        """Take in the next tokens. A closing bracket that does not match the innermost open one closes
        nothing.
        """
        kept, level = self.tokens, self.levels[-1]
        previous = kept[-1].text if kept else ""
        for token in tokens:
            text = token.text
            if previous in (";", "}") and level.bracket in "{" and _begins_statement(previous, text):
                level.statement = level.second = level.second or len(kept)
                del kept[level.second :]
            kept.append(token)
            if text in CLOSER:
                level = Level(text, len(kept), len(kept))
                self.levels.append(level)
            elif text == CLOSER.get(level.bracket):
                self.levels.pop()
                level = self.levels[-1]
            previous = text

    def text(self, data: bytes) -> bytes:
        """Give the abridged text, with one space wherever the tokens were apart in `data`."""
        parts, end = list[bytes](), 0
        for token in self.tokens:
            parts += (b" " * (token.start > end), data[token.start : token.end])
            end = token.end
        return b"".join(parts)

    def statement(self, depth: int, following: str) -> list[Token]:
        """Give the tokens so far of the statement or member that is open at a depth.

        There are none if that is the innermost level and the next token, whose text is `following`, begins a
        new statement.
        """
        level = self.levels[depth]
        is_innermost = level is self.levels[-1] and self.tokens
        if is_innermost and _begins_statement(self.tokens[-1].text, following):
            return []
        return self.tokens[level.statement :]

    def lead(self, depth: int) -> list[str]:
        """Give the words that stand before the bracket at a depth in its statement, such as `class A` for the
        brace of a class.
        """
        start, bracket = self.levels[depth - 1].statement, self.levels[depth].first - 1
        return [one.text for one in self.tokens[start:bracket]]

    def opener(self, depth: int) -> Token:
        """Give the token of the bracket that is open at a depth."""
        return self.tokens[self.levels[depth].first - 1]

    def closers(self, down_to: int) -> str:
        """Give the text that closes all the brackets deeper than `down_to`, innermost first."""
        return " ".join(self._closer(depth) for depth in range(len(self.levels) - 1, down_to, -1))

    def _closer(self, depth: int) -> str:
        """Give the text that closes the bracket at a depth, with what must come with it: the `catch` of a
        `try`, the missing `;`s of a `for`, or an empty body.
        """
        level = self.levels[depth]
        word = self.tokens[level.first - 2].text if level.first > 1 else ""
        if level.bracket == "{":
            return f"}} {CATCH}" if word == "try" else "}"
        if level.bracket == "(" and word == "for":
            return "; " * (2 - _outer_semicolons(self.tokens[level.first :])) + ") { }"
        has_body = word in ("if", "while", "catch") or depth - 1 == self.member_depth
        return ") { }" if level.bracket == "(" and has_body else CLOSER[level.bracket]

    @property
    def block_depth(self) -> int:
        """The depth of the innermost open brace, or 0 if there is none."""
        return max(depth for depth, level in enumerate(self.levels) if level.bracket in "{")

    @property
    def member_depth(self) -> int | None:
        """The depth at which members are declared: that of the open state block or else class. It is None
        outside a class.
        """
        if len(self.levels) < 2 or self.levels[1].bracket != "{" or "class" not in self.lead(1):
            return None
        in_state = len(self.levels) > 2 and self.levels[2].bracket == "{" and self.lead(2)[:1] == ["state"]
        return 2 if in_state else 1


def _outer_semicolons(tokens: list[Token]) -> int:
    """Count the `;`s that are in no bracket among these tokens."""
    count = depth = 0
    for token in tokens:
        depth += (token.text in CLOSER) - (token.text in CLOSER.values())
        count += depth == 0 and token.text == ";"
    return count


def _begins_statement(previous: str, text: str) -> bool:
    """Whether the token `text` surely begins a new statement after the token `previous`.

    After a `}` only a word does, because the `}` may end an effect and a body may follow.
    """
    if previous == ";":
        return text not in ("else", "}")
    return previous == "}" and text.isidentifier() and text not in _CONTINUATIONS

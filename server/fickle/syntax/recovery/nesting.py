"""The brackets and statements that are open after some tokens, and those tokens abridged."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..tokens import Token

CLOSER = {"(": ")", "[": "]", "{": "}"}
_CONTINUATIONS = ("else", "catch", "throws", "then")


@dataclass(slots=True)
class Level:
    """The file or an open bracket. The numbers are indexes of `Nesting.tokens`."""

    bracket: str
    first: int
    statement: int
    second: int | None = None


class Nesting:
    """Of each block, only the first and the last statement are kept.

    The parser treats what follows as it would after all of them, so a trial costs the same in any
    length of text. The first stays because `{ a; b }` must not become the effect `{ b }`.
    """

    def __init__(self, tokens: Iterable[Token]) -> None:
        self.tokens: list[Token] = []
        self.levels = [Level("", 0, 0)]
        self.extend(tokens)

    def extend(self, tokens: Iterable[Token]) -> None:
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
        parts, end = list[bytes](), 0
        for token in self.tokens:
            parts += (b" " * (token.start > end), data[token.start : token.end])
            end = token.end
        return b"".join(parts)

    def statement(self, depth: int, following: str) -> list[Token]:
        """The statement or member at a depth so far. It is empty if `following` begins one."""
        level = self.levels[depth]
        is_innermost = level is self.levels[-1] and self.tokens
        if is_innermost and _begins_statement(self.tokens[-1].text, following):
            return []
        return self.tokens[level.statement :]

    def lead(self, depth: int) -> list[str]:
        """The words of the statement that stand before the bracket at a depth."""
        return [
            one.text for one in self.tokens[self.levels[depth - 1].statement : self.levels[depth].first - 1]
        ]

    @property
    def block_depth(self) -> int:
        """That of the innermost brace, or of the file."""
        return max(depth for depth, level in enumerate(self.levels) if level.bracket in "{")

    @property
    def member_depth(self) -> int | None:
        """That of the class or state block that is open."""
        if len(self.levels) < 2 or self.levels[1].bracket != "{" or "class" not in self.lead(1):
            return None
        in_state = len(self.levels) > 2 and self.levels[2].bracket == "{" and self.lead(2)[:1] == ["state"]
        return 2 if in_state else 1


def _begins_statement(previous: str, text: str) -> bool:
    """Where in doubt it does not: a `}` may end an effect."""
    if previous == ";":
        return text not in ("else", "}")
    return previous == "}" and text.isidentifier() and text not in _CONTINUATIONS

"""The text that finishes a half-typed statement."""

from __future__ import annotations

from .nesting import CLOSER, Nesting
from .patch import HOLE

CATCH = f"catch ({HOLE} {HOLE}) {{ }}"


def closing(nesting: Nesting, down_to: int) -> str:
    """What closes the brackets that are deeper than `down_to`, with the parts that must follow them."""
    return " ".join(_closer(nesting, depth) for depth in range(len(nesting.levels) - 1, down_to, -1))


def _closer(nesting: Nesting, depth: int) -> str:
    level = nesting.levels[depth]
    word = nesting.tokens[level.first - 2].text if level.first > 1 else ""
    if level.bracket == "{":
        return f"}} {CATCH}" if word == "try" else "}"
    if level.bracket == "(" and word == "for":
        return "; " * (2 - _semicolons(nesting, level.first)) + ") { }"
    has_body = word in ("if", "while", "catch") or depth - 1 == nesting.member_depth
    return ") { }" if level.bracket == "(" and has_body else CLOSER[level.bracket]


def _semicolons(nesting: Nesting, first: int) -> int:
    count = depth = 0
    for token in nesting.tokens[first:]:
        depth += (token.text in CLOSER) - (token.text in CLOSER.values())
        count += depth == 0 and token.text == ";"
    return count

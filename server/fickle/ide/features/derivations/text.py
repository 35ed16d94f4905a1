"""A derivation as an outline: each conclusion, and under it its premises and side conditions."""

from __future__ import annotations

import textwrap

from ....source.wording import indexed
from .steps import STAR_MEANING, Step, Tree, plain

_WIDTH = 100
_DEEPEST_INDENT = 30


def as_text(tree: Tree) -> str:
    """Write a derivation as an outline, followed by its definitions and by whose rules it uses.

    A step that would stand too far to the right is continued below, under a number.
    """
    continued: list[Step] = []
    parts = [_lines(root, "", "", continued) for root in tree.roots]
    for number, step in enumerate(continued, 1):
        parts.append([f"{indexed('D', number)}:", *_lines(step, "", "", continued)])
    where = ["where"]
    for name, value in tree.definitions.items():
        where += _wrapped(f"{plain((name,))} = {plain(value)}", "  ", "      ")
    if tree.has_ours():
        where.append(f"  * {STAR_MEANING}")
    departures = [line for one in tree.departures() for line in _wrapped(one, "  ", "      ")]
    parts += where, [tree.verdict(), *departures]
    return "\n".join("".join(f"{line}\n" for line in part) for part in parts)


def _lines(step: Step, first: str, rest: str, continued: list[Step]) -> list[str]:
    """Give the lines of a step's outline. The first line starts with `first`, and the others with `rest`.

    A step that is indented too far gets only its conclusion and a number, and is appended to `continued`.
    """
    notes = [*[plain((one,)) for one in step.conditions], *[f"✗ {one}" for one in step.failures]]
    count = len(step.premises) + len(notes)
    head = f"({step.rule}){'*' * step.is_ours}  {plain(step.conclusion)}"
    if step.premises and len(rest) > _DEEPEST_INDENT:
        continued.append(step)
        return _wrapped(f"{head}  by {indexed('D', len(continued))}", first, f"{rest}      ")
    lines = _wrapped(head, first, f"{rest}{'│' if count else ' '}     ")
    for index, one in enumerate([*step.premises, *notes], 1):
        branch, below = (f"{rest}└─ ", f"{rest}   ") if index == count else (f"{rest}├─ ", f"{rest}│  ")
        if isinstance(one, Step):
            lines += _lines(one, branch, below, continued)
        else:
            lines += _wrapped(str(one), branch, f"{below}  ")
    return lines


def _wrapped(text: str, first: str, rest: str) -> list[str]:
    """Break text into lines that fit the page. The first starts with `first`, and the others with `rest`."""
    if len(first) + len(text) <= _WIDTH:
        return [first + text]
    return textwrap.wrap(text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)

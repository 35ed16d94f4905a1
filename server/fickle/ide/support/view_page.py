"""The three views of one set of members, laid out so that they read well as plain text too."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple


class Row(NamedTuple):
    member: str
    owner: str
    is_shared: bool
    """One for many objects, as every method is."""
    note: str = ""
    overridden_by: str | None = None
    state: str | None = None
    """The StateJ state whose block declares it."""


class Subject(NamedTuple):
    name: str
    summary: str
    chain: list[str]
    """Itself first."""
    rows: list[Row]
    """Of the whole chain, in that order."""
    states: dict[str, list[Row]]
    """In StateJ, what an object has in each state."""


def render(subject: Subject) -> str:
    name, rows = subject.name, subject.rows
    parts = [f"# `{name}`", subject.summary]
    parts += ["## Inheritance view: what it adds", _table(row for row in rows if row.owner == name)]
    parts += ["## Delegation view: instance members, then the sharing chain", "In each object:"]
    parts.append(_table(row for row in rows if not (row.is_shared or row.overridden_by)))
    shared = {owner: list(own) for owner, own in groupby((r for r in rows if r.is_shared), lambda r: r.owner)}
    for owner in subject.chain:
        parts += [f"Shared through `{owner}`:", _table(shared.get(owner, ()))]
    parts.append("## Concatenation view: everything")
    for state, present in subject.states.items():
        parts += [f"In the state `{state}`:", _table(present)]
    if not subject.states:
        parts.append(
            _table(sorted((row for row in rows if not row.overridden_by), key=lambda r: r.is_shared))
        )
    return "\n\n".join(parts) + "\n"


def _table(rows: Iterable[Row]) -> str:
    cells = [
        (
            f"`{row.member}`",
            f"`{row.owner}`" + (f" in `{row.state}`" if row.state else ""),
            "shared" if row.is_shared else "own",
            f"overridden by `{row.overridden_by}`" if row.overridden_by else row.note,
        )
        for row in rows
    ]
    if not cells:
        return "Nothing."
    lines = [("member", "from", "held", "note"), *cells]
    widths = [max(len(line[column]) for line in lines) for column in range(4)]
    padded = [[cell.ljust(width) for cell, width in zip(line, widths, strict=True)] for line in lines]
    padded.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(line)} |" for line in padded)

"""The three views of one set of members, laid out so that they read well as plain text too."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from ...source.place import Span
from ..records import ClassView, MemberRow, MemberTable, Views


class Row(NamedTuple):
    member: str
    owner: str
    is_shared: bool
    """One for many objects, as every method is."""
    note: str = ""
    overridden_by: str | None = None
    state: str | None = None
    """The StateJ state whose block declares it."""
    span: Span | None = None


class Subject(NamedTuple):
    written: str
    name: str
    """With its loader, if it has one."""
    summary: str
    chain: list[str]
    """Itself first."""
    rows: list[Row]
    """Of the whole chain, in that order."""
    states: dict[str, list[Row]]
    """In StateJ, what an object has in each state."""


def three_views(subject: Subject) -> Views:
    rows = subject.rows
    shared = {owner: list(own) for owner, own in groupby((r for r in rows if r.is_shared), lambda r: r.owner)}
    delegation = [
        _table("In each object:", (row for row in rows if not (row.is_shared or row.overridden_by)))
    ]
    delegation += [_table(f"Shared through `{owner}`:", shared.get(owner, ())) for owner in subject.chain]
    by_state = [_table(f"In the state `{state}`:", present) for state, present in subject.states.items()]
    everything = sorted((row for row in rows if not row.overridden_by), key=lambda r: r.is_shared)
    added = [row for row in rows if row.owner == subject.name]
    views = [
        ClassView("Inheritance view: what it adds", [_table("", added)]),
        ClassView("Delegation view: instance members, then the sharing chain", delegation),
        ClassView("Concatenation view: everything", by_state or [_table("", everything)]),
    ]
    parts = [f"# `{subject.name}`", subject.summary]
    for view in views:
        parts.append(f"## {view.title}")
        for table in view.tables:
            parts += filter(None, (table.caption, _markdown(table.rows)))
    return Views(subject.written, "\n\n".join(parts) + "\n", subject.summary, views)


def _table(caption: str, rows: Iterable[Row]) -> MemberTable:
    return MemberTable(
        caption,
        [MemberRow(row.member, row.owner, row.state, row.is_shared, _note(row), row.span) for row in rows],
    )


def _note(row: Row) -> str:
    return f"overridden by `{row.overridden_by}`" if row.overridden_by else row.note


def _markdown(rows: list[MemberRow]) -> str:
    cells = [
        (
            f"`{row.member}`",
            f"`{row.owner}`" + (f" in `{row.state}`" if row.state else ""),
            "shared" if row.is_shared else "own",
            row.note,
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

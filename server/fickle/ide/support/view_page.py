"""Laying out Solmi's three views of a class or entity, as data and as Markdown that also reads well as text.

The inheritance view lists what it adds to its parent. The delegation view lists what each object holds, and
then what is shared through each class of the chain. The concatenation view lists everything that it has.
"""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from ..records import ClassView, MemberRow, MemberTable, ThreeViews


class Subject(NamedTuple):
    """The class or entity that a page is about, in a form that all dialects share."""

    name: str
    tagged_name: str
    """Its name with the tag of its loader, if it has one."""
    summary: str
    chain: list[str]
    """The tagged names of itself and then of its ancestors."""
    rows: list[MemberRow]
    """The members that each class of the chain declares, in the order of the chain."""
    states: dict[str, list[MemberRow]]
    """In StateJ, the members that an object has in each state."""


def three_views(subject: Subject) -> ThreeViews:
    """Sort a subject's members into the tables of the three views, and write the page."""
    added = [row for row in subject.rows if row.owner == subject.tagged_name]
    in_force = [row for row in subject.rows if not row.overridden_by]
    delegation = [_table("In each object:", [row for row in in_force if not row.is_shared])]
    by_owner = groupby((row for row in subject.rows if row.is_shared), lambda row: row.owner)
    shared = {owner: list(rows) for owner, rows in by_owner}
    delegation += [_table(f"Shared through `{owner}`:", shared.get(owner, [])) for owner in subject.chain]
    by_state = [_table(f"In the state `{state}`:", present) for state, present in subject.states.items()]
    everything = by_state or [_table("", sorted(in_force, key=lambda row: row.is_shared))]
    views = [
        ClassView("Inheritance view: what it adds", [_table("", added)]),
        ClassView("Delegation view: instance members, then the sharing chain", delegation),
        ClassView("Concatenation view: everything", everything),
    ]
    parts = [f"# `{subject.tagged_name}`", subject.summary]
    for view in views:
        parts.append(f"## {view.title}")
        for table in view.tables:
            parts += filter(None, (table.caption, _markdown_table(table.rows)))
    return ThreeViews(
        name=subject.name, markdown="\n\n".join(parts) + "\n", summary=subject.summary, views=views
    )


def _table(caption: str, rows: list[MemberRow]) -> MemberTable:
    """Make a table in which the note of an overridden member says only what overrides it."""
    notes = [f"overridden by `{row.overridden_by}`" if row.overridden_by else row.note for row in rows]
    return MemberTable(caption, [row._replace(note=note) for row, note in zip(rows, notes, strict=True)])


def _markdown_table(rows: list[MemberRow]) -> str:
    """Write rows as a Markdown table whose columns are padded to line up, or "Nothing." if there are none."""
    if not rows:
        return "Nothing."
    lines = [("member", "from", "held", "note")]
    for row in rows:
        origin = f"`{row.owner}`" + (f" in `{row.state}`" if row.state else "")
        lines.append((f"`{row.member}`", origin, "shared" if row.is_shared else "own", row.note))
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    padded = [[cell.ljust(width) for cell, width in zip(line, widths, strict=True)] for line in lines]
    padded.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(line)} |" for line in padded)

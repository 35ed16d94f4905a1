"""The quick fixes that only replace one name or insert a few marks. `span` is that of the diagnostic."""

from __future__ import annotations

from itertools import pairwise

from ....check.model.remedies import Respell, UseRoot
from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl
from ....syntax.recovery.fault import Insert, Parenthesise
from ...records import Action, Edit
from ...support.cursor import Cursor


def respell(remedy: Respell, span: Span) -> Action:
    """Make the action that replaces a misspelt name by the one that was probably meant."""
    return Action(f"Change `{span.text}` to `{remedy.name}`", [Edit(span, remedy.name)])


def use_root(remedy: UseRoot, span: Span) -> Action:
    """Make the action that replaces a state class by its root, where a state is not allowed."""
    return Action(f"Replace `{span.text}` by its root, `{remedy.root.name}`", [Edit(span, remedy.root.name)])


def insert_missing(remedy: Insert, span: Span) -> Action:
    """Make the action that inserts what a syntax error says is missing, such as a `;` or a bracket."""
    edit = Edit.insertion(span.source, span.end - remedy.before, remedy.text)
    return Action(f"Insert `{remedy.text.strip()}`", [edit])


def parenthesise(remedy: Parenthesise, span: Span) -> Action:
    """Make the action that puts the remedy's two brackets around `span`."""
    places = zip((span.start, span.end), remedy.brackets, strict=True)
    return Action("Add parentheses", [Edit.insertion(span.source, at, mark) for at, mark in places])


def parenthesise_if(cursor: Cursor) -> list[Action]:
    """Offer to put parentheses around an `if`, when the cursor is on a `-` that directly follows it.

    In `if (c) { 1 } else { 2 } - 3`, the `-` begins a second statement, which MCL does not have.
    The parentheses make it a subtraction.
    """
    top = [cursor.decl.body] if isinstance(cursor.decl, MainDecl) else []
    return [
        parenthesise(Parenthesise(), cursor.span(first))
        for around in (*top, *cursor.path)
        if isinstance(around, n.Sequence)
        for first, second in pairwise(around.statements)
        if isinstance(first, n.If) and second.start == cursor.offset and cursor.span(second).text[0] == "-"
    ]

"""Write the marks that a syntax error says are missing."""

from __future__ import annotations

from itertools import pairwise

from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl
from ....syntax.recovery.fault import Insert, Parenthesise
from ...records import Action, Edit
from ...support.cursor import Cursor


def insert_missing(remedy: Insert, span: Span) -> Action:
    at = span.end - remedy.before
    return Action(f"Insert `{remedy.text.strip()}`", [Edit(Span(span.source, at, at), remedy.text)])


def parenthesise(remedy: Parenthesise, span: Span) -> Action:
    places = zip((span.start, span.end), remedy.brackets, strict=True)
    return Action("Add parentheses", [Edit(Span(span.source, at, at), mark) for at, mark in places])


def parenthesise_if(cursor: Cursor) -> list[Action]:
    """In `if … - 3` the `-` begins a second statement, which MCL does not have."""
    top = [cursor.decl.body] if isinstance(cursor.decl, MainDecl) else []
    return [
        parenthesise(Parenthesise(), cursor.span(first))
        for around in (*top, *cursor.path)
        if isinstance(around, n.Sequence)
        for first, second in pairwise(around.statements)
        if isinstance(first, n.If) and second.start == cursor.offset and cursor.span(second).text[0] == "-"
    ]

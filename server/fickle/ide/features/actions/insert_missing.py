"""Write the marks that a syntax error says are missing."""

from __future__ import annotations

from ....source.place import Span
from ....syntax.recovery.fault import Insert, Parenthesise
from ...records import Action, Edit


def insert_missing(remedy: Insert, span: Span) -> Action:
    at = span.end - remedy.before
    return Action(f"Insert `{remedy.text.strip()}`", [Edit(Span(span.source, at, at), remedy.text)])


def parenthesise(remedy: Parenthesise, span: Span) -> Action:
    places = zip((span.start, span.end), remedy.brackets, strict=True)
    return Action("Add parentheses", [Edit(Span(span.source, at, at), mark) for at, mark in places])

"""Put one name in the place of another."""

from __future__ import annotations

from ....check.model.remedies import Respell, UseRoot
from ....source.place import Span
from ...records import Action, Edit


def respell(remedy: Respell, span: Span) -> Action:
    return Action(f"Change `{span.text}` to `{remedy.name}`", [Edit(span, remedy.name)])


def use_root(remedy: UseRoot, span: Span) -> Action:
    return Action(f"Replace `{span.text}` by its root, `{remedy.root.name}`", [Edit(span, remedy.root.name)])

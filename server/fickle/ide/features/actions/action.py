"""What the editor is offered."""

from __future__ import annotations

from typing import NamedTuple

from ....source.diagnostic import Diagnostic
from ...support.draft import Edit


class Action(NamedTuple):
    title: str
    edits: list[Edit]
    fixes: Diagnostic | None = None
    """None for a refactoring."""
    is_preferred: bool = False
    new_errors: int = 0
    """How many errors appear once it is applied. The title tells of them."""

"""What completion offers, and the question that each kind of completion answers."""

from __future__ import annotations

from dataclasses import dataclass

from ....check.model.result import This
from ....check.model.symbols import Class
from ....project.groups import View
from ...support.cursor import Cursor
from ...support.surroundings import Level, Surroundings


@dataclass(slots=True)
class Site:
    """The place to complete, in one view."""

    view: View
    around: Surroundings
    start: int
    """Of the word that is being typed."""
    prefix: str
    owner: Class | None
    cursor: Cursor | None
    this: This | None
    is_incomplete: bool = False

    @property
    def level(self) -> Level:
        return self.around.levels[-1]

    @property
    def previous(self) -> str:
        """The token before the word; empty at the start of a statement, member or list."""
        return self.level.tokens[-1].text if self.level.tokens else ""

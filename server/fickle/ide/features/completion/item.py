"""What completion offers, and the question that each kind of completion answers."""

from __future__ import annotations

from dataclasses import dataclass

from ....check.model.result import KnownClass
from ....check.model.symbols import Class
from ....project.groups import View
from ....syntax.tokens import scan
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
    this: KnownClass | None
    is_incomplete: bool = False

    @property
    def level(self) -> Level:
        return self.around.levels[-1]

    @property
    def following(self) -> str:
        """The token after the word, if it is on the same line."""
        text, end = self.view.file.text, self.around.word.end if self.around.word else self.start
        token = next(scan(text.data, end), None)
        return token.text if token and text.line_of(token.start) == text.line_of(end) else ""

    @property
    def previous(self) -> str:
        """The token before the word; empty at the start of a statement, member or list."""
        return self.level.tokens[-1].text if self.level.tokens else ""

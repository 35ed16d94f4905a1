"""The place at which completion is asked for, with all that the kinds of completion need to know of it."""

from __future__ import annotations

from dataclasses import dataclass

from ....check.model.result import KnownClass
from ....check.model.symbols import Class
from ....project.groups import View
from ....source.dialect import Dialect
from ....syntax.tokens import scan
from ...support.cursor import Cursor
from ...support.surroundings import Level, Surroundings


@dataclass(slots=True)
class Site:
    """The place to complete, in one view of the file."""

    view: View
    around: Surroundings
    """The open brackets and the tokens before the place."""
    start: int
    """The offset at which the word that is being typed starts."""
    prefix: str
    """The part of that word that stands before the cursor."""
    owner: Class | None
    """The class whose body holds the place."""
    cursor: Cursor | None
    """The syntax at the start of the word, if it is in a member or the main program."""
    this: KnownClass | None
    is_incomplete: bool = False
    """This is set when classes are left out of the answer because there are too many."""

    @property
    def dialect(self) -> Dialect | None:
        return self.view.file.dialect

    @property
    def level(self) -> Level:
        """The innermost open bracket, with the tokens of the unfinished statement, member or list in it."""
        return self.around.levels[-1]

    @property
    def following(self) -> str:
        """The text of the token after the word, or an empty string if there is none on the same line."""
        text, end = self.view.file.text, self.around.word.end if self.around.word else self.start
        token = next(scan(text.data, end), None)
        return token.text if token and text.line_of(token.start) == text.line_of(end) else ""

    @property
    def previous(self) -> str:
        """The text of the token before the word, or an empty string at the start of a statement, member or
        list.
        """
        return self.level.tokens[-1].text if self.level.tokens else ""

"""What a class name means. Folders, projects and loaders each implement `Scope`."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, Protocol

from ..source.codes import Code
from ..source.diagnostic import Related

if TYPE_CHECKING:
    from .symbols import Class


class Unresolved(NamedTuple):
    """Why a name means no class. With no `code`, the cause has been reported elsewhere."""

    code: Code | None
    message: str = ""
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()


class Scope(Protocol):
    """An answer may depend only on the classes that bear the name: only they invalidate it."""

    @property
    def tag(self) -> str | None:
        """The loader's name, shown after the classes that it defines."""

    def resolve(self, name: str) -> Class | Unresolved | None:
        """None if nothing of that name is declared."""

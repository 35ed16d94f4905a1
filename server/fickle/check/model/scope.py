"""What a class name means. Folders, projects and loaders each implement `Scope`."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ...source.codes import Code
from ...source.diagnostic import Related

if TYPE_CHECKING:
    from .symbols import Class


class Unresolved(NamedTuple):
    """Why a name means no class. With no `code`, the cause has been reported elsewhere."""

    code: Code | None
    message: str = ""
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()


class Provenance(NamedTuple):
    """How a class came to be loaded."""

    loaders: tuple[str, ...]
    """Those that were asked in turn, and last the one that defined it."""
    steps: tuple[Related, ...]
    """The calls in the loader program."""


class Scope:
    """An answer may depend only on the classes that bear the name: only they invalidate it."""

    tag: str | None = None
    """The loader's name, shown after the classes that it defines."""
    is_configuration = False
    """Its classes are loaders: it is the scope of an MCL configuration program."""

    def resolve(self, name: str) -> Class | Unresolved | None:
        """None if nothing of that name is declared."""
        raise NotImplementedError

    def provenance(self, cls: Class) -> Provenance | None:
        """As seen from this scope, if it can name the class. None without loaders."""
        return None

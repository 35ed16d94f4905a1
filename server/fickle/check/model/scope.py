"""Scopes, which decide what a class name means. Folders, projects and loaders each implement `Scope`."""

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
    """The loaders that were asked in turn, ending with the one that defined the class."""
    steps: tuple[Related, ...]
    """The calls in the loader program."""


class Scope:
    """A mapping from names to classes.

    Its answer for a name may depend only on the classes of that name, since only they invalidate it.
    """

    tag: str | None = None
    """The loader's name, shown after the classes that it defines."""
    is_configuration = False
    """Whether this is the scope of an MCL configuration program, whose classes are loaders."""

    def resolve(self, name: str) -> Class | Unresolved | None:
        """Give the class that a name means, or why it means none, or None if nothing has that name."""
        raise NotImplementedError

    def provenance(self, cls: Class) -> Provenance | None:
        """Tell how this scope's loader comes by a class. Without loaders, or if it cannot name the class,
        give None.
        """
        return None

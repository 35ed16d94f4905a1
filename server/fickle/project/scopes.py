"""What a class name means in a folder of files, a project without loaders, or a loader program."""

from __future__ import annotations

import os

from ..check.classes.table import ClassTable
from ..check.model.scope import Scope, Unresolved
from ..check.model.symbols import Class
from ..source.codes import Code
from ..source.diagnostic import Related
from ..source.wording import quoted


class ProjectScope(Scope):
    """The scope that a project's files share. A name means the first class of that name, in path order."""

    def __init__(self, table: ClassTable) -> None:
        self._named = table.named

    def resolve(self, name: str) -> Class | None:
        return next((cls for cls in self._named.get(name, ()) if cls.scope is self), None)


class ConfigurationScope(ProjectScope):
    """The scope of a loader program, which sees only its own classes."""

    is_configuration = True


class FileScope(Scope):
    """The scope of one file, in which a name means the file's own class if it has one.

    Any other name is left to `outer`. If there is no `outer`, it means the class in another file of the
    group, and is ambiguous if several files declare it.
    """

    def __init__(self, table: ClassTable, outer: ProjectScope | None = None) -> None:
        self._named = table.named
        self._outer = outer

    def resolve(self, name: str) -> Class | Unresolved | None:
        classes = self._named.get(name, [])
        for cls in classes:
            if cls.scope is self:
                return cls
        if self._outer:
            return self._outer.resolve(name)
        firsts = [cls for cls in classes if _is_first_of_its_name(cls)]
        if len(firsts) < 2:
            return firsts[0] if firsts else None
        files = quoted(os.path.basename(cls.span.source.path) for cls in firsts)
        return Unresolved(
            Code.AMBIGUOUS_CLASS,
            f"`{name}` is ambiguous: {files} each declare it",
            tuple(Related(cls, f"one `{name}` is declared here") for cls in firsts[:8]),
            ("Declare it in this file, rename the others, or give each program a folder of its own.",),
        )


def _is_first_of_its_name(cls: Class) -> bool:
    """Whether no earlier class in the same file has this class's name."""
    _, rank, _ = cls.order
    return rank == 0

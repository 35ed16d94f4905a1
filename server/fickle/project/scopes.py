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
    """One class for each name: the first, in path order."""

    def __init__(self, table: ClassTable) -> None:
        self._named = table.named

    def resolve(self, name: str) -> Class | None:
        return next((cls for cls in self._named.get(name, ()) if cls.scope is self), None)


class ConfigurationScope(ProjectScope):
    """A loader program sees only its own classes."""

    is_configuration = True


class FileScope(Scope):
    """The file's own class; else that of `outer`, or with no `outer` the only one in the other files."""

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
        firsts = [cls for cls in classes if cls.order[1] == 0]
        if len(firsts) < 2:
            return firsts[0] if firsts else None
        files = quoted(os.path.basename(cls.order[0]) for cls in firsts)
        return Unresolved(
            Code.AMBIGUOUS_CLASS,
            f"`{name}` is ambiguous: {files} each declare it",
            tuple(Related(cls, f"one `{name}` is declared here") for cls in firsts[:8]),
            ("Declare it in this file, rename the others, or give each program a folder of its own.",),
        )

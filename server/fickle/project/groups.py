"""Groups of files that can see each other's classes, and are therefore checked as one program.

A *scope* decides which class a name means. A *loader program*, or configuration, is an MCL file whose classes
are class loaders.
"""

from __future__ import annotations

import os
from typing import NamedTuple

from ..check.model.scope import Scope
from ..check.program import Program
from ..check.rules.mcl import LOAD_CLASS, declares_loaders
from ..sharing.delegated_writes import delegated_writes
from ..sharing.file import SharingFile
from ..sharing.program import Program as SharingProgram
from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..syntax.file import ParsedFile
from . import disk, spelling
from .files import Files
from .manifest import Manifest
from .scopes import ConfigurationScope, FileScope, ProjectScope


class View(NamedTuple):
    """A checked file as one scope reads it. Under loaders, each loader that defines its classes
    has a view.
    """

    program: Program
    scope: Scope
    file: ParsedFile


def configuration_view(file: ParsedFile) -> View:
    """The view of a loader program, which is checked in a program of its own, apart from what it loads."""
    program = Program()
    scope = ConfigurationScope(program.table)
    program.define(scope, file, file.classes, file.main, file.skipped_names)
    program.settle()
    return View(program, scope, file)


class Group:
    """Files that are checked as one program. A subclass says which files belong, and what scope each has."""

    def __init__(self, files: Files) -> None:
        self.files = files
        self.program = Program()
        self.paths: set[str] = set()
        self._views: dict[str, list[View]] = {}
        self._outdated: set[str] = set()
        """The files that have changed, come or gone since the last `settle`."""

    def list_files(self) -> list[str]:
        """The paths of the files on disk that belong to this group."""
        raise NotImplementedError

    def takes(self, path: str) -> bool:
        """Whether the open buffer at this path belongs to this group, even if it is not on disk."""
        raise NotImplementedError

    def new_scope(self, path: str) -> Scope:
        """The scope in which to read a file that has just joined. By default each file has its own."""
        return FileScope(self.program.table)

    def relist(self) -> bool:
        """Find out again which files belong, and tell whether that has changed."""
        files = self.files
        on_disk = [] if files.is_isolated else self.list_files()
        paths = {path for path in on_disk if path not in files.buffers or self.takes(path)}
        for path in files.buffers:
            if path not in paths and self.takes(path):
                if not files.is_isolated and os.path.isabs(path) and os.path.exists(path):
                    # If it was opened through a link, or before a change in the letter case of its name,
                    # the buffer stands for the file that was listed.
                    real = os.path.realpath(spelling.as_on_disk(path))
                    paths = {other for other in paths if os.path.realpath(other) != real}
                paths.add(path)
        changed = paths ^ self.paths
        self.paths = paths
        self._outdated |= changed
        return bool(changed)

    def file_changed(self, path: str) -> None:
        """Note that a file has changed, if it is one of this group's. `settle` takes the change in."""
        if path in self.paths:
            self._outdated.add(path)

    def settle(self) -> None:
        """Bring the program up to date with the files that have changed, come or gone."""
        if self._outdated:
            outdated, self._outdated = self._outdated, set()
            self.update(sorted(outdated))

    def update(self, paths: list[str]) -> None:
        """Hand the program the current declarations of these files, and withdraw those of any
        that have left.
        """
        for path in paths:
            file = self.files.parsed(path) if path in self.paths else None
            view = next(iter(self._views.pop(path, [])), None)
            stands_apart = file is not None and self.is_configuration(file)
            if view and (view.file is not file or stands_apart or view.program is not self.program):
                view.program.define(view.scope, view.file, [])
                view = None
            if file and stands_apart:
                self._views[path] = [configuration_view(file)]
            elif file:
                view = view or View(self.program, self.new_scope(path), file)
                self.program.define(view.scope, file, file.classes, file.main, file.skipped_names)
                self._views[path] = [view]
        self.program.settle()

    def is_configuration(self, file: ParsedFile) -> bool:
        """Whether a file is a loader program, and is therefore checked apart from the others."""
        may_be = file.dialect is Dialect.MCL and LOAD_CLASS.encode() in file.text.data
        return may_be and declares_loaders(file.classes)

    def views(self, path: str) -> list[View]:
        """The views of one of this group's files, as of the last `settle`."""
        return self._views.get(path, [])

    def diagnostics(self, path: str) -> list[Diagnostic]:
        """What the checker finds in one of this group's files. Syntax errors are not included."""
        return [
            found for program, scope, file in self.views(path) for found in program.diagnostics(scope, file)
        ]


class LoneFile(Group):
    """A group of one file: an unnamed buffer, say, or one whose extension is not its language's."""

    def __init__(self, files: Files, path: str) -> None:
        super().__init__(files)
        self._path = path

    def list_files(self) -> list[str]:
        return [self._path] if self.files.exists(self._path) and self.takes(self._path) else []

    def takes(self, path: str) -> bool:
        return path == self._path and self.files.dialect(path) not in (None, Dialect.SHARING)


class SharingGroup(LoneFile):
    """The group of one `.sharing` file, which always stands alone and has a checker of its own."""

    checked: SharingProgram | None = None

    def takes(self, path: str) -> bool:
        return path == self._path and self.files.dialect(path) is Dialect.SHARING

    def update(self, paths: list[str]) -> None:
        """Check the file again, keeping what it can of the last result."""
        file = self.files.source(self._path) if self.paths else None
        if self.checked and self.checked.file is file:
            self.checked = self.checked.updated()
        else:
            self.checked = SharingProgram(file) if isinstance(file, SharingFile) else None

    def diagnostics(self, path: str) -> list[Diagnostic]:
        """The file's errors or, if it has none, the hints about fields that are written by delegation."""
        if self.checked is None:
            return []
        return self.checked.errors or delegated_writes(self.checked, Code.WRITTEN_BY_DELEGATION)


class Folder(Group):
    """The files of one dialect directly in a folder with no manifest above it."""

    def __init__(self, files: Files, folder: str, dialect: Dialect) -> None:
        super().__init__(files)
        self._folder = folder
        self._dialect = dialect

    def list_files(self) -> list[str]:
        return [path for path in disk.sources_in(self._folder) if self.files.is_file_of(path, self._dialect)]

    def takes(self, path: str) -> bool:
        return os.path.dirname(path) == self._folder and self.files.is_file_of(path, self._dialect)


class Project(Group):
    """A manifest's files of one dialect.

    A file that the manifest leaves out is a `guest` in a group of its own: it sees the project's
    classes, but opening it changes nothing for them.
    """

    def __init__(self, files: Files, manifest: Manifest, dialect: Dialect, guest: str | None) -> None:
        super().__init__(files)
        self._manifest = manifest
        self._dialect = dialect
        self._guest = guest
        self._scope = ProjectScope(self.program.table)

    def list_files(self) -> list[str]:
        """The project's files of this dialect, and the one file outside it that this group checks, if any."""
        paths = [path for path in self._manifest.files() if self.files.is_file_of(path, self._dialect)]
        return [*paths, self._guest] if self._guest and self.files.exists(self._guest) else paths

    def takes(self, path: str) -> bool:
        if path == self._guest:
            return True
        return self.files.is_file_of(path, self._dialect) and self.files.belongs_to(self._manifest, path)

    def is_configuration(self, file: ParsedFile) -> bool:
        """No file is a loader program here, since the manifest has no `[loaders]`."""
        return False

    def new_scope(self, path: str) -> Scope:
        """The one scope that the project's files share. The guest gets its own, which falls back on that."""
        return FileScope(self.program.table, self._scope) if path == self._guest else self._scope

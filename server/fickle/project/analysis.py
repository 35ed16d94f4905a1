"""The incremental analysis that the command line and the editor both ask.

Paths are absolute and normalised, with links unresolved. Any other string names an unsaved buffer.
"""

from __future__ import annotations

import os
import time
from collections.abc import Hashable, Iterable

from ..sharing.file import SharingFile
from ..sharing.program import Program as SharingProgram
from ..source.diagnostic import Diagnostic, in_order
from ..source.dialect import Dialect, dialect_of
from ..source.limits import deep_recursion
from ..source.place import Source
from ..source.text import Text
from ..syntax.blame import blamed
from ..syntax.file import ParsedFile
from ..syntax.habits.rewording import with_habits
from . import disk
from .files import Files
from .groups import Folder, Group, LoneFile, Project, SharingGroup, View
from .loader_group import LOADED_DIALECTS, LoaderProject, is_named_by_loaders
from .manifest import Manifest, read_manifest


def is_manifest(path: str) -> bool:
    return os.path.isabs(path) and os.path.basename(path) == disk.MANIFEST_NAME


class Analysis:
    def __init__(self) -> None:
        self.files = Files()
        self.revision = 0
        """Grows with every change."""
        self._groups: dict[Hashable, Group] = {}
        self._group_of: dict[str, Group] = {}
        self._manifests: dict[str, Manifest] = {}

    def open(self, path: str, text: Text, dialect: Dialect | None = None) -> None:
        """Let a buffer stand for the file. Call it again with the whole text after each edit."""
        buffers = self.files.buffers
        dialect = None if is_manifest(path) else dialect or self.files.dialect(path)
        if dialect is None and not is_manifest(path):
            return
        is_new = path not in buffers or buffers[path] is not dialect
        self.files.open(path, text, dialect)
        group = self._group_of.get(path)
        is_known = group is not None and path in group.paths and dialect is dialect_of(path)
        self._changed(path, relist=is_new and not is_known)

    def close(self, path: str) -> None:
        if path in self.files.buffers:
            self.files.close(path)
            self._changed(path, relist=True)

    def refresh(self, paths: Iterable[str] | None = None) -> bool:
        """Notice what has changed on disk: at these paths, or anywhere. Tells whether anything has."""
        loaded = self.files.loaded()
        if paths is not None:
            given = set(paths)
            folders = tuple(os.path.join(path, "") for path in given)
            loaded = [path for path in loaded if path in given or path.startswith(folders)]
        before = self.revision
        for path in loaded:
            if self.files.reload(path):
                self._changed(path, relist=False)
        if self.files.relocate_manifests() or any(map(self._is_outdated, self._manifests.values())):
            self._start_afresh()
        self._relist()
        return self.revision != before

    def source(self, path: str) -> Source | None:
        is_readable = is_manifest(path) or self.files.dialect(path) is not None
        group = self._group_of.get(path)
        is_there = (group and path in group.paths) or (
            path in self.files.buffers or (os.path.isabs(path) and self.files.exists(path))
        )
        return self.files.source(path) if is_readable and is_there else None

    def file(self, path: str) -> ParsedFile | None:
        source = self.source(path)
        return source if isinstance(source, ParsedFile) else None

    def parsed(self, path: str) -> ParsedFile | SharingFile | None:
        """A file of any dialect."""
        source = self.source(path)
        return source if isinstance(source, ParsedFile | SharingFile) else None

    def sharing(self, path: str) -> SharingProgram | None:
        """A checked `.sharing` file, which has no views. Good until the next change."""
        group = self.group(path) if self.files.dialect(path) is Dialect.SHARING else None
        return group.checked if isinstance(group, SharingGroup) else None

    def views(self, path: str) -> list[View]:
        """The checked file, once for each scope that reads it. Good until the next change."""
        group = self.group(path)
        return group.views(path) if group else []

    def related_views(self, path: str) -> list[View]:
        """The views of every file that is checked together with this one, in path order."""
        group = self.group(path)
        return [view for other in sorted(group.paths) for view in group.views(other)] if group else []

    def diagnostics(self, path: str) -> list[Diagnostic]:
        """Sorted by place, with absolute spans."""
        if is_manifest(path):
            return self._manifest_diagnostics(path) if self.source(path) else []
        group = self.group(path)
        if group is None:
            return []
        with deep_recursion():
            file = self.parsed(path)
            syntax = file.syntax_errors() if file else []
            found = in_order([*syntax, *group.diagnostics(path)])
            found = blamed(in_order(with_habits(file, found)) if isinstance(file, ParsedFile) else found)
            return in_order([*self.files.problems(path), *found])

    @deep_recursion()
    def check_until(self, path: str, deadline: float) -> bool:
        """Work towards a file's diagnostics, a class at a time. Tells whether it got through them all."""
        for program, scope, file in self.views(path):
            checked = program.bodies_checked
            while program.check_next(scope, file):
                if program.bodies_checked > checked and time.monotonic() > deadline:
                    return False
        return True

    def _manifest_diagnostics(self, path: str) -> list[Diagnostic]:
        project = self.loader_project(path)
        unknown_loaders = project.manifest_errors() if project else []
        return in_order([*self.files.problems(path), *self.manifest(path).errors, *unknown_loaders])

    def loader_project(self, manifest_path: str) -> LoaderProject | None:
        """The files under a manifest's loaders, up to date. None if it has no `[loaders]`."""
        manifest = self.manifest(manifest_path)
        project = self._settled(self._loader_project(manifest, None)) if manifest.has_loaders else None
        return project if isinstance(project, LoaderProject) else None

    def manifest_path(self, path: str) -> str | None:
        """The manifest that governs a file or folder."""
        if not os.path.isabs(path):
            return None
        return self.files.manifest_above(path if os.path.isdir(path) else os.path.dirname(path))

    def manifest(self, path: str) -> Manifest:
        if path not in self._manifests:
            self._manifests[path] = read_manifest(self.files.source(path))
        return self._manifests[path]

    def discover(self, folder: str) -> list[str]:
        """The sources and manifests under a folder, less what a manifest leaves out."""
        found = []
        for path in disk.walk(folder):
            governing = self.files.manifest_above(os.path.dirname(path))
            manifest = self.manifest(governing) if governing and not is_manifest(path) else None
            if manifest is None or manifest.includes(path) or is_named_by_loaders(manifest, path):
                found.append(path)
        return found

    def loaded_paths(self) -> list[str]:
        """Every file of the folders and projects that have been opened or asked about."""
        for path in list(self.files.buffers):
            self._find_group(path)
        return sorted({*self._manifests, *[path for group in self._groups.values() for path in group.paths]})

    def paths_around_buffers(self) -> set[str]:
        """The files that are checked together with an open one, and their manifests."""
        buffers = list(self.files.buffers)
        groups = {group for path in buffers if (group := self._find_group(path))}
        manifests = filter(None, map(self.manifest_path, buffers))
        return {*buffers, *manifests, *[path for group in groups for path in group.paths]}

    def bodies_checked(self) -> int:
        return sum(group.program.bodies_checked for group in self._groups.values())

    def group(self, path: str) -> Group | None:
        """The files that are checked together with this one, up to date."""
        group = self._find_group(path)
        return self._settled(group) if group and path in group.paths else None

    def _settled(self, group: Group) -> Group:
        try:
            with deep_recursion():
                group.settle()
        except BaseException:
            # A half-applied change must not outlive the request that it failed in.
            self._start_afresh()
            raise
        return group

    def _find_group(self, path: str) -> Group | None:
        group = self._group_of.get(path)
        dialect = self.files.dialect(path)
        if group or dialect is None or not self.files.exists(path):
            return group
        is_sharing = dialect is Dialect.SHARING
        group = (
            self._shared_group(path, dialect) if self.files.is_of(path, dialect) and not is_sharing else None
        )
        if group and path not in group.paths:
            self._relist()
        if group is None or path not in group.paths:
            key, alone = (path, is_sharing), SharingGroup if is_sharing else LoneFile
            group = self._groups.get(key) or self._add(key, alone(self.files, path))
        self._group_of[path] = group
        return group

    def _shared_group(self, path: str, dialect: Dialect) -> Group:
        folder = os.path.dirname(path)
        governing = self.files.manifest_above(folder)
        if governing is None:
            key: Hashable = (folder, dialect)
            return self._groups.get(key) or self._add(key, Folder(self.files, folder, dialect))
        manifest = self.manifest(governing)
        guest = None if manifest.includes(path) else path
        if manifest.has_loaders and dialect in LOADED_DIALECTS:
            return self._loader_project(manifest, None if is_named_by_loaders(manifest, path) else guest)
        key = (governing, dialect, guest)
        return self._groups.get(key) or self._add(key, Project(self.files, manifest, dialect, guest))

    def _loader_project(self, manifest: Manifest, guest: str | None) -> Group:
        key = (manifest.source.path, LoaderProject, guest)
        return self._groups.get(key) or self._add(key, LoaderProject(self.files, manifest, guest))

    def _add(self, key: Hashable, group: Group) -> Group:
        self._groups[key] = group
        group.relist()
        return group

    def _changed(self, path: str, relist: bool) -> None:
        self.revision += 1
        if is_manifest(path):
            self.files.relocate_manifests()
            self._start_afresh()
            return
        for group in self._groups.values():
            group.file_changed(path)
        if relist:
            self._group_of.pop(path, None)
            self._relist()

    def _relist(self) -> None:
        for key, group in list(self._groups.items()):
            before = group.paths
            if group.relist():
                self.revision += 1
                for path in before - group.paths:
                    self._group_of.pop(path, None)
                    self.files.forget(path)
                if not group.paths:
                    del self._groups[key]

    def _is_outdated(self, manifest: Manifest) -> bool:
        """A file or folder that it names may have come or gone."""
        again = read_manifest(manifest.source)
        return [error.message for error in again.errors] != [error.message for error in manifest.errors]

    def _start_afresh(self) -> None:
        """Forget which files belong together. Their syntax trees are kept."""
        self.revision += 1
        self._groups.clear()
        self._group_of.clear()
        self._manifests.clear()

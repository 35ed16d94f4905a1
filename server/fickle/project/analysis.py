"""The incremental analysis that the command line and the editor both ask.

A *buffer* is an editor's text of a file, which counts instead of what is on disk. A *group* is a set of files
that are checked together. A change only marks files as outdated, and a group catches up when it is asked for.

Paths are absolute, normalised and spelt as on disk (see `spelling`), with links unresolved. Any other string
names an unsaved buffer.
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
from ..syntax.blame import drop_follow_on_errors
from ..syntax.expectations import read_expectations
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
    """All that is known about the files that have been opened or asked about."""

    def __init__(self, files: Files | None = None) -> None:
        self.files = files or Files()
        self.revision = 0
        """A number that grows with every change, so that a caller can tell whether an answer is still good.
        """
        self._groups: dict[Hashable, Group] = {}
        self._group_of: dict[str, Group] = {}
        self._manifests: dict[str, Manifest] = {}

    def open(self, path: str, text: Text, dialect: Dialect | None = None) -> None:
        """Let a buffer stand for the file. Call it again with the whole text after each edit.

        `dialect` overrides the extension. A file that has no dialect and is no manifest is ignored.
        """
        buffers = self.files.buffers
        dialect = None if is_manifest(path) else dialect or self.files.dialect(path)
        if dialect is None and not is_manifest(path):
            return
        is_new = path not in buffers or buffers[path] is not dialect
        self.files.open(path, text, dialect)
        group = self._group_of.get(path)
        is_known = group is not None and path in group.paths and dialect is dialect_of(path)
        self._note_change(path, relist=is_new and not is_known)

    def close(self, path: str) -> None:
        """Drop a file's buffer, so that what is on disk counts again."""
        if path in self.files.buffers:
            self.files.close(path)
            self._note_change(path, relist=True)

    def refresh(self, paths: Iterable[str] | None = None) -> bool:
        """Take in what has changed on disk, and tell whether anything has.

        If `paths` is given, only the files at or under those are read again. New and deleted files are
        noticed anywhere.
        """
        loaded = self.files.loaded()
        if paths is not None:
            given = set(paths)
            folders = tuple(os.path.join(path, "") for path in given)
            loaded = [path for path in loaded if path in given or path.startswith(folders)]
        before = self.revision
        for path in loaded:
            if self.files.reload(path):
                self._note_change(path, relist=False)
        if self.files.find_manifests_again() or any(map(self._is_outdated, self._manifests.values())):
            self._start_afresh()
        self._relist()
        return self.revision != before

    def source(self, path: str) -> Source | None:
        """The source file or manifest at a path, or None if there is neither."""
        is_readable = is_manifest(path) or self.files.dialect(path) is not None
        group = self._group_of.get(path)
        is_known = (group and path in group.paths) or path in self.files.buffers
        is_there = is_known or (os.path.isabs(path) and self.files.exists(path))
        return self.files.source(path) if is_readable and is_there else None

    def class_file(self, path: str) -> ParsedFile | None:
        """The parsed `.fickle`, `.statej` or `.mcl` file at a path, or None if there is none."""
        source = self.source(path)
        return source if isinstance(source, ParsedFile) else None

    def parsed(self, path: str) -> ParsedFile | SharingFile | None:
        """The parsed file at a path, of any dialect, or None if there is none."""
        source = self.source(path)
        return source if isinstance(source, ParsedFile | SharingFile) else None

    def sharing_program(self, path: str) -> SharingProgram | None:
        """The checked `.sharing` file at a path, or None for any other. It is good until the next change."""
        group = self.group(path) if self.files.dialect(path) is Dialect.SHARING else None
        return group.checked if isinstance(group, SharingGroup) else None

    def views(self, path: str) -> list[View]:
        """The checked file, once for each scope that reads it. The views are good until the next change.

        A `.sharing` file has none: ask `sharing` for it.
        """
        group = self.group(path)
        return group.views(path) if group else []

    def related_views(self, path: str) -> list[View]:
        """The views of every file that is checked together with this one, in path order."""
        group = self.group(path)
        return [view for other in sorted(group.paths) for view in group.views(other)] if group else []

    def diagnostics(self, path: str) -> list[Diagnostic]:
        """All the errors, warnings and hints of a file or manifest, sorted by place and with
        absolute spans.
        """
        if is_manifest(path):
            return self._manifest_diagnostics(path) if self.source(path) else []
        group = self.group(path)
        if group is None:
            return []
        with deep_recursion():
            file = self.parsed(path)
            syntax = file.syntax_errors() if file else []
            found = in_order([*syntax, *group.diagnostics(path)])
            found = drop_follow_on_errors(
                in_order(with_habits(file, found)) if isinstance(file, ParsedFile) else found
            )
            bad_marks = read_expectations(file).faults if file else []
            return in_order([*self.files.problems(path), *found, *bad_marks])

    @deep_recursion()
    def check_until(self, path: str, deadline: float) -> bool:
        """Check a file's classes one by one, and tell whether all were done before the deadline stopped it.

        `deadline` is a value of `time.monotonic()`. The work is kept, so the next call goes on from there.
        """
        for program, scope, file in self.views(path):
            checked = program.bodies_checked
            while program.check_next_class(scope, file):
                if program.bodies_checked > checked and time.monotonic() > deadline:
                    return False
        return True

    def _manifest_diagnostics(self, path: str) -> list[Diagnostic]:
        """The faults in a manifest, which include naming a loader that the loader program lacks."""
        project = self.loader_project(path)
        unknown_loaders = project.manifest_errors() if project else []
        return in_order([*self.files.problems(path), *self.manifest(path).errors, *unknown_loaders])

    def loader_project(self, manifest_path: str) -> LoaderProject | None:
        """The up-to-date group of the files under a manifest's loaders, or None if it has no `[loaders]`."""
        manifest = self.manifest(manifest_path)
        project = self._up_to_date(self._loader_project(manifest, None)) if manifest.has_loaders else None
        return project if isinstance(project, LoaderProject) else None

    def manifest_path(self, path: str) -> str | None:
        """The path of the nearest manifest in or above a file's folder or a folder, or None if
        there is none.
        """
        if not os.path.isabs(path):
            return None
        return self.files.manifest_above(path if os.path.isdir(path) else os.path.dirname(path))

    def manifest(self, path: str) -> Manifest:
        """The settings in the manifest at this path. They are read once, and kept until a
        manifest changes.
        """
        if path not in self._manifests:
            self._manifests[path] = self._read_manifest(self.files.source(path))
        return self._manifests[path]

    def _read_manifest(self, source: Source) -> Manifest:
        return read_manifest(source, self.files.exists, self.files.is_folder, self.files.as_on_disk)

    def discover(self, folder: str) -> list[str]:
        """The paths of the sources and manifests under a folder, except those that a manifest leaves out."""
        found = []
        for path in disk.walk(folder):
            governing = self.files.manifest_above(os.path.dirname(path))
            manifest = self.manifest(governing) if governing and not is_manifest(path) else None
            if manifest is None or manifest.includes(path) or is_named_by_loaders(manifest, path):
                found.append(path)
        return found

    def loaded_paths(self) -> list[str]:
        """The sorted paths of all files in the groups that have been opened or asked about, and
        of manifests.
        """
        for path in list(self.files.buffers):
            self._find_group(path)
        return sorted({*self._manifests, *[path for group in self._groups.values() for path in group.paths]})

    def paths_around_buffers(self) -> set[str]:
        """The paths of the open files, of their manifests, and of the files that are checked with them."""
        buffers = list(self.files.buffers)
        groups = {group for path in buffers if (group := self._find_group(path))}
        manifests = filter(None, map(self.manifest_path, buffers))
        return {*buffers, *manifests, *[path for group in groups for path in group.paths]}

    def bodies_checked(self) -> int:
        """How many times the present groups have checked a body. Tests use it to count rechecks."""
        return sum(group.program.bodies_checked for group in self._groups.values())

    def group(self, path: str) -> Group | None:
        """The up-to-date group that a file belongs to, or None if there is no such source file."""
        group = self._find_group(path)
        return self._up_to_date(group) if group and path in group.paths else None

    def _up_to_date(self, group: Group) -> Group:
        """Let a group take in its changed files, and give it back. If that fails, all groups
        are forgotten.
        """
        try:
            with deep_recursion():
                group.settle()
        except BaseException:
            # A half-applied change must not outlive the request that it failed in.
            self._start_afresh()
            raise
        return group

    def _find_group(self, path: str) -> Group | None:
        """The group that a file belongs to, which is made if need be but not brought up to date.

        A file that no folder or project takes gets a group to itself. A path that is no source has None.
        """
        group = self._group_of.get(path)
        dialect = self.files.dialect(path)
        if group or dialect is None or not self.files.exists(path):
            return group
        is_sharing = dialect is Dialect.SHARING
        if self.files.is_file_of(path, dialect) and not is_sharing:
            group = self._folder_or_project(path, dialect)
        if group and path not in group.paths:
            self._relist()
        if group is None or path not in group.paths:
            key, alone = (path, is_sharing), SharingGroup if is_sharing else LoneFile
            group = self._groups.get(key) or self._add(key, alone(self.files, path))
        self._group_of[path] = group
        return group

    def _folder_or_project(self, path: str, dialect: Dialect) -> Group:
        """The group for a file that may see others: its manifest's project if it has one, or
        else its folder.
        """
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
        """The group for a manifest with `[loaders]`, which is made if need be. `guest` is as in `Project`."""
        key = (manifest.source.path, LoaderProject, guest)
        return self._groups.get(key) or self._add(key, LoaderProject(self.files, manifest, guest))

    def _add(self, key: Hashable, group: Group) -> Group:
        """Keep a new group under `key`, let it find its files, and give it back."""
        self._groups[key] = group
        group.relist()
        return group

    def _note_change(self, path: str, relist: bool) -> None:
        """Mark a file as changed in every group. `relist` says that it may also have joined or left one.

        A change to a manifest can move any file, so then all groups are forgotten.
        """
        self.revision += 1
        if is_manifest(path):
            self.files.find_manifests_again()
            self._start_afresh()
            return
        for group in self._groups.values():
            group.file_changed(path)
        if relist:
            self._group_of.pop(path, None)
            self._relist()

    def _relist(self) -> None:
        """Let each group find its files again, and forget the files and groups that are gone."""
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
        """Whether a manifest would have other errors or paths if read again, as when a folder that it
        names has gone, or is spelt differently.
        """
        again = self._read_manifest(manifest.source)
        messages = [error.message for error in manifest.errors]
        return [error.message for error in again.errors] != messages or again.paths != manifest.paths

    def _start_afresh(self) -> None:
        """Forget which files belong together. Their syntax trees are kept."""
        self.revision += 1
        self._groups.clear()
        self._group_of.clear()
        self._manifests.clear()

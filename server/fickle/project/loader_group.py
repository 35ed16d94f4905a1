"""The group of a project whose manifest has `[loaders]`.

The *loader program* is the MCL file that declares the class loaders. The *universe* holds, for each loader,
the class declarations in that loader's folders. Running the loader program on the universe gives the
*environment* λ, which tells the class that each loader gives for each name. Each loader has a scope, and a
class is checked once in the scope of each loader that defines it.
"""

from __future__ import annotations

import os
from collections import ChainMap

from ..check.classes.table import changed_indices
from ..check.program import Program
from ..loaders.constants import undeclared_constants
from ..loaders.environment import Environment
from ..loaders.scope import LoaderScope
from ..loaders.universe import Declaration, Universe
from ..source.codes import Code, Severity
from ..source.diagnostic import Diagnostic, Related
from ..source.dialect import Dialect
from ..source.wording import closest, did_you_mean, quoted
from ..syntax.declarations import ClassDecl
from . import disk
from .files import Files
from .groups import Group, View, configuration_view
from .manifest import Manifest
from .scopes import FileScope

LOADED_DIALECTS = (Dialect.FICKLE, Dialect.MCL)


class LoaderProject(Group):
    """The loader program, the universe and the main programs of one manifest.

    What has been checked is kept across edits, unless the loader program changes, a file is deleted, or a
    name that stays is loaded in another way than before.
    """

    def __init__(self, files: Files, manifest: Manifest, guest: str | None) -> None:
        super().__init__(files)
        self.manifest = manifest
        self.environment: Environment | None = None
        """λ. It is None while the loader program or the manifest has errors."""
        self._guest = guest
        self._folders = manifest.loaders.folders if manifest.loaders else {}
        self._program_path = manifest.loaders.program if manifest.loaders else None
        self._configuration: View | None = None
        self._classes: dict[str, list[ClassDecl]] = {}
        """The classes of each file but the loader program, as of the last update."""
        self._loaded: dict[str, dict[str | None, list[int]]] = {}
        """For each file, the indexes of the classes that each loader defines. Those of no loader are under
        None.
        """
        self._scopes: dict[str, LoaderScope] = {}
        self._first_in_folder: dict[str, dict[str, Declaration]] = {}
        """For each of the loaders' folders, the first declaration of each name, in path order."""

    def list_files(self) -> list[str]:
        folders = [folder for own in self._folders.values() for folder in own]
        in_universe = [path for folder in folders for path in disk.sources_in(folder)]
        named = [path for path in (self._program_path, self._guest) if path and self.files.exists(path)]
        return [path for path in (*self.manifest.files(), *in_universe, *named) if self.takes(path)]

    def takes(self, path: str) -> bool:
        if not any(self.files.is_file_of(path, dialect) for dialect in LOADED_DIALECTS):
            return False
        if path == self._guest or is_named_by_loaders(self.manifest, path):
            return True
        return self.files.belongs_to(self.manifest, path)

    def update(self, paths: list[str]) -> None:
        """Take in the changes to these files. If they can alter how names load, everything is
        checked anew.
        """
        user_paths = [path for path in paths if path != self._program_path]
        renamed = [path for path in user_paths if self._has_other_names(path)]
        if user_paths != paths or (renamed and not self._try_new_names(renamed)):
            user_paths = sorted(self.paths - {self._program_path})
            self._classes = {path: self.files.parsed(path).classes.copy() for path in user_paths}
            self._start_afresh()
        for path in user_paths:
            if path in self.paths:
                self._define(path)
        self.program.settle()

    def views(self, path: str) -> list[View]:
        if path == self._program_path:
            return [self._configuration] if self._configuration else []
        return super().views(path)

    def diagnostics(self, path: str) -> list[Diagnostic]:
        """What the checker finds in a file, and which of its classes are never loaded.

        While there is no environment, only the loader program has diagnostics.
        """
        if path == self._program_path:
            hints = undeclared_constants(self.environment) if self.environment else []
            return [*super().diagnostics(path), *hints]
        if self.environment is None:
            return []
        file = self.files.parsed(path)
        unloaded = [self._why_not_loaded(file.classes[index]) for index in self._loaded[path][None]]
        return [*super().diagnostics(path), *unloaded]

    def manifest_errors(self) -> list[Diagnostic]:
        """An error for each loader that the manifest names and the loader program does not declare."""
        loaders, view = self.manifest.loaders, self._configuration
        if loaders is None or view is None:
            return []
        known = [cls.name.text for cls in view.file.classes]
        errors = []
        for name, span in [(loaders.initial, loaders.initial_span), *loaders.name_spans.items()]:
            if name not in known and name not in view.file.skipped_names:
                meant = closest(name, known)
                note = did_you_mean(name, meant) if meant else f"It declares {quoted(known) or 'no class'}."
                message = f"there is no loader `{name}` in `{os.path.basename(loaders.program)}`"
                errors.append(Diagnostic(Code.BAD_MANIFEST, span, message, notes=(note,)))
        return errors

    def _has_other_names(self, path: str) -> bool:
        """Whether a file has come or gone since the last update, or its list of class names has changed."""
        if path not in self.paths or path not in self._classes:
            return path in self.paths or path in self._classes
        return changed_indices(self._classes[path], self.files.parsed(path).classes) is None

    def _try_new_names(self, paths: list[str]) -> bool:
        """Update the environment for files whose class names have changed, and tell whether that was enough.

        If not, what has been checked cannot be kept, and the caller must start afresh.
        """
        old = self.environment
        if old is None or self._configuration is None or not self.paths.issuperset(paths):
            return False
        for path in paths:
            self._classes[path] = self.files.parsed(path).classes.copy()
            self._loaded.pop(path, None)
        self._classes = dict(sorted(self._classes.items()))
        new = self.environment = Environment(self._configuration.file.classes, self._universe())
        if not new.agrees_with(old):
            return False
        for scope in self._scopes.values():
            scope.environment = new
        self.program.table.reconsider(old.reported_names | ({*old.declared_names} ^ {*new.declared_names}))
        return True

    def _start_afresh(self) -> None:
        """Forget all that was checked, and check the loader program. If it is sound, make λ and
        the scopes.
        """
        self.program, self._views, self._loaded = Program(), {}, {}
        self._configuration = self.environment = None
        if self._program_path and self._program_path in self.paths:
            view = self._configuration = configuration_view(self.files.parsed(self._program_path))
            found = [*view.file.syntax_errors(), *super().diagnostics(view.file.path)]
            found += [*self.manifest_errors(), *self.manifest.errors]
            if not any(error.severity is Severity.ERROR for error in found):
                self.environment = Environment(view.file.classes, self._universe())
        if self.environment:
            table, environment = self.program.table, self.environment
            self._scopes = {loader: LoaderScope(table, environment, loader) for loader in environment.loaders}

    def _universe(self) -> Universe:
        """The declaration that each loader's folders hold for each name, where an earlier folder wins.

        It also fills `_first_in_folder`.
        """
        self._first_in_folder = {folder: {} for folders in self._folders.values() for folder in folders}
        for path, classes in self._classes.items():
            first = self._first_in_folder.get(os.path.dirname(path))
            for name in (cls.name.text for cls in classes):
                if first is not None and name:
                    first.setdefault(name, Declaration(path, name))
        return {
            loader: dict(ChainMap(*[self._first_in_folder[folder] for folder in folders]))
            for loader, folders in self._folders.items()
        }

    def _define(self, path: str) -> None:
        """Hand the checker a file's classes, each in the scope of every loader that defines it.

        The file's main program goes to the initial loader.
        """
        file = self.files.parsed(path)
        self._classes[path] = file.classes.copy()
        if self.environment is None:
            # Nothing is reported, but hover and navigation go on as if there were no loaders.
            view, *_ = self._views.get(path) or [View(self.program, FileScope(self.program.table), file)]
            self.program.define(view.scope, file, file.classes, file.main, file.skipped_names)
            self._views[path] = [view]
            return
        assert self.manifest.loaders
        if path not in self._loaded:
            self._loaded[path] = self._who_loads(path, self.environment)
        self._views[path] = []
        for loader, scope in self._scopes.items():
            classes = [file.classes[index] for index in self._loaded[path][loader]]
            main = file.main if loader == self.manifest.loaders.initial else None
            self.program.define(scope, file, classes, main, file.skipped_names)
            if classes or main:
                self._views[path].append(View(self.program, scope, file))

    def _who_loads(self, path: str, environment: Environment) -> dict[str | None, list[int]]:
        """The indexes of a file's classes that each loader defines. Those of no loader are under None."""
        loaded: dict[str | None, list[int]] = {loader: [] for loader in (None, *self._scopes)}
        seen = set()
        for index, name in enumerate(cls.name.text for cls in self._classes[path]):
            loaders: list[str | None] = [
                loader
                for loader in self._scopes
                if name not in seen and Declaration(path, name) in environment.defined.get((loader, name), ())
            ]
            seen.add(name)
            for loader in loaders or [None]:
                loaded[loader].append(index)
        return loaded

    def _why_not_loaded(self, cls: ClassDecl) -> Diagnostic:
        """The diagnostic for a class that no loader defines: an error if it is a duplicate, or
        else a hint.
        """
        name, at, path = cls.name.text, cls.place(cls.name), cls.source.path
        found = self._first_in_folder.get(os.path.dirname(path), {}).get(name)
        first = found and next(c for c in self.files.parsed(found.path).classes if c.name.text == name)
        if first and first is not cls:
            related = (Related(first.place(first.name), "first declared here"),)
            message = f"this folder already has a class `{name}`"
            return Diagnostic(Code.DUPLICATE_DECLARATION, at, message, related=related)
        message = f"`{name}` is never loaded, so it is not checked"
        not_given = "No loader's `loadClass` gives it."
        elsewhere = "Its folder is in none of `[loaders.folders]`."
        return Diagnostic(Code.CLASS_NOT_LOADED, at, message, notes=(not_given if found else elsewhere,))


def is_named_by_loaders(manifest: Manifest, path: str) -> bool:
    """Whether a file is the manifest's loader program, or is in a loader's folder and not excluded."""
    loaders = manifest.loaders
    if loaders is None:
        return False
    in_universe = any(os.path.dirname(path) in folders for folders in loaders.folders.values())
    return path == loaders.program or (in_universe and not manifest.excludes(path))

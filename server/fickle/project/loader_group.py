"""A project whose manifest has `[loaders]`: its loader program, its universe and its main programs."""

from __future__ import annotations

import os

from ..check.classes.table import replaced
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
    """The checked program lasts while the loader program does, and the names that stay load as they did."""

    def __init__(self, files: Files, manifest: Manifest, guest: str | None) -> None:
        super().__init__(files)
        self.manifest = manifest
        self.environment: Environment | None = None
        """None while the loader program or the manifest has errors."""
        self._guest = guest
        self._folders = manifest.loaders.folders if manifest.loaders else {}
        self._program_path = manifest.loaders.program if manifest.loaders else None
        self._configuration: View | None = None
        self._classes: dict[str, list[ClassDecl]] = {}
        self._loaded: dict[str, dict[str | None, list[int]]] = {}
        """Which of a file's classes each loader defines, and under None those that none does."""
        self._scopes: dict[str, LoaderScope] = {}
        self._first_in_folder: dict[str, dict[str, Declaration]] = {}

    def list_files(self) -> list[str]:
        in_universe = [
            path for folders in self._folders.values() for f in folders for path in disk.sources_in(f)
        ]
        named = [path for path in (self._program_path, self._guest) if path and self.files.exists(path)]
        return [path for path in (*self.manifest.files(), *in_universe, *named) if self.takes(path)]

    def takes(self, path: str) -> bool:
        if not any(self.files.is_of(path, dialect) for dialect in LOADED_DIALECTS):
            return False
        if path == self._guest or is_named_by_loaders(self.manifest, path):
            return True
        return self.files.belongs_to(self.manifest, path)

    def update(self, paths: list[str]) -> None:
        user_paths = [path for path in paths if path != self._program_path]
        renamed = [path for path in user_paths if self._has_other_names(path)]
        if user_paths != paths or (renamed and not self._take_new_names(renamed)):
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
        if path == self._program_path:
            hints = undeclared_constants(self.environment) if self.environment else []
            return [*super().diagnostics(path), *hints]
        if self.environment is None:
            return []
        file = self.files.parsed(path)
        unloaded = [self._not_loaded(file.classes[index]) for index in self._loaded[path][None]]
        return [*super().diagnostics(path), *unloaded]

    def manifest_errors(self) -> list[Diagnostic]:
        """The loaders that the manifest names and the loader program lacks."""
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
        if path not in self.paths or path not in self._classes:
            return path in self.paths or path in self._classes
        return replaced(self._classes[path], self.files.parsed(path).classes) is None

    def _take_new_names(self, paths: list[str]) -> bool:
        """Tells whether what has been checked can be kept."""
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
        self.program.table.reconsider(old.reported | ({*old.declared_names} ^ {*new.declared_names}))
        return True

    def _start_afresh(self) -> None:
        self.program, self._views, self._loaded = Program(), {}, {}
        self._configuration = self.environment = None
        if self._program_path and self._program_path in self.paths:
            view = self._configuration = configuration_view(self.files.parsed(self._program_path))
            found = [
                *view.file.syntax_errors(),
                *super().diagnostics(view.file.path),
                *self.manifest_errors(),
            ]
            if not any(error.severity is Severity.ERROR for error in (*found, *self.manifest.errors)):
                self.environment = Environment(view.file.classes, self._universe())
        if self.environment:
            table, environment = self.program.table, self.environment
            self._scopes = {loader: LoaderScope(table, environment, loader) for loader in environment.loaders}

    def _universe(self) -> Universe:
        self._first_in_folder = {folder: {} for folders in self._folders.values() for folder in folders}
        for path, classes in self._classes.items():
            first = self._first_in_folder.get(os.path.dirname(path))
            for name in (cls.name.text for cls in classes):
                if first is not None and name:
                    first.setdefault(name, Declaration(path, name))
        return {
            loader: {
                name: d for folder in reversed(folders) for name, d in self._first_in_folder[folder].items()
            }
            for loader, folders in self._folders.items()
        }

    def _define(self, path: str) -> None:
        file = self.files.parsed(path)
        self._classes[path] = file.classes.copy()
        if self.environment is None:
            # Nothing is reported, but hover and navigation go on as if there were no loaders.
            table = self.program.table
            view = (self._views.get(path) or [View(self.program, FileScope(table), file)])[0]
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

    def _not_loaded(self, cls: ClassDecl) -> Diagnostic:
        name, at, path = cls.name.text, cls.place(cls.name), cls.source.path
        found = self._first_in_folder.get(os.path.dirname(path), {}).get(name)
        first = found and next(c for c in self.files.parsed(found.path).classes if c.name.text == name)
        if first and first is not cls:
            related = (Related(first.place(first.name), "first declared here"),)
            return Diagnostic(
                Code.DUPLICATE_DECLARATION, at, f"this folder already has a class `{name}`", "", related
            )
        note = (
            "No loader's `loadClass` gives it." if found else "Its folder is in none of `[loaders.folders]`."
        )
        return Diagnostic(
            Code.CLASS_NOT_LOADED, at, f"`{name}` is never loaded, so it is not checked", notes=(note,)
        )


def is_named_by_loaders(manifest: Manifest, path: str) -> bool:
    """The loader program, or a file of the universe."""
    loaders = manifest.loaders
    if loaders is None:
        return False
    in_universe = any(os.path.dirname(path) in folders for folders in loaders.folders.values())
    return path == loaders.program or (in_universe and not manifest.excludes(path))

"""Reads the manifest, `fickle.toml`, which says which files make a project and what class loaders it has."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.place import Source, Span
from ..source.text import encode
from ..source.wording import closest, describe_character, did_you_mean, quoted
from . import disk, spelling
from .disk import MANIFEST_NAME
from .toml_places import TomlPlaces

_PathTest = Callable[[str], bool]


@dataclass(slots=True)
class Loaders:
    """The `[loaders]` table of a manifest."""

    program: str
    """The path of the MCL file that declares the loaders."""
    initial: str
    """The name of the loader that the main program runs under."""
    folders: dict[str, list[str]]
    """The folders in which each loader finds class declarations."""
    initial_span: Span
    name_spans: dict[str, Span]
    """Where each key of `folders` stands in the manifest."""


@dataclass(slots=True)
class Manifest:
    """A project's settings, with absolute paths. If some have `errors`, the others still apply."""

    source: Source
    folder: str
    sources: list[str]
    """The folders under which the project's files lie."""
    exclude: list[re.Pattern[str]] = field(default_factory=list)
    has_loaders: bool = False
    loaders: Loaders | None = None
    """The `[loaders]` table. It is None if there is none, or if it is too faulty to use."""
    errors: list[Diagnostic] = field(default_factory=list)

    @property
    def paths(self) -> list[str]:
        """The paths of all the files and folders that the manifest names."""
        if self.loaders is None:
            return self.sources
        searched = [folder for folders in self.loaders.folders.values() for folder in folders]
        return [*self.sources, self.loaders.program, *searched]

    def excludes(self, path: str) -> bool:
        """Whether a file or folder matches one of the `exclude` patterns."""
        if not self.exclude:
            return False
        relative = spelling.composed(disk.relative(path, self.folder)).replace(os.sep, "/")
        return any(pattern.fullmatch(relative) for pattern in self.exclude)

    def includes(self, path: str) -> bool:
        """Whether a file lies under one of the source folders, and is neither excluded nor in a skipped
        folder.
        """
        return not self.excludes(path) and any(_walk_reaches(source, path) for source in self.sources)

    def files(self) -> list[str]:
        """The sorted paths of the project's source files on disk, without those of a project
        inside this one.
        """

        def enter(folder: str) -> bool:
            return not self.excludes(folder) and not os.path.isfile(os.path.join(folder, MANIFEST_NAME))

        paths = {path for source in self.sources for path in disk.walk(source, enter)}
        return sorted(p for p in paths if os.path.basename(p) != MANIFEST_NAME and not self.excludes(p))


def _walk_reaches(source: str, path: str) -> bool:
    """Whether `path` is under the folder `source`, with no folder between them that a walk skips."""
    if not path.startswith(os.path.join(source, "")):
        return False
    folder = os.path.dirname(path)
    while folder != source and not disk.is_skipped(folder):
        folder = os.path.dirname(folder)
    return folder == source


def read_manifest(
    source: Source,
    is_file: _PathTest = os.path.isfile,
    is_folder: _PathTest = os.path.isdir,
    as_on_disk: Callable[[str], str] = spelling.as_on_disk,
) -> Manifest:
    """The settings in a manifest's text. Faults do not raise, and are among the result's `errors`.

    `is_file` and `is_folder` tell whether the paths that it names exist, and `as_on_disk` spells them.
    """
    return _Reader(source, is_file, is_folder, as_on_disk).read()


class _Reader:
    """Fills in one `Manifest` from its text, and adds an error for each fault that it meets."""

    def __init__(
        self, source: Source, is_file: _PathTest, is_folder: _PathTest, as_on_disk: Callable[[str], str]
    ) -> None:
        self._is_file, self._is_folder, self._as_on_disk = is_file, is_folder, as_on_disk
        folder = os.path.dirname(source.path)
        self.manifest = Manifest(source, folder, sources=[folder])
        self.places = TomlPlaces(source)

    def read(self) -> Manifest:
        manifest = self.manifest
        table = self._parse()
        self._check_keys(table, (), ("sources", "exclude", "loaders"))
        if "sources" in table:
            manifest.sources = self._folders(table["sources"], ("sources",))
        patterns = self._strings(table.get("exclude", []), ("exclude",))
        manifest.exclude = [_glob(pattern, self._ignores_case()) for pattern in patterns]
        if "loaders" in table:
            manifest.has_loaders = True
            manifest.loaders = self._loaders(table["loaders"])
        return manifest

    def _ignores_case(self) -> bool:
        """Whether the disk that the manifest lies on ignores letter case."""
        return self._is_file(os.path.join(self.manifest.folder, MANIFEST_NAME.upper()))

    def _parse(self) -> dict[str, Any]:
        """The text as a TOML table. If it is not valid TOML, that is reported and the table is empty."""
        text = str(self.manifest.source.text).removeprefix("\ufeff")
        if not text.strip():
            return {}
        import tomllib

        try:
            return tomllib.loads(re.sub("\r\n?", "\n", text))
        except (ValueError, RecursionError) as error:
            reason, span = self.places.of_error(str(error))
            self._report_invalid_toml(reason, span)
            self.manifest.has_loaders = re.search(r"^\s*\[\s*loaders", text, re.MULTILINE) is not None
            return {}

    def _report_invalid_toml(self, reason: str, span: Span) -> None:
        """Report a TOML syntax error. An odd character at that place is named, since a pasted one looks
        right.
        """
        first = span.text[:1]
        if not first or (first.isascii() and first.isprintable()) or first.isalnum() or first in "\t\r\n":
            self._error(span, f"this is not valid TOML: {reason}")
            return
        plain = "an ordinary space" if first.isspace() else '`"`' if first in "“”„‘’«»" else None
        at = Span(span.source, span.start, span.start + len(encode(first)))
        message = f"this is not valid TOML: the character {describe_character(first)} cannot stand here"
        self._error(at, message, f"Write {plain} instead." if plain else "Delete it.")

    def _loaders(self, table: object) -> Loaders | None:
        """Read the `[loaders]` table and report its faults. It gives None without `program` or `initial`."""
        if not isinstance(table, dict):
            self._error(self.places.value("loaders"), "`loaders` must be a table: write `[loaders]`")
            return None
        reported = len(self.manifest.errors)
        self._check_keys(table, ("loaders",), ("program", "initial", "folders"))
        has_misspelt_key = len(self.manifest.errors) > reported
        required = {"program": "the loader program", "initial": "the loader of the main program"}
        for key, meaning in required.items():
            if table.get(key, "") == "" and not has_misspelt_key:
                self._error(self.places.key("loaders"), f"`[loaders]` needs `{key}`, the name of {meaning}")
            elif key in table and not isinstance(table[key], str):
                self._error(self.places.value("loaders", key), f"`{key}` must be a string")
        named = table.get("folders", {})
        if not isinstance(named, dict):
            self._error(self.places.value("loaders", "folders"), "`folders` must be a table of loaders")
            named = {}
        folders = {name: self._folders(value, ("loaders", "folders", name)) for name, value in named.items()}
        written, initial = table.get("program"), table.get("initial")
        if not (isinstance(written, str) and isinstance(initial, str) and written and initial):
            return None
        program, at = self._path(written), self.places.value("loaders", "program")
        if not written.lower().endswith(".mcl"):
            self._error(at, "the loader program must be a `.mcl` file")
        elif not self._is_file(program):
            self._error(at, f"there is no file `{written}`")
        spans = {name: self.places.key("loaders", "folders", name) for name in folders}
        initial_span = self.places.value("loaders", "initial")
        return Loaders(program, initial=initial, folders=folders, initial_span=initial_span, name_spans=spans)

    def _check_keys(self, table: dict[str, Any], above: tuple[str, ...], known: tuple[str, ...]) -> None:
        """Report each key of `table` that is not `known`. `above` is the chain of keys that leads to the
        table.
        """
        for key in table:
            if key not in known:
                meant = closest(key, known)
                note = did_you_mean(key, meant) if meant else f"The keys here are {quoted(known)}."
                self._error(self.places.key(*above, key), f"unknown key `{key}`", note)

    def _strings(self, value: object, key: tuple[str, ...]) -> list[str]:
        """The value of `key` as a list of strings. Any other value is reported, though a lone
        string is used.
        """
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            return value
        self._error(self.places.value(*key), f'`{key[-1]}` must be a list of strings, such as `["src"]`')
        return [value] if isinstance(value, str) else []

    def _folders(self, value: object, key: tuple[str, ...]) -> list[str]:
        """The absolute paths of the folders that the value of `key` lists. Missing ones are reported, and
        kept.
        """
        written = self._strings(value, key)
        for index, folder in enumerate(written):
            if not self._is_folder(self._path(folder)):
                self._error(self.places.item(key, index), f"there is no folder `{folder}`")
        return [self._path(folder) for folder in written]

    def _path(self, written: str) -> str:
        """The absolute form of a path that is written relative to the manifest, with either kind of slash."""
        path = os.path.join(self.manifest.folder, written.replace("\\", "/"))
        return self._as_on_disk(os.path.normpath(path))

    def _error(self, at: Span, message: str, *notes: str) -> None:
        self.manifest.errors.append(Diagnostic(Code.BAD_MANIFEST, at, message, notes=notes))


def _glob(pattern: str, ignores_case: bool) -> re.Pattern[str]:
    """The regular expression for an `exclude` pattern.

    `*` and `?` stay within a name, and `**` spans folders. What matches a folder matches all in it.
    """
    pattern = re.sub(r"(/\*\*)?/?$", "", spelling.composed(pattern).replace("\\", "/").removeprefix("./"))
    parts = {"**/": "(?:[^/]+/)*", "**": ".*", "*": "[^/]*", "?": "[^/]"}
    pieces = re.findall(r"\*\*/|\*\*|.", re.sub(r"\*{3,}", "**", pattern), re.DOTALL)
    expression = "".join(parts.get(piece) or re.escape(piece) for piece in pieces) + "(?:/.*)?"
    return re.compile(expression, re.DOTALL | (re.IGNORECASE if ignores_case else re.NOFLAG))

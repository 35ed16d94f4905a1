"""The current text of every file: an editor's buffer if there is one, else what is on disk."""

from __future__ import annotations

import os
from collections.abc import Hashable

from ..sharing.file import SharingFile
from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect, dialect_of
from ..source.encoding import UTF_8, stray_bytes
from ..source.limits import count_links, make_room_for
from ..source.place import Source, Span
from ..source.text import Text, changed_range
from ..syntax.file import ParsedFile
from . import disk, spelling
from .manifest import Manifest

_EMPTY = Text(b"")


def parse(path: str, text: Text, dialect: Dialect) -> ParsedFile | SharingFile:
    """Parse a text with the front end of its dialect."""
    return SharingFile(path, text) if dialect is Dialect.SHARING else ParsedFile(path, text, dialect)


class _Entry:
    """What is known of one file: its current text, its parse, and how it was last read from disk."""

    __slots__ = ("encoding", "problem", "source", "stamp", "text")

    def __init__(self) -> None:
        self.text = _EMPTY
        self.source: Source | None = None
        """The parsed file. It catches up with `text` only when asked for, so a burst of edits costs one
        parse.
        """
        self.stamp: Hashable | None = None
        self.encoding = UTF_8
        self.problem: str | None = None
        """Why the file could not be read, if it could not."""


class Files:
    """The texts and parses of files by path. A file is read and parsed when it is first asked for."""

    def __init__(self, is_isolated: bool = False) -> None:
        self.is_isolated = is_isolated
        """Whether the buffers are the only files, so that nothing on disk counts."""
        self.buffers: dict[str, Dialect | None] = {}
        """The dialect of each file that is open in the editor. A manifest has None."""
        self._entries: dict[str, _Entry] = {}
        self._manifests: dict[str, str | None] = {}
        """The answers that `manifest_above` has given, by folder."""
        self._links = 0
        """How many links (see `source.limits`) the parsed texts have in all."""

    def open(self, path: str, text: Text, dialect: Dialect | None) -> None:
        """Let `text` stand for the file, whatever is on disk. A change of dialect drops the old parse."""
        entry = self._entries.get(path)
        if entry is None or (entry.source and entry.source.dialect is not dialect):
            entry = self._entries[path] = _Entry()
        self.buffers[path] = dialect
        if entry.text.data != text.data:
            entry.text = text

    def close(self, path: str) -> None:
        """Drop a buffer, and go back to what is on disk. If the disk cannot stand in for it,
        forget the file.
        """
        dialect = self.buffers.pop(path)
        if os.path.isabs(path) and dialect is dialect_of(path):
            self._read(path, self._entries[path])
        else:
            del self._entries[path]

    def close_unread(self, path: str) -> None:
        """Drop a buffer that holds just what was last read from disk, without reading the file again.

        If the file has changed on disk since, the next `reload` still notices that.
        """
        del self.buffers[path]

    def dialect(self, path: str) -> Dialect | None:
        """The dialect that the editor gave an open file, or else the one that the extension names."""
        return self.buffers[path] if path in self.buffers else dialect_of(path)

    def is_file_of(self, path: str, dialect: Dialect) -> bool:
        """Whether a path is a file's, and has this dialect by its extension and, if open, in
        the editor too.
        """
        return os.path.isabs(path) and dialect_of(path) is dialect and self.dialect(path) is dialect

    def manifest_above(self, folder: str) -> str | None:
        """The path of the nearest manifest in or above a folder, or None if there is none."""
        if folder not in self._manifests:
            path, parent = os.path.join(folder, disk.MANIFEST_NAME), os.path.dirname(folder)
            above = None if parent == folder else parent
            self._manifests[folder] = path if self.exists(path) else above and self.manifest_above(above)
        return self._manifests[folder]

    def belongs_to(self, manifest: Manifest, path: str) -> bool:
        """Whether a file is among a manifest's sources, and not in another project nested inside that one."""
        return manifest.includes(path) and self.manifest_above(os.path.dirname(path)) == manifest.source.path

    def find_manifests_again(self) -> bool:
        """Look again for the manifest above each known folder, and tell whether any has come or gone."""
        known, self._manifests = self._manifests, {}
        return {folder: self.manifest_above(folder) for folder in known} != known

    def exists(self, path: str) -> bool:
        """Whether a path is that of an open buffer or of a regular file on disk."""
        return path in self.buffers or (not self.is_isolated and disk.stamp(path) is not None)

    def is_folder(self, path: str) -> bool:
        """Whether a path is that of a folder on disk or, if the files are isolated, of one with a buffer."""
        inside = os.path.join(path, "")
        return os.path.isdir(path) or (
            self.is_isolated and any(one.startswith(inside) for one in self.buffers)
        )

    def as_on_disk(self, path: str) -> str:
        """A path in the disk's spelling. Isolated files have no disk, so then it stays as it is."""
        return path if self.is_isolated else spelling.as_on_disk(path)

    def holds(self, path: str) -> bool:
        """Whether a file's text is held under just this path."""
        return path in self._entries

    def loaded(self) -> list[str]:
        """The paths of all files whose text is held."""
        return list(self._entries)

    def text(self, path: str) -> Text:
        return self._entry(path).text

    def source(self, path: str) -> Source:
        """The file with its current text. It is parsed, unless it is a manifest."""
        entry = self._entry(path)
        if entry.source is None:
            dialect = self.dialect(path)
            self._make_room(b"", entry.text.data)
            entry.source = parse(path, entry.text, dialect) if dialect else Source(path, entry.text, None)
        elif entry.source.text is not entry.text:
            self._make_room(entry.source.text.data, entry.text.data)
            if isinstance(entry.source, ParsedFile | SharingFile):
                entry.source.update(entry.text)
            else:
                entry.source.text = entry.text
        return entry.source

    def parsed(self, path: str) -> ParsedFile:
        """The parsed file at a path, which must be that of a `.fickle`, `.statej` or `.mcl` file."""
        source = self.source(path)
        assert isinstance(source, ParsedFile)
        return source

    def problems(self, path: str) -> list[Diagnostic]:
        """The diagnostics about reading a file: that it is unreadable, or not UTF-8. A buffer has none."""
        entry, start = self._entry(path), Span(self.source(path), 0, 0)
        if path in self.buffers:
            return []
        if entry.problem:
            return [Diagnostic(Code.UNREADABLE_FILE, start, f"this file cannot be read: {entry.problem}")]
        if entry.encoding.has_stray_bytes:
            note = "The rest of the file is read as UTF-8. Delete the byte, or type its character again."
            return [
                Diagnostic(Code.ENCODING, span, f"the byte 0x{byte:02X} is not UTF-8", notes=(note,))
                for span, byte in stray_bytes(start.source)
            ]
        if entry.encoding.is_guessed:
            notes = ("Save it as UTF-8 to be sure that every character is read as meant.",)
            message = "this file is not UTF-8, so it is read as Windows-1252"
            return [Diagnostic(Code.ENCODING, start, message, notes=notes)]
        return []

    def reload(self, path: str) -> bool:
        """Read a file again if it has changed on disk, and tell whether it has."""
        entry = self._entries.get(path)
        if entry is None or path in self.buffers or disk.stamp(path) == entry.stamp:
            return False
        self._read(path, entry)
        return True

    def forget(self, path: str) -> None:
        """Drop a file's text and parse, unless it is open in the editor."""
        if path not in self.buffers:
            self._entries.pop(path, None)

    def _make_room(self, old: bytes, new: bytes) -> None:
        """Let tree walks go as deep as the files may need, once the text `new` has replaced `old`."""
        start, old_end, new_end = changed_range(old, new)
        self._links += count_links(new[start:new_end]) - count_links(old[start:old_end])
        make_room_for(self._links)

    def _entry(self, path: str) -> _Entry:
        """The entry for a path. If there is none yet, the file is read from disk."""
        entry = self._entries.get(path)
        if entry is None:
            entry = self._entries[path] = _Entry()
            self._read(path, entry)
        return entry

    def _read(self, path: str, entry: _Entry) -> None:
        """Fill an entry from disk. A missing or unreadable file gets the empty text."""
        entry.stamp, entry.problem = disk.stamp(path), None
        text, entry.encoding = _EMPTY, UTF_8
        try:
            if entry.stamp is not None:
                text, entry.encoding = disk.read(path)
        except OSError as error:
            entry.problem = error.strerror or str(error)
        if text.data != entry.text.data:
            entry.text = text

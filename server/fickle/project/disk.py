"""Finding and reading files. Paths are absolute, normalised and spelt as on disk, with links unresolved."""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Hashable

from ..source.dialect import dialect_of
from ..source.encoding import UTF_8, Encoding, decode_file
from ..source.limits import MAX_FILE_BYTES
from ..source.text import Text

MANIFEST_NAME = "fickle.toml"
_SKIPPED = ("node_modules", "__pycache__")


def stamp(path: str) -> Hashable | None:
    """A value that changes whenever the file does.

    It is None for anything but a regular file, so that nobody opens a pipe, which would block.
    """
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    is_file = stat.S_ISREG(status.st_mode)
    return (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino) if is_file else None


def read(path: str) -> tuple[Text, Encoding]:
    """A file's text and encoding. Raises `OSError`.

    If the file is over the size limit, only enough is read to show that.
    """
    with open(path, "rb") as file:
        is_small = os.fstat(file.fileno()).st_size <= MAX_FILE_BYTES
        raw = file.read() if is_small else file.read(MAX_FILE_BYTES + 1)
    return decode_file(raw) if is_small else (Text(raw), UTF_8)


def sources_in(folder: str) -> list[str]:
    """The sorted paths of the source files directly in a folder."""
    return _each_once([entry for entry in _entries(folder) if dialect_of(entry.name) and _is_file(entry)])


def relative(path: str, folder: str) -> str:
    """The way from a folder to a path, or the path itself if there is none, as between two drives."""
    try:
        return os.path.relpath(path, folder)
    except (OSError, ValueError):
        return path


def is_skipped(folder: str) -> bool:
    """Whether a walk stays out of a folder, because it is hidden, or holds packages or a
    virtual environment.
    """
    name = os.path.basename(folder)
    return name.startswith(".") or name in _SKIPPED or os.path.exists(os.path.join(folder, "pyvenv.cfg"))


def walk(folder: str, enter: Callable[[str], bool] | None = None) -> list[str]:
    """The sorted paths of the sources and manifests under a folder. `enter` can rule out a subfolder.

    A file that several paths lead to is given once, and if possible by a path without a link.
    """
    found: list[os.DirEntry[str]] = []
    seen: set[str] = set()
    pending, linked = [folder], list[str]()
    while pending or linked:
        current = pending.pop() if pending else linked.pop(0)
        real = os.path.realpath(current)
        if real in seen:
            continue
        seen.add(real)
        for entry in _entries(current):
            if (dialect_of(entry.name) or entry.name == MANIFEST_NAME) and _is_file(entry):
                found.append(entry)
            elif _is_folder(entry) and not is_skipped(entry.path) and (enter is None or enter(entry.path)):
                (linked if entry.is_symlink() else pending).append(entry.path)
    return _each_once(found)


def _entries(folder: str) -> list[os.DirEntry[str]]:
    """What a folder holds, in name order. The list is empty if the folder cannot be read."""
    try:
        with os.scandir(folder) as entries:
            return sorted(entries, key=lambda entry: entry.name)
    except (OSError, ValueError):
        return []


def _is_file(entry: os.DirEntry[str]) -> bool:
    """Whether an entry is a regular file, or a link to one. A broken link is not."""
    return os.path.isfile(entry.path) if entry.is_symlink() else entry.is_file(follow_symlinks=False)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    """Whether an entry is a folder, or a link to one. A broken link is not."""
    return os.path.isdir(entry.path) if entry.is_symlink() else entry.is_dir(follow_symlinks=False)


def _each_once(entries: list[os.DirEntry[str]]) -> list[str]:
    """The sorted paths of the entries, without the links that lead to a file which is listed anyway."""
    if not any(entry.is_symlink() for entry in entries):
        return sorted(entry.path for entry in entries)
    by_real_path: dict[str, str] = {}
    for entry in sorted(entries, key=lambda entry: entry.is_symlink()):
        by_real_path.setdefault(os.path.realpath(entry.path), entry.path)
    return sorted(by_real_path.values())

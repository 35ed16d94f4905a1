"""Writing sources into a folder that may also hold a user's own files.

Each file begins with a checksum of its name and text. One that matches is as the translator left it,
so replacing or removing it loses nothing.
"""

from __future__ import annotations

import zlib
from pathlib import Path

from ..project.rewrite import rewrite


class NotOursError(Exception):
    """Nothing has been written, because these files are in the way."""

    def __init__(self, paths: list[Path]) -> None:
        self.paths = paths


def write_sources(folder: Path, sources: dict[str, str]) -> None:
    """Also removes what an earlier translation wrote and this one does not. Raises `OSError`."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / name for name in sources]
    foreign = [path for path in paths if (path.exists() or path.is_symlink()) and not _is_ours(path)]
    if foreign:
        raise NotOursError(foreign)
    for path in folder.glob("*.java"):
        if path.name not in sources and _is_ours(path):
            path.unlink()
    for path in paths:
        text = sources[path.name].encode()
        content = _heading(path, text) + b"\n" + text
        if not path.exists():
            _create(path, content)
        elif path.read_bytes() != content:
            rewrite(str(path), content)


def _create(path: Path, content: bytes) -> None:
    """Half a file would not be recognised next time."""
    with path.open("xb") as file:
        try:
            file.write(content)
            file.flush()
        except BaseException:
            path.unlink()
            raise


def _heading(path: Path, text: bytes) -> bytes:
    checksum = zlib.crc32(path.name.lower().encode(errors="replace") + text)
    return b"// Written by fickle translate, which replaces this file unless you edit it. (%08x)" % checksum


def _is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    try:
        # Version control may have changed the line ends.
        first, _, text = path.read_bytes().replace(b"\r\n", b"\n").partition(b"\n")
    except PermissionError:
        return False
    return first == _heading(path, text)

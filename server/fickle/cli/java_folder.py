"""Writes translated Java into a folder that may also hold a user's own files.

Each file begins with a heading that holds a checksum of its name and text. A file whose heading matches is
*ours*: it is as the translator left it, so replacing or removing it loses nothing.
"""

from __future__ import annotations

import zlib
from pathlib import Path

from ..project.rewrite import rewrite
from ..source.wording import quoted
from .console import UsageError


def write_sources(folder: Path, sources: dict[str, str]) -> None:
    """Write each source under its file name, and remove the files of ours that are not among them.

    If a file that is not ours is in the way, this raises `UsageError` and writes nothing. It may also raise
    `OSError`.
    """
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / name for name in sources]
    foreign = [path for path in paths if (path.exists() or path.is_symlink()) and not _is_ours(path)]
    if foreign:
        raise UsageError(
            f"nothing was written, since that would replace {quoted(map(str, foreign))}, which fickle "
            "did not write or you have edited. Move what is in the way, or choose another folder"
        )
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
    """Write a new file, and remove it again if that fails, since half a file would not be ours next time."""
    with path.open("xb") as file:
        try:
            file.write(content)
            file.flush()
        except BaseException:
            path.unlink()
            raise


def _heading(path: Path, text: bytes) -> bytes:
    """The first line for a file with this name and text, which holds their checksum."""
    checksum = zlib.crc32(path.name.lower().encode(errors="replace") + text)
    return b"// Written by fickle translate, which replaces this file unless you edit it. (%08x)" % checksum


def _is_ours(path: Path) -> bool:
    """Whether a path is a regular file whose heading matches its name and the rest of its text."""
    if path.is_symlink() or not path.is_file():
        return False
    try:
        # Version control may have changed the line ends.
        first, _, text = path.read_bytes().replace(b"\r\n", b"\n").partition(b"\n")
    except PermissionError:
        return False
    return first == _heading(path, text)

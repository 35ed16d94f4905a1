"""Gives each file one path, on disks where several spellings of a name reach the same file.

Windows and macOS ignore letter case, and macOS also takes `ë` and `e` with a combining mark for the same. The
analysis compares paths as text, so a path from a user, an editor or a manifest goes through here first.
"""

from __future__ import annotations

import os
import unicodedata

from .disk import MANIFEST_NAME


def absolute(path: str) -> str:
    """The path by which the analysis knows what a user has named. Links stay unresolved."""
    return as_on_disk(os.path.abspath(path))


def as_on_disk(path: str) -> str:
    """A normalised absolute path, with each name that exists spelt as its folder lists it.

    Where the disk tells spellings apart, as is usual on Linux, no folder is listed.
    """
    folder, names = path, list[str]()
    while True:
        parent, name = os.path.split(folder)
        if not name:
            drive, rest = os.path.splitdrive(folder)
            folder = drive.upper() + rest if drive.endswith(":") else folder
            break
        others = _other_spellings(name)
        if others and os.path.lexists(folder):
            if any(os.path.lexists(os.path.join(parent, other)) for other in others):
                name = _listed_name(parent, name)
            elif parent.isascii():
                # This disk minds letter case, and the folders above have no accent to be written otherwise.
                break
        names.append(name)
        folder = parent
    return os.path.join(folder, *reversed(names))


def composed(text: str) -> str:
    """The text with each accent joined to its letter, as a keyboard types it."""
    return unicodedata.normalize("NFC", text)


def _other_spellings(name: str) -> set[str]:
    """A few names that some disks take for the same as this one."""
    # The capital of `ß` is `SS`, which no disk takes for the same.
    swapped = "".join(other if len(other := letter.swapcase()) == 1 else letter for letter in name)
    return {swapped, composed(name), unicodedata.normalize("NFD", name)} - {name}


def _listed_name(folder: str, name: str) -> str:
    """The entry of a folder that `name` reaches, or `name` itself if the folder does not tell."""
    try:
        entries = os.listdir(folder)
    except OSError:
        return name
    if name not in entries:
        alike = [entry for entry in entries if _folded(entry) == _folded(name)]
        name = alike[0] if len(alike) == 1 else name
    # A manifest is looked for under one name, so it keeps that name however the disk spells it.
    is_manifest = name.lower() == MANIFEST_NAME and MANIFEST_NAME not in entries
    return MANIFEST_NAME if is_manifest else name


def _folded(name: str) -> str:
    return composed(name).casefold()

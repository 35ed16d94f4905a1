"""The languages that the toolchain reads."""

from __future__ import annotations

import os
from enum import Enum


class Dialect(Enum):
    """One of the four languages. Its value is both the file extension and the editor's language id."""

    FICKLE = "fickle"
    STATEJ = "statej"
    MCL = "mcl"
    SHARING = "sharing"


_BY_EXTENSION = {f".{dialect.value}": dialect for dialect in Dialect}


def dialect_of(path: str) -> Dialect | None:
    """The dialect that a path's extension names, in any letter case, or None if it names none."""
    return _BY_EXTENSION.get(os.path.splitext(path)[1].lower())

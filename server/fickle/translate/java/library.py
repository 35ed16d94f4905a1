"""The Java sources under `runtime/`, which are written out beside every translation."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files

_PARTS = ("common", "fickle", "statej", "notify", "fifo")


@cache
def sources(part: str) -> dict[str, str]:
    """Read the Java files in one folder of `runtime/`, and give their texts by class name."""
    folder = files(__package__) / "runtime" / part
    found = sorted(folder.iterdir(), key=lambda file: file.name)
    return {f.name.removesuffix(".java"): f.read_text("utf-8") for f in found if f.name.endswith(".java")}


@cache
def class_names() -> frozenset[str]:
    """Give the names of the classes that the runtime defines, or uses without an import.

    A class of the program must not take one of them, since it would hide that class.
    """
    names: set[str] = set()
    for part in _PARTS:
        for text in sources(part).values():
            code = re.sub(r'/\*.*?\*/|//[^\n]*|"[^"\n]*"', "", text, flags=re.S)
            used = set(re.findall(r"(?<![\w.])[A-Z][a-z]\w*", code))
            hidden = re.findall(
                r"^import [\w.]+\.(\w+);|^ +(?:\w+ )*(?:class|record|enum) (\w+)", code, flags=re.M
            )
            names |= used.difference(*hidden)
    return frozenset(names)

"""Does for paths what a Unix shell would have done, since the shells of Windows pass them on as typed."""

from __future__ import annotations

import argparse
import os
import re

from .console import UsageError


def expand_paths(options: argparse.Namespace) -> None:
    """Replace a command's PATH and FILE arguments by what they match. A FILE may match only one."""
    if hasattr(options, "paths"):
        options.paths = [path for given in options.paths for path in _matches(given)]
    for name in ("file", "path", "teachers"):
        if given := getattr(options, name, None):
            first, *others = _matches(given)
            if others:
                raise UsageError(f"`{given}` matches both `{first}` and `{others[0]}`: name only one")
            setattr(options, name, first)


def has_wildcard(path: str) -> bool:
    return "*" in path or "?" in path.removeprefix("\\\\?\\")


def _matches(given: str) -> list[str]:
    """The sorted paths that an argument stands for. One that exists, or matches nothing, is left as it is."""
    if os.path.lexists(given):
        return [given]
    # Windows PowerShell completes a folder as `'.\my work\'`, and passes that on as `.\my work"`.
    path = os.path.expanduser(given.removesuffix('"'))
    if not has_wildcard(path):
        return [path if os.path.lexists(path) else given]
    import glob

    pattern = re.sub(r"[^/\\]+", lambda name: _as_pattern(name[0]), path)
    return sorted(glob.glob(pattern, recursive=True)) or [given]


def _as_pattern(name: str) -> str:
    """One name of a path as `glob` takes it. As on Windows, a bracket is no wildcard and case is ignored."""
    name = name.replace("[", "[[]")
    if not has_wildcard(name):
        return name
    return "".join(f"[{c}{c.swapcase()}]" if c.isalpha() and len(c.swapcase()) == 1 else c for c in name)

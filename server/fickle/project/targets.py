"""Finds the files that a user means by the paths on a command line, and gathers their diagnostics."""

from __future__ import annotations

import errno
import os
import stat

from ..source.codes import Severity
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect, dialect_of
from ..source.wording import joined
from . import disk, spelling
from .analysis import Analysis, is_manifest


class NotASourceError(ValueError):
    """A path exists, but names nothing that the toolchain reads."""


def shown_path(path: str) -> str:
    """A path as it is shown to the user, which is relative to the current folder where that is possible."""
    return disk.relative(path, os.curdir) if os.path.isabs(path) else path


def files_at(analysis: Analysis, given: str) -> list[str]:
    """The sources and manifests that a file or folder stands for. Raises `OSError` or `NotASourceError`."""
    mode = os.stat(given).st_mode
    # After a link, `..` leads somewhere else than the text suggests.
    path = os.path.abspath(given)
    if not (os.path.exists(path) and os.path.samefile(path, given)):
        path = os.path.realpath(given)
    path = spelling.as_on_disk(path)
    if stat.S_ISDIR(mode):
        if not _can_list(path):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), given)
        return analysis.discover(path)
    if not stat.S_ISREG(mode):
        raise NotASourceError(f"`{given}` is neither a regular file nor a folder")
    if dialect_of(path) is None and not is_manifest(path):
        extensions = joined([f"`.{dialect.value}`" for dialect in Dialect], "or")
        raise NotASourceError(f"`{given}` is not a source file: its name must end in {extensions}")
    return [path]


def unreadable_folders(analysis: Analysis, given: str) -> list[str]:
    """The folders under `given` that may hold sources, but cannot be listed."""
    closed = []

    def enter(folder: str) -> bool:
        if _can_list(folder):
            return True
        governing = analysis.manifest_path(folder)
        if governing is None or analysis.manifest(governing).includes(os.path.join(folder, "any")):
            closed.append(folder)
        return False

    disk.walk(spelling.absolute(given), enter)
    return closed


def diagnose(analysis: Analysis, paths: list[str], suspects: list[str] | None = None) -> list[Diagnostic]:
    """The diagnostics of these files, sorted by shown path and then by place.

    Errors in their manifests and loader programs come too, since those keep the files from being checked. If
    `suspects` is given, only those files are checked, and the others are taken to have no diagnostics.
    """
    found: dict[str, list[Diagnostic]] = {path: [] for path in paths}
    found |= {path: analysis.diagnostics(path) for path in (found if suspects is None else suspects)}
    manifests = {analysis.manifest_path(path) for path in found if dialect_of(path) is not Dialect.SHARING}
    for manifest in filter(None, manifests):
        loaders = analysis.manifest(manifest).loaders
        for path in [manifest, loaders.program] if loaders else [manifest]:
            if path not in found:
                found[path] = [d for d in analysis.diagnostics(path) if d.severity is Severity.ERROR]
    with_findings = sorted((path for path in found if found[path]), key=shown_path)
    return [diagnostic for path in with_findings for diagnostic in found[path]]


def _can_list(folder: str) -> bool:
    return os.access(folder, os.R_OK | os.X_OK)

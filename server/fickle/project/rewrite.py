"""Replacing the content of a user's file, so that a failure at any point leaves it whole."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
import tempfile


def rewrite(path: str, content: bytes) -> None:
    """Replace a file's content in one step, by renaming a temporary file over it. Raises `OSError`.

    The file keeps its permissions, its owner where that is allowed, and the symbolic links to it.
    """
    target = os.path.realpath(path)
    status = os.stat(target)
    # Renaming over a file needs no right to write to it.
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    handle, temporary = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".fickle-", suffix=".tmp")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        if hasattr(os, "chown"):
            with contextlib.suppress(OSError):
                os.chown(temporary, status.st_uid, status.st_gid)
        os.chmod(temporary, stat.S_IMODE(status.st_mode))
        os.replace(temporary, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
        raise

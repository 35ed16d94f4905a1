import errno
import gc
import os
import stat
from typing import NamedTuple

import pytest
from fickle.cli import main
from fickle.project import disk, targets


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes files into an empty current folder."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def fickle(write, capsys, monkeypatch):
    """Runs the command in this process."""
    for name in ("NO_COLOR", "FORCE_COLOR", "FICKLE_TRACEBACK"):
        monkeypatch.delenv(name, raising=False)

    def run(*arguments):
        return Outcome(main(arguments), *capsys.readouterr())

    yield run
    gc.unfreeze()


@pytest.fixture
def obey_modes(monkeypatch):
    """The superuser can read any file, so refuse on its behalf."""
    read = disk.read

    def is_allowed(path):
        return bool(os.stat(path).st_mode & stat.S_IRUSR)

    def read_if_allowed(path):
        if not is_allowed(path):
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return read(path)

    if not hasattr(os, "geteuid") or os.geteuid() == 0:
        monkeypatch.setattr(disk, "read", read_if_allowed)
        monkeypatch.setattr(targets, "_can_list", is_allowed)

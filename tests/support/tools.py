"""Programs that some tests use, but that nobody must install in order to run `make test`."""

import os
import shutil
import subprocess
import sys
import sysconfig
from functools import cache

import pytest

# The environment's own folder comes first. It holds `fickle`, and `nvim` wherever pip has one.
PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])

# These can be on the path and still not do: macOS has a `javac` with no JDK behind it, a JDK may be too old,
# and Emacs before 29 has no Eglot. Each succeeds with these arguments only if it will do.
_TRIALS = {
    "javac": ["--release", "17", "--version"],
    "emacs": ["--batch", "--eval", "(require 'eglot)"],
}

needs_unix = pytest.mark.skipif(sys.platform == "win32", reason="needs the files or processes of Unix")
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def need(program):
    """Gives the program's path, or skips the rest of the test. `pytest --no-skips` fails the run for that."""
    return _usable(program) or pytest.skip(f"needs {program}")


@cache
def _usable(program):
    path = shutil.which(program, path=PATH)
    if path and program in _TRIALS:
        trial = subprocess.run([path, *_TRIALS[program]], stdin=subprocess.DEVNULL, capture_output=True)
        return path if trial.returncode == 0 else None
    return path

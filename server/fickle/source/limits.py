"""How much input the toolchain takes on."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

MAX_FILE_BYTES = 16 * 1024 * 1024
MAX_NESTING = 500
MAX_CALL_DEPTH = 100_000

_RECURSION_LIMIT = 100_000_000


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Let tree walks follow a sum of 10,000 terms, or a chain of calls as long as the program.

    Since Python 3.11 a call from Python to Python takes no C stack, so only memory bounds it. A
    recursive walk must therefore not recurse through C: no generator, `map`, property, `*args` call
    or constructor between two of its levels. List comprehensions are fine.
    """
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _RECURSION_LIMIT))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


@contextmanager
def without_collector() -> Iterator[None]:
    """For building what lives until the command ends, when collecting only costs time, at exit too."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()

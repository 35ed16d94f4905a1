"""How much input the toolchain takes on, and how Python is set up to cope with that much.

Tree walks are plain recursion, and a long program makes them deep: `1 + 1 + … + 1` is a tree as deep as it
is long, and the checker follows a call into the body that is called. So no fixed recursion limit both lets
every program through and stops a walk that has run away before it fills the memory. The limit grows with the
input instead.

A *link* is a piece of text that can make a walk go one level deeper: an operator, a dot, an opening bracket
or a brace. `a.f + m(1)` has three (`.`, `+` and `(`), so it adds 3 * 8 frames to the base of a million. A
walk that passes the limit is a fault in the toolchain, and its `RecursionError` is an internal error.
"""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

MAX_FILE_BYTES = 16 * 1024 * 1024
MAX_NESTING = 500
MAX_CALL_DEPTH = 100_000

_BASE_FRAMES = 1_000_000
"""This covers what grows while a program runs: the steps of a class loader, and the terms of a reduction."""
_FRAMES_PER_LINK = 8
"""The deepest walks take 5 frames for an operator or a dot, and 8 for a call among a call's arguments. They
take 18 for a method in a chain of calls, which has at least 4 links, and 14 for a subclass, which has 2."""
_LARGEST_C_INT = 2**31 - 1
_FRAMES_REPORTED = 200

_recursion_limit = _BASE_FRAMES
_is_limit_raised = False


def count_links(source: bytes) -> int:
    """The number of links in some source text. Those in comments and strings count too."""
    return len(source) - len(source.translate(None, b"+-*/%&|<>=!.([{}")) + source.count(b"instanceof")


def make_room_for(links: int) -> None:
    """Let `deep_recursion` cover a program with this many links, at once and for the rest of the process."""
    global _recursion_limit
    _recursion_limit = min(max(_recursion_limit, _BASE_FRAMES + _FRAMES_PER_LINK * links), _LARGEST_C_INT)
    if _is_limit_raised:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _recursion_limit))


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Raise Python's recursion limit far enough for any walk over the programs that have been read.

    Since Python 3.11 a call from Python to Python takes no C stack, so only memory bounds it. A
    recursive walk must therefore not recurse through C: no generator, `map`, property, `*args` call
    or constructor between two of its levels. List comprehensions are fine.
    """
    global _is_limit_raised
    is_outermost, before = not _is_limit_raised, sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _recursion_limit))
    _is_limit_raised = True
    try:
        yield
    except (RecursionError, MemoryError, SystemError) as error:
        # Python 3.11 raises `SystemError` by mistake when it has no memory for another frame.
        if _shorten_traceback(error) and isinstance(error, SystemError) and sys.version_info < (3, 12):
            raise MemoryError from error
        raise
    finally:
        # An inner block may have read a file, and the blocks around it still need the room made for that.
        if is_outermost:
            _is_limit_raised = False
            sys.setrecursionlimit(before)


def _shorten_traceback(error: Exception) -> bool:
    """Cut a traceback down to its outermost frames, and tell whether it was long enough to need that.

    Logging a million frames would take many seconds.
    """
    entry = error.__traceback__
    for _ in range(_FRAMES_REPORTED):
        entry = entry and entry.tb_next
    if entry:
        entry.tb_next = None
    return entry is not None


@contextmanager
def without_collector() -> Iterator[None]:
    """Switch off the garbage collector for a block, and exempt all that then exists from later collections.

    Use it to build what lives until the command ends, where collecting would only cost time.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()

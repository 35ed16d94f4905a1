"""Uses the other cores in a batch run: forked copies of the analysis find out which files are clean.

A file is *clean* if it has no diagnostics. Diagnostics hold syntax trees and symbols, so they stay in one
process. A copy only says which files are clean, and whatever it does not vouch for is checked as usual, so
its failure changes no result.
"""

from __future__ import annotations

import os
import signal
from contextlib import ExitStack, suppress
from typing import NoReturn

from .analysis import Analysis

_BYTES_WORTH_A_PROCESS = 100_000
_MOST_PROCESSES = 4
_CLEAN = b"."


def without_clean_files(analysis: Analysis, paths: list[str]) -> list[str]:
    """The given paths, less those found to be clean. If forking would not pay, none is left out.

    This forks the process, so no other thread may be running.
    """
    size = sum(len(analysis.files.text(path).data) for path in paths)
    processes = min(_cores(), _MOST_PROCESSES, len(paths), size // _BYTES_WORTH_A_PROCESS)
    if processes < 2 or not hasattr(os, "fork"):
        return paths
    for path in paths:
        analysis.group(path)
    # Neighbours tend to need the same classes, so each process takes one run of files.
    own, *shares = [
        paths[len(paths) * n // processes : len(paths) * (n + 1) // processes] for n in range(processes)
    ]
    with ExitStack() as cleanup:
        pipes = [_start_child(analysis, share, cleanup) for share in shares]
        clean = {path for path in own if not analysis.diagnostics(path)}
        for share, pipe in zip(shares, pipes, strict=True):
            with open(pipe, "rb", closefd=False) as answers:
                clean.update(path for path in share if answers.read(1) == _CLEAN)
    return [path for path in paths if path not in clean]


def _cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_child(analysis: Analysis, paths: list[str], cleanup: ExitStack) -> int:
    """Fork a child that screens `paths`, and give the pipe on which it writes a byte for each.

    If the fork fails, the pipe is simply empty. `cleanup` closes the pipe and ends the child.
    """
    reading, writing = os.pipe()
    cleanup.callback(os.close, reading)
    with suppress(OSError):
        child = os.fork()
        if child == 0:
            _screen(analysis, paths, reading, writing)
        cleanup.callback(_end_child, child)
    os.close(writing)
    return reading


def _screen(analysis: Analysis, paths: list[str], reading: int, writing: int) -> NoReturn:
    """Do a child's work: write a byte for each file that tells whether it is clean, and then exit."""
    try:
        # Without a reader of its own, its next write fails once the parent has gone.
        os.close(reading)
        for path in paths:
            os.write(writing, b"!" if analysis.diagnostics(path) else _CLEAN)
    finally:
        os._exit(0)


def _end_child(child: int) -> None:
    """Kill a child process, in case it still runs, and wait for it."""
    with suppress(OSError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)

"""Spreads jobs over the cores, so that a job which kills or stalls its process costs no other its result.

The pools of the standard library lose all their pending work, or wait for ever, when one process dies.
"""

from __future__ import annotations

import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")
_LONGEST_WAIT = 60.0


class Bounds(NamedTuple):
    """What one job may take. They catch what the machine cannot count, such as the checker's work."""

    seconds: float = float("inf")
    memory: int | None = None
    """The bytes that its process may have, on a system that can limit them."""


def in_parallel(
    work: Callable[[_Job], _Result],
    lost: Callable[[_Job, str], _Result],
    jobs: Sequence[_Job],
    bounds: Bounds,
) -> Iterator[tuple[_Job, _Result]]:
    """Yield each job with the result of `work`, in the order in which they end.

    If a job's process dies or is stopped, `lost` makes its result from the reason. Where no process can be
    started, as in WebAssembly, the jobs are done in this one.
    """
    waiting = deque(jobs)
    if sys.platform != "emscripten" and (len(jobs) > 1 or bounds != Bounds()):
        yield from _by_workers(work, lost, waiting, bounds)
    for job in waiting:
        yield job, work(job)


def _by_workers(
    work: Callable[[_Job], _Result],
    lost: Callable[[_Job, str], _Result],
    waiting: deque[_Job],
    bounds: Bounds,
) -> Iterator[tuple[_Job, _Result]]:
    """Do as `in_parallel` does. Jobs are left in `waiting` only if the system refuses every new process."""
    from multiprocessing.connection import wait

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # Windows can wait for only about sixty pipes at once.
    cores = min(cores, 60)
    busy: list[_Worker[_Job]] = []
    try:
        while True:
            with suppress(OSError):
                while waiting and len(busy) < cores:
                    busy.append(_Worker(work, bounds, waiting[0]))
                    waiting.popleft()
            if not busy:
                return
            soonest = min(worker.deadline for worker in busy) - time.monotonic()
            ready = wait([worker.pipe for worker in busy], min(max(soonest, 0), _LONGEST_WAIT))
            now = time.monotonic()
            for worker in [one for one in busy if one.pipe in ready or one.deadline <= now]:
                job, is_sound = worker.job, False
                if worker.pipe not in ready:
                    result = lost(job, f"the test was stopped after {bounds.seconds:g} s, as `incomplete`")
                else:
                    try:
                        result, is_sound = worker.pipe.recv(), True
                        if not worker.has_started:
                            worker.start_clock()
                            continue
                    except (EOFError, OSError):
                        result = lost(job, "the process of the test has died, perhaps for want of memory")
                if is_sound and waiting:
                    worker.begin(waiting.popleft())
                else:
                    busy.remove(worker)
                    worker.stop()
                yield job, result
    finally:
        for worker in busy:
            worker.stop()


class _Worker(Generic[_Job]):
    """A process that does one job after another, beginning with `job`."""

    def __init__(self, work: Callable[[_Job], object], bounds: Bounds, job: _Job) -> None:
        import multiprocessing

        # A forked process has nothing to import, and so starts at once.
        forks = hasattr(os, "fork")
        context = multiprocessing.get_context("fork") if forks else multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self._seconds = bounds.seconds
        self.has_started = False
        """Whether the process has said that it is ready. Without `fork` that is slow, so it is not timed."""
        self._process = context.Process(target=_serve, args=(work, bounds, theirs, self.pipe), daemon=True)
        self._process.start()
        theirs.close()
        self.begin(job)

    def begin(self, job: _Job) -> None:
        self.job, self.deadline = job, float("inf")
        if self.has_started:
            self.start_clock()
        # If the process has died, reading its answer tells.
        with suppress(OSError):
            self.pipe.send(job)

    def start_clock(self) -> None:
        self.has_started, self.deadline = True, time.monotonic() + self._seconds

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(work: Callable[[_Job], object], bounds: Bounds, pipe: Connection, other_end: Connection) -> None:
    """Do a worker's part: say that it is ready, and then answer each job until the command has gone."""
    other_end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if bounds.memory:
        with suppress(ImportError, OSError, ValueError):
            import resource

            resource.setrlimit(resource.RLIMIT_AS, (bounds.memory, bounds.memory))
    with suppress(EOFError, OSError, MemoryError):
        pipe.send("ready")
        while True:
            pipe.send(work(pipe.recv()))

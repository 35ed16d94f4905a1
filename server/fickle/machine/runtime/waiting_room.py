"""Finds the threads that can go on, without asking each one that waits."""

from __future__ import annotations

from itertools import takewhile
from operator import attrgetter

from .calls import must_wait, subject_of
from .code import Op
from .state import Machine, Thread

_Call = tuple[Op, object]


class WaitingRoom:
    """Threads that wait at one call on one object can all go on or all not, so one answers for the rest."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._newest = 0
        self._free: list[Thread] = []
        """Those that were not waiting when last seen, or have moved since."""
        self._groups: dict[_Call, dict[Thread, None]] = {}
        self._calls: dict[Thread, _Call] = {}

    def let_out(self, thread: Thread) -> None:
        """Before it takes a step."""
        call = self._calls.pop(thread, None)
        if call:
            del self._groups[call][thread]
            if not self._groups[call]:
                del self._groups[call]
            self._free.append(thread)

    def ready(self) -> list[Thread]:
        """Oldest first."""
        machine = self._machine
        started = takewhile(lambda thread: thread.id > self._newest, reversed(machine.threads))
        unknown, self._free = [*self._free, *started], []
        self._newest = machine.started
        for thread in unknown:
            if thread.is_done:
                continue
            if must_wait(machine, thread):
                call = self._calls[thread] = thread.op, subject_of(thread)
                self._groups.setdefault(call, {})[thread] = None
            else:
                self._free.append(thread)
        ready = self._free.copy()
        for group in self._groups.values():
            if not must_wait(machine, next(reversed(group))):
                ready += group
        return sorted(ready, key=attrgetter("id"))

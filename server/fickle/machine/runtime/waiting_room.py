"""Finds the threads that can go on, without asking each one that waits."""

from __future__ import annotations

from itertools import takewhile
from operator import attrgetter

from .calls import must_wait, subject_of
from .code import Op
from .state import Machine, Thread

_WaitingPlace = tuple[Op, object]
"""The operation of a call at which threads wait, and its receiver."""


class WaitingRoom:
    """The threads of a machine, with those that wait grouped by where they do.

    Threads that wait at one call on one object can either all go on or all not, so one answers for the rest.
    """

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._newest_seen = 0
        self._free: list[Thread] = []
        """The threads that were not waiting when they were last seen, or have moved since."""
        self._groups: dict[_WaitingPlace, dict[Thread, None]] = {}
        self._places: dict[Thread, _WaitingPlace] = {}

    def let_out(self, thread: Thread) -> None:
        """Take a thread out of its group, if it is in one. Call this before the thread takes a step."""
        if place := self._places.pop(thread, None):
            del self._groups[place][thread]
            if not self._groups[place]:
                del self._groups[place]
            self._free.append(thread)

    def ready(self) -> list[Thread]:
        """List the threads that can take a step now, oldest first."""
        machine = self._machine
        started = takewhile(lambda thread: thread.id > self._newest_seen, reversed(machine.threads))
        unknown, self._free = [*self._free, *started], []
        self._newest_seen = machine.started
        for thread in unknown:
            if thread.is_done:
                continue
            if must_wait(machine, thread):
                place = self._places[thread] = thread.op, subject_of(thread)
                self._groups.setdefault(place, {})[thread] = None
            else:
                self._free.append(thread)
        ready = self._free.copy()
        for group in self._groups.values():
            if not must_wait(machine, next(reversed(group))):
                ready += group
        return sorted(ready, key=attrgetter("id"))

"""A run that can be wound back. Time counts operations, and going back is running again from a checkpoint."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator

from ..runtime.calls import must_wait
from ..runtime.image import Image
from ..runtime.outcomes import Halt, Thrown
from ..runtime.schedulers import Turns, fair_turns, thread_to_replay
from ..runtime.state import Machine, Thread
from .copying import copy_machine

_CHECKPOINT_EVERY = 10_000
_MOST_CHECKPOINTS = 64


class Timeline:
    """Needs `deep_recursion`. `machine` is another object after each move back."""

    def __init__(self, image: Image, synchronised: bool) -> None:
        self.printed: list[str] = []
        """By the last operation."""
        self.has_thrown = False
        """Whether the last operation did."""
        self.on_throw: Callable[[Thread, Thrown], None] | None = None
        """Called before the stack unwinds."""
        self.machine = Machine(image, self.printed.append, synchronised)
        self.time = 0
        self.halt: Halt | None = None
        self.branches = 0
        """How often a future has been lost."""
        self._log = array("I")
        """Whose operation each was. After a move back it reaches into the future."""
        self._checkpoints: dict[int, Machine] = {}
        self._next_checkpoint = 0

    def thread(self, number: int) -> Thread | None:
        return next((thread for thread in self.machine.threads if thread.id == number), None)

    def upcoming(self) -> Thread | None:
        """The thread that went next when the run was here before."""
        return self.thread(self._log[self.time]) if self.time < len(self._log) else None

    def tick(self, thread: Thread) -> None:
        """One operation of a thread that need not wait. If another went here before, that future is lost."""
        if self.time < len(self._log) and self._log[self.time] != thread.id:
            del self._log[self.time :]
            self.branches += 1
            self._checkpoints = {
                time: saved for time, saved in self._checkpoints.items() if time <= self.time
            }
            self._next_checkpoint = min(self._next_checkpoint, self.time + _CHECKPOINT_EVERY)
        if self.time == len(self._log):
            self._log.append(thread.id)
            if self.time >= self._next_checkpoint:
                self._save()
        self.time += 1
        self.printed.clear()
        self.has_thrown, self.machine.on_throw = False, self._note_throw
        try:
            self.machine.step(thread, 0)
        except Halt as halt:
            self.halt = halt

    def record(self, turns: Turns) -> None:
        """Make a schedule that fits the future of the start."""
        for number, length in turns:
            for _ in range(length):
                for thread in self._atomic_step(thread_to_replay(self.machine, number)):
                    self.tick(thread)
        self.go_back(0)

    def fair_future(self, seed: int) -> Iterator[Thread]:
        """Who goes next, as in `fickle run`, while nothing else moves the run. Raises a deadlock."""
        machine = self.machine
        for thread, length in fair_turns(machine, seed):
            started = machine.started
            for _ in range(length):
                if thread.is_done or machine.started != started or must_wait(machine, thread):
                    break
                yield from self._atomic_step(thread)

    def last_moved(self, number: int) -> int:
        """When a thread came to where it is. The present if it has never moved."""
        return next((time for time in range(self.time, 0, -1) if self._log[time - 1] == number), self.time)

    def go_back(self, time: int) -> None:
        # From an earlier checkpoint, so that what is known of the last operation is right.
        for _ in self._rerun(max((one for one in self._checkpoints if one < time), default=0), time):
            pass

    def go_back_to_last(self, is_wanted: Callable[[Thread], bool], before: int) -> Thread | None:
        """To the last time at which a thread had just moved and was wanted, or else to the start."""
        end = before - 1
        for start in sorted((time for time in self._checkpoints if time < end), reverse=True):
            found = [(self.time, thread.id) for thread in self._rerun(start, end) if is_wanted(thread)]
            if found:
                self.go_back(found[-1][0])
                return self.thread(found[-1][1])
            end = start
        self.go_back(0)
        return None

    def _note_throw(self, thread: Thread, thrown: Thrown) -> None:
        self.has_thrown = True
        if self.on_throw:
            self.on_throw(thread, thrown)

    def _rerun(self, start: int, end: int) -> Iterator[Thread]:
        if start in self._checkpoints:
            self.machine, self.time, self.halt = copy_machine(self._checkpoints[start])[0], start, None
        while self.time < end and (thread := self.upcoming()):
            self.tick(thread)
            if not thread.is_done:
                yield thread

    def _atomic_step(self, thread: Thread) -> Iterator[Thread]:
        yield thread
        while not (thread.is_done or thread.op.step or self.halt):
            yield thread

    def _save(self) -> None:
        saved, size = copy_machine(self.machine)
        self._checkpoints[self.time] = saved
        self._next_checkpoint = self.time + _CHECKPOINT_EVERY + 4 * size
        if len(self._checkpoints) > _MOST_CHECKPOINTS:
            # The recent past stays close at hand, and the start is always kept.
            for time in list(self._checkpoints)[1 : _MOST_CHECKPOINTS // 2 : 2]:
                del self._checkpoints[time]

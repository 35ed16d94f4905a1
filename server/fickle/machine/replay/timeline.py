"""A run that can be wound back, for the debugger.

*Time* counts operations, which are finer than atomic steps. The timeline logs which thread ran each, and now
and then keeps a copy of the machine, a *checkpoint*. To go back is to run again from a checkpoint. The rest
of the log is then the *future*, which is kept until another thread goes next than the log says.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator

from ..runtime.calls import must_wait
from ..runtime.image import Image
from ..runtime.outcomes import Halt, Thrown
from ..runtime.schedulers import Turns, fair_turns, scheduled_steps
from ..runtime.state import Machine, Thread
from .copying import copy_machine

_CHECKPOINT_EVERY = 10_000
_MOST_CHECKPOINTS = 64


class Timeline:
    """A machine with its past. It needs `deep_recursion`, and `machine` is a new object after going back."""

    def __init__(self, image: Image, synchronised: bool) -> None:
        self.printed: list[str] = []
        """The lines that the last operation printed."""
        self.has_thrown = False
        """Whether the last operation threw an exception."""
        self.on_throw: Callable[[Thread, Thrown], None] | None = None
        """A function that is told of each exception before the stack unwinds."""
        self.machine = Machine(image, self.printed.append, synchronised)
        self.time = 0
        self.halt: Halt | None = None
        self.branches = 0
        """The number of times that a future has been dropped for another."""
        self._log = array("I")
        """The number of the thread that ran each operation, in the past and in the future."""
        self._checkpoints: dict[int, Machine] = {}
        self._next_checkpoint = 0

    def upcoming(self) -> Thread | None:
        """Give the thread that went next when the run was here before, or None if there is no future."""
        return self.machine.thread(self._log[self.time]) if self.time < len(self._log) else None

    def tick(self, thread: Thread) -> None:
        """Run one operation of a thread that need not wait, and set `halt` if the program halts there.

        If another thread went next when the run was here before, that future is dropped.
        """
        if self.time < len(self._log) and self._log[self.time] != thread.id:
            del self._log[self.time :]
            self.branches += 1
            self._checkpoints = {at: saved for at, saved in self._checkpoints.items() if at <= self.time}
            self._next_checkpoint = min(self._next_checkpoint, self.time + _CHECKPOINT_EVERY)
        if self.time == len(self._log):
            self._log.append(thread.id)
            if self.time >= self._next_checkpoint:
                self._save_checkpoint()
        self.time += 1
        self.printed.clear()
        self.has_thrown, self.machine.on_throw = False, self._note_throw
        try:
            self.machine.step(thread, 0)
        except Halt as halt:
            self.halt = halt

    def record(self, turns: Turns) -> None:
        """Run a schedule that is known to fit, and go back to the start, so that it becomes the future."""
        for _, scheduled in scheduled_steps(self.machine, turns):
            for thread in self._atomic_step(scheduled):
                self.tick(thread)
        self.go_back(0)

    def fair_future(self, seed: int) -> Iterator[Thread]:
        """Yield the thread for each further operation, as `fickle run` would choose with this seed.

        The caller ticks each, and must not move the run in any other way. A deadlock is raised as a `Halt`.
        """
        machine = self.machine
        for thread, length in fair_turns(machine, seed):
            started = machine.started
            for _ in range(length):
                if thread.is_done or machine.started != started or must_wait(machine, thread):
                    break
                yield from self._atomic_step(thread)

    def last_moved(self, number: int) -> int:
        """Give the time just after the thread's last operation, or the present if it has run none."""
        return next((time for time in range(self.time, 0, -1) if self._log[time - 1] == number), self.time)

    def go_back(self, time: int) -> None:
        """Put the run back as it was at an earlier time."""
        # The checkpoint must be strictly earlier, so that `printed` and `has_thrown` are set anew.
        for _ in self._rerun(max((one for one in self._checkpoints if one < time), default=0), time):
            pass

    def go_back_to_last(self, is_wanted: Callable[[Thread], bool], before: int) -> Thread | None:
        """Go back to the last time earlier than `before` at which the thread that had just moved was wanted.

        Give that thread. If there is no such time, go back to the start and give None.
        """
        end = before - 1
        for start in sorted((time for time in self._checkpoints if time < end), reverse=True):
            found = [(self.time, thread.id) for thread in self._rerun(start, end) if is_wanted(thread)]
            if found:
                time, number = found[-1]
                self.go_back(time)
                return self.machine.thread(number)
            end = start
        self.go_back(0)
        return None

    def _note_throw(self, thread: Thread, thrown: Thrown) -> None:
        """Record that the present operation throws, and tell `on_throw`."""
        self.has_thrown = True
        if self.on_throw:
            self.on_throw(thread, thrown)

    def _rerun(self, start: int, end: int) -> Iterator[Thread]:
        """Go back to the checkpoint at `start`, and follow the log up to the time `end`.

        After each operation this yields the thread that ran it, unless that has ended.
        """
        if start in self._checkpoints:
            self.machine, _ = copy_machine(self._checkpoints[start])
            self.time, self.halt = start, None
        while self.time < end and (thread := self.upcoming()):
            self.tick(thread)
            if not thread.is_done:
                yield thread

    def _atomic_step(self, thread: Thread) -> Iterator[Thread]:
        """Yield the thread once for each operation of its next atomic step, which the caller ticks."""
        yield thread
        while not (thread.is_done or thread.op.step or self.halt):
            yield thread

    def _save_checkpoint(self) -> None:
        """Keep a copy of the machine, and plan the next: the larger the copy, the later.

        If there are too many, every other one of the older half is dropped.
        """
        saved, size = copy_machine(self.machine)
        self._checkpoints[self.time] = saved
        self._next_checkpoint = self.time + _CHECKPOINT_EVERY + 4 * size
        if len(self._checkpoints) > _MOST_CHECKPOINTS:
            # The recent past stays close at hand, and the start is always kept.
            for time in list(self._checkpoints)[1 : _MOST_CHECKPOINTS // 2 : 2]:
                del self._checkpoints[time]

"""The state that follows another when one thread moves.

What a thread does depends only on itself, the objects and γ. Most states differ from many others only in
the other threads, so such moves are remembered and not run again.
"""

from __future__ import annotations

from typing import NamedTuple

from ...check.model.effects import Effect
from ..runtime.image import Image
from ..runtime.outcomes import Waiting
from ..runtime.state import Machine, Thread
from .merging import advance
from .outputs import Lines
from .snapshot import Part, Snapshot, Snapshots, draft, restore_thread

_MOST_REMEMBERED = 100_000
_WAITS = "waits"


class _Move(NamedTuple):
    thread: Part
    heap: Part
    printed: Lines
    steps: int


class Successors:
    def __init__(self, image: Image, synchronised: bool, merges: bool) -> None:
        self.snapshots = Snapshots()
        self._printed: list[str] = []
        self.machine = Machine(image, self._printed.append, synchronised)
        self.start = self.snapshots.capture([draft(thread) for thread in self.machine.threads])
        self._bystanders = self.machine.threads[:1]
        """Stands for the other threads, of which a move only needs to know that there are some."""
        self._merges = merges
        self._moves: dict[tuple[Part, Part, tuple[Effect | None, ...]], _Move | str] = {}

    def after(
        self, state: Snapshot, mover: int, held: tuple[Effect | None, ...]
    ) -> tuple[Snapshot, Lines] | None:
        """None if the thread must wait. `held` is each thread's part of γ. Raises `Halt`."""
        part, heap, machine = state[mover], state[-1], self.machine
        move = self._moves.get((part, heap, held))
        if move is _WAITS:
            return None
        if isinstance(move, _Move):
            machine.steps += move.steps
            return (*state[:mover], move.thread, *state[mover + 1 : -1], move.heap), move.printed
        if len(self._moves) >= _MOST_REMEMBERED:
            self._moves.clear()
        steps, thread = machine.steps, self._run(part, heap, held)
        if thread is None:
            self._moves[part, heap, held] = _WAITS
            return None
        moved, printed = [] if thread.is_done else [draft(thread)], tuple(self._printed)
        if moved and not machine.started and (parts := self.snapshots.capture_in_place(moved[0], part, heap)):
            self._moves[part, heap, held] = _Move(*parts, printed, machine.steps - steps)
            return (*state[:mover], parts[0], *state[mover + 1 : -1], parts[1]), printed
        spawned = map(draft, machine.threads[len(machine.threads) - machine.started :])
        return self.snapshots.capture([*state[:mover], *moved, *state[mover + 1 : -1], *spawned]), printed

    def _run(self, part: Part, heap: Part, held: tuple[Effect | None, ...]) -> Thread | None:
        machine, thread = self.machine, restore_thread(part)
        self.snapshots.restore_objects(heap)
        machine.threads, machine.gamma = [*self._bystanders, thread] if len(held) > 1 else [thread], {}
        for effect in filter(None, held):
            machine.count(effect, +1)
        self._printed.clear()
        machine.started = 0
        try:
            advance(machine, thread, self._merges)
        except Waiting:
            return None
        return thread

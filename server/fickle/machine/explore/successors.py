"""The states that follow another when one thread moves.

What a thread does depends only on itself, the objects and γ. Most states differ from many others only in
the other threads, so such moves are remembered and not run again.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..runtime.idling import is_idle
from ..runtime.image import Image
from ..runtime.outcomes import Halt, Waiting
from ..runtime.snapshot import Part, Snapshot, Snapshots, draft, restore_thread, unanchored
from ..runtime.state import Machine, Thread
from .graph import Lines
from .loops import INNERMOST, Level, Loops
from .merging import Merging
from .options import Options
from .twins import Twins

_MOST_REMEMBERED = 100_000
_LONGEST_MOVE = 1_000
"""So that a loop with no observable step comes to a state that can be seen to repeat."""


@dataclass(slots=True)
class Move:
    """One step of a thread, and in a reduced search the unobservable ones after it."""

    steps: int = 0
    printed: Lines = ()
    left: Level = INNERMOST
    """It leaves the loops from this level inwards."""
    is_silent: bool = False
    """Not even the first step can be observed, and it neither spawns nor is cut short."""
    spawned: int = 0
    ends: bool = False
    halt: Halt | None = None
    parts: tuple[Part, Part] | None = None
    """The thread and the objects afterwards, if those are the same whatever the other threads are."""
    is_anchored: bool = True


Transition = tuple[int, Move, Snapshot, int | list[int]]
"""The mover's slot, its move, the next state, and the new order of threads, for `reordered`."""

_WAITS = Move()


def reordered(names: list[int], transition: Transition, next_name: int) -> list[int]:
    """Follows names for the slots across a transition. New threads are named from `next_name` on."""
    mover, move, _, order = transition
    if isinstance(order, int):
        names = names.copy()
        names.insert(order, names.pop(mover))
        return names
    names = [*names, *range(next_name, next_name + move.spawned)]
    return [names[slot] for slot in order]


class Successors:
    def __init__(self, image: Image, options: Options, merging: Merging | None) -> None:
        self.snapshots = Snapshots()
        self._printed: list[str] = []
        self.machine = Machine(image, self._printed.append, options.synchronised)
        self.loops = Loops(self.machine)
        self.start = self.snapshots.capture([draft(thread) for thread in self.machine.threads])
        self._bystanders = self.machine.threads[:1]
        """Stands for the other threads, of which a move only needs to know that there are some."""
        self._merging = merging
        self._may_wait = options.may_wait
        self._sorts = options.reorders
        self._twins = Twins(self.snapshots)
        self._has_gamma = options.synchronised and bool(image.roots)
        self._moves: dict[object, dict[Part, Move]] = {}
        self._remembered = 0

    def of(self, state: Snapshot, movers: Iterable[int] | None = None) -> Iterator[Transition]:
        """Nothing for a thread that waits. By default one of several equal threads stands for them all."""
        for transition in self._transitions(state, movers):
            if self._sorts and (twins := self._twins.sorted(transition[2])):
                slots = reordered(list(range(len(state) - 1)), transition, len(state) - 1)
                yield transition[0], transition[1], twins[0], [slots[slot] for slot in twins[1]]
            else:
                yield transition

    def _transitions(self, state: Snapshot, movers: Iterable[int] | None) -> Iterator[Transition]:
        if self._remembered >= _MOST_REMEMBERED:
            self._moves, self._remembered = {}, 0
        last, sorts = len(state) - 1, self._sorts
        held = tuple([part.held for part in state if part.held]) if self._has_gamma else ()
        moves = self._moves.setdefault((state[last], last == 1, held), {})
        self._remembered += not moves
        skips = sorts and movers is None
        for mover in range(last) if movers is None else movers:
            part = state[mover]
            if skips and part is state[mover - 1]:
                continue
            move = moves.get(part)
            if move is None:
                move, thread = self._run(state, mover)
                if move.halt:
                    yield mover, move, state, mover
                    continue
                if move is not _WAITS and not move.parts:
                    yield self._renumbered(state, mover, move, thread)
                    continue
                moves[part] = move
                self._remembered += 1
            if not move.parts:
                continue
            after = list(state)
            part, after[last] = move.parts
            slot = mover
            if sorts:
                anchors, rank = part.anchors, part.rank
                while slot and (other := after[slot - 1]).rank > rank and other.anchors == anchors:
                    after[slot] = other
                    slot -= 1
                while slot < last - 1 and (other := after[slot + 1]).rank < rank and other.anchors == anchors:
                    after[slot] = other
                    slot += 1
            after[slot] = part
            if slot == mover or move.is_anchored:
                yield mover, move, tuple(after), slot
            else:
                self.snapshots.restore_objects(after[last])
                yield mover, move, self.snapshots.capture(after[:last]), slot

    def thread(self, state: Snapshot, slot: int) -> Thread:
        """Sets `machine` up to run it. Good until the next call."""
        machine, thread = self.machine, restore_thread(state[slot])
        self.snapshots.restore_objects(state[-1])
        machine.threads, machine.gamma = [*self._bystanders, thread] if len(state) > 2 else [thread], {}
        for part in state if self._has_gamma else ():
            if part.held:
                machine.count(part.held, +1)
        return thread

    def is_idle(self, state: Snapshot, slot: int) -> bool:
        return bool(self._may_wait) and is_idle(self.machine, self.thread(state, slot), self._may_wait)

    def has_ended(self, state: Snapshot) -> bool:
        return all(self.is_idle(state, slot) for slot in range(len(state) - 1))

    def _run(self, state: Snapshot, mover: int, most: int = _LONGEST_MOVE) -> tuple[Move, list[Part]]:
        """Also gives a draft of the thread, unless it has ended, and of those that it has started."""
        machine, thread, move = self.machine, self.thread(state, mover), Move()
        self._printed.clear()
        machine.started = 0
        try:
            self._advance(thread, move, most)
        except Waiting:
            if not move.steps:
                return _WAITS, []
        except Halt as halt:
            self.loops.forget_throw()
            if move.steps:
                # The other threads may get further, and fail in other ways, before this one does.
                return self._run(state, mover, move.steps)
            return Move(1, halt=halt), []
        move.printed, move.spawned, move.ends = tuple(self._printed), machine.started, thread.is_done
        move.is_silent = move.is_silent and move.steps < most and not move.spawned
        drafts = [] if move.ends else [draft(thread)]
        if move.spawned:
            drafts += map(draft, machine.threads[-move.spawned :])
        elif drafts:
            move.parts = self.snapshots.capture_in_place(drafts[0], state[mover], state[-1])
            move.is_anchored = not (self._sorts and move.parts and unanchored(drafts[0]))
        return move, drafts

    def _advance(self, thread: Thread, move: Move, most: int) -> None:
        machine, merging, stack = self.machine, self._merging, thread.stack
        if merging and len(machine.threads) > 1:
            move.is_silent = not merging.is_observable(machine, thread)
        while True:
            op, depth, caller = thread.op, len(stack), stack[-1][1] if stack else None
            if merging:
                merging.step(machine, thread)
            else:
                machine.step(thread)
            move.steps += 1
            move.left = min(move.left, self.loops.after_step(thread, op, depth, caller))
            if not merging or thread.is_done or move.steps == most:
                return
            if len(machine.threads) > 1 and merging.is_observable(machine, thread):
                return

    def _renumbered(self, state: Snapshot, mover: int, move: Move, drafts: list[Part]) -> Transition:
        threads = dict(enumerate(state[:-1]))
        if move.ends:
            del threads[mover]
        else:
            threads[mover] = drafts.pop(0)
        threads.update(enumerate(drafts, len(state) - 1))
        order = list(threads)
        if self._sorts:
            groups: dict[object, int] = {}
            keys = {
                slot: (groups.setdefault(part.anchors, slot), self.snapshots.rank(part))
                for slot, part in threads.items()
            }
            order.sort(key=keys.__getitem__)
        return mover, move, self.snapshots.capture([threads[slot] for slot in order]), order

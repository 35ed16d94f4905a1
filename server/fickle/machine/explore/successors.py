"""Finds the states that follow a given one, when one thread moves.

A thread's *seat* is its index in a state, and the *mover* is the seat of the thread that moves. What a thread
does depends only on itself, the objects and γ. Most states differ from many others only in the other threads,
so such moves are remembered and not run again.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..runtime.allowance import Allowance
from ..runtime.idling import is_idle
from ..runtime.image import Image
from ..runtime.outcomes import Halt, Waiting
from ..runtime.reaching import ReachRecorder
from ..runtime.snapshot import Part, Snapshot, Snapshots, draft, keeps_numbering, restore_thread, unpinned
from ..runtime.state import Thread
from .graph import Lines
from .loops import NO_LOOP, Level, LoopWatcher
from .merging import Merging
from .options import Options
from .symmetry import Symmetry

_LEAST_ROOM, _MOST_ROOM = 10_000, 200_000
"""The bounds on how many moves and numberings are remembered."""
_LONGEST_MOVE = 1_000
"""The most steps in a move, so that a loop with no observable step comes to a state that repeats."""


@dataclass(slots=True)
class SearchMove:
    """What a thread does along one edge: a step and, with short cuts, the unobservable steps after it."""

    steps: int = 0
    printed: Lines = ()
    left_level: Level = NO_LOOP
    """The thread leaves every loop that it was in at this level or further in."""
    is_silent: bool = False
    """Whether no other thread can observe even its first step, and it neither spawns nor is cut short."""
    spawned: int = 0
    """The number of threads that it starts."""
    ends: bool = False
    """Whether the thread ends."""
    halt: Halt | None = None
    parts: tuple[Part, ...] = ()
    """The thread afterwards unless it ends, those that it starts, and the heap, all in the old numbering."""
    keeps_numbering: bool = False
    """Whether the same threads reach the same objects in the same order afterwards."""
    is_pinned: bool = True
    """Whether the thread's pins reach all that it mentions, so that a new seat renumbers no object."""


Transition = tuple[int, SearchMove, Snapshot, int | list[int]]
"""The mover, its move, the next state, and the new order of the threads.

The order is just the mover's new seat if the others keep their order, and otherwise lists the former seat of
each thread. This is a plain tuple because a search makes millions.
"""

_WAITS = SearchMove()
"""What is remembered in place of a move for a thread that has to wait."""


def reordered(names: list[int], transition: Transition, next_name: int) -> list[int]:
    """Give `names`, which has one for each seat before a transition, in the order of the seats after it.

    A thread that has ended drops out, and new threads are named from `next_name` on.
    """
    mover, move, _, order = transition
    if isinstance(order, int):
        names = names.copy()
        names.insert(order, names.pop(mover))
        return names
    names = [*names, *range(next_name, next_name + move.spawned)]
    return [names[seat] for seat in order]


class Successors:
    """Runs the moves of a search, all on one machine, which it sets up from a state for each."""

    def __init__(self, image: Image, options: Options, merging: Merging | None) -> None:
        self.snapshots = Snapshots()
        self._printed: list[str] = []
        self.machine = ReachRecorder(image, self._printed.append, options.synchronised)
        self.loops = LoopWatcher(self.machine)
        self.start = self.snapshots.capture([draft(thread) for thread in self.machine.threads])
        self._bystanders = self.machine.threads[:1]
        """A stand-in for the other threads, of which a move only needs to know that there are some."""
        self._merging = merging
        self._may_wait = options.may_wait
        self._sorts_threads = options.reorders
        self._symmetry = Symmetry(self.snapshots)
        self.has_gamma = options.synchronised and bool(image.roots)
        self._moves: dict[object, dict[Part, SearchMove]] = {}
        self._remembered = 0
        self._room = _LEAST_ROOM
        if options.most_words:
            self.machine.allowance = Allowance(options.most_words, self._words_held)

    def _words_held(self) -> int:
        """Count the memory of the snapshots and the present move. Any string may be kept in a snapshot."""
        assert self.machine.allowance
        return self.snapshots.size + self.machine.allowance.words_of_text + self.machine.words_held()

    def make_room(self, states: int) -> None:
        """Remember more as the search grows, but never so much that it outweighs the states."""
        self._room = min(_LEAST_ROOM + states // 2, _MOST_ROOM)

    def of(self, state: Snapshot, movers: Iterable[int] | None = None) -> Iterator[Transition]:
        """Yield a transition for each of the seats `movers`, except those whose threads have to wait.

        By default every seat moves, but where threads are sorted, one of several equal threads stands for
        them all.
        """
        for transition in self._transitions(state, movers):
            mover, move, after, _ = transition
            if self._sorts_threads and (exchanged := self._symmetry.sorted(after)):
                after, order = exchanged
                seats = reordered(list(range(len(state) - 1)), transition, len(state) - 1)
                yield mover, move, after, [seats[seat] for seat in order]
            else:
                yield transition

    def _transitions(self, state: Snapshot, movers: Iterable[int] | None) -> Iterator[Transition]:
        """Yield what `of` does, before threads with equal private objects have changed places.

        A remembered move is used if there is one. A move that halts the program leads back to the same state.
        """
        if self._remembered + self.snapshots.remembered >= self._room:
            self._moves, self._remembered = {}, 0
            self.snapshots.forget()
        last, sorts = len(state) - 1, self._sorts_threads
        held = tuple([part.held for part in state if part.held]) if self.has_gamma else ()
        # A thread moves alike wherever the heap and γ are the same, and it is alone or not alone.
        moves = self._moves.setdefault((state[last], last == 1, held), {})
        self._remembered += not moves
        skips_equal = sorts and movers is None
        for mover in range(last) if movers is None else movers:
            part = state[mover]
            if skips_equal and part is state[mover - 1]:
                continue
            move = moves.get(part)
            if move is None:
                move = moves[part] = self._make_move(state, mover, _LONGEST_MOVE)
                self._remembered += 1
            if not move.keeps_numbering:
                if move.halt:
                    yield mover, move, state, mover
                elif move is not _WAITS:
                    yield self._renumbered(state, mover, move)
                continue
            after = list(state)
            part, after[last] = move.parts
            seat = mover
            if sorts:
                # The others are still in order, so the mover only slides past neighbours with its pins.
                pins, rank = part.pins, part.rank
                while seat and (other := after[seat - 1]).rank > rank and other.pins == pins:
                    after[seat] = other
                    seat -= 1
                while seat < last - 1 and (other := after[seat + 1]).rank < rank and other.pins == pins:
                    after[seat] = other
                    seat += 1
            after[seat] = part
            if seat == mover or move.is_pinned:
                yield mover, move, tuple(after), seat
            else:
                yield mover, move, self.snapshots.renumbered(after[:last], after[last]), seat

    def thread(self, state: Snapshot, seat: int) -> Thread:
        """Set `machine` up from a state, and give the thread in this seat. It lasts until the next call."""
        machine, thread = self.machine, restore_thread(state[seat])
        self.snapshots.restore_objects(state[-1])
        machine.threads, machine.gamma = [*self._bystanders, thread] if len(state) > 2 else [thread], {}
        for part in state if self.has_gamma else ():
            if part.held:
                machine.adjust_gamma(part.held, +1)
        return thread

    def is_idle(self, state: Snapshot, seat: int) -> bool:
        """Tell whether the thread in this seat is an idle server."""
        return is_idle(self.machine, self.thread(state, seat), self._may_wait)

    def has_ended(self, state: Snapshot) -> bool:
        """Tell whether no thread is left in a state, other than idle servers."""
        return all(self.is_idle(state, seat) for seat in range(len(state) - 1))

    def _make_move(self, state: Snapshot, mover: int, most_steps: int) -> SearchMove:
        """Run one move of a thread, or give `_WAITS` if it has to wait.

        A move stops before a step that halts the program, unless that step is its first.
        """
        machine, thread, move = self.machine, self.thread(state, mover), SearchMove()
        self._printed.clear()
        machine.started = 0
        if machine.allowance:
            # A move copies the whole heap, and the thread with its stack.
            machine.allowance.take(len(state[-1].cells) + len(state[-1].mentions) + len(state[mover].cells))
        try:
            self._take_steps(thread, move, most_steps)
        except Waiting:
            if not move.steps:
                return _WAITS
        except Halt as halt:
            self.loops.forget_throw()
            if move.steps:
                # The other threads may get further, and fail in other ways, before this one does.
                return self._make_move(state, mover, move.steps)
            return SearchMove(steps=1, halt=halt)
        move.printed, move.spawned, move.ends = tuple(self._printed), machine.started, thread.is_done
        move.is_silent = move.is_silent and move.steps < most_steps and not move.spawned
        drafts = [] if move.ends else [draft(thread)]
        if move.spawned:
            drafts += map(draft, machine.threads[-move.spawned :])
        threads, heap = self.snapshots.capture_as_numbered(drafts, state[-1])
        move.parts = (*threads, heap)
        if not (move.ends or move.spawned):
            move.keeps_numbering = keeps_numbering((state[mover], state[-1]), (threads[0], heap))
            move.is_pinned = not (self._sorts_threads and move.keeps_numbering and unpinned(threads[0]))
        return move

    def _take_steps(self, thread: Thread, move: SearchMove, most_steps: int) -> None:
        """Take the thread's next step and any unobservable ones after it, and record them in `move`.

        A thread that is alone goes on, since nobody can observe it. Without short cuts a move is a single
        step.
        """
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
            move.left_level = min(move.left_level, self.loops.after_step(thread, op, depth, caller))
            if not merging or thread.is_done or move.steps == most_steps:
                return
            if len(machine.threads) > 1 and merging.is_observable(machine, thread):
                return

    def _renumbered(self, state: Snapshot, mover: int, move: SearchMove) -> Transition:
        """Make the transition for a move in which a thread ends or starts, or the numbering may change."""
        *moved, heap = move.parts
        threads = list(state[:-1])
        if not move.ends:
            threads[mover] = moved.pop(0)
        threads += moved
        order = list(range(len(threads)))
        if move.ends:
            del order[mover]
        if self._sorts_threads:
            groups: dict[object, int] = {}
            keys = {seat: (groups.setdefault(threads[seat].pins, seat), threads[seat].rank) for seat in order}
            order.sort(key=keys.__getitem__)
        return mover, move, self.snapshots.renumbered([threads[seat] for seat in order], heap), order

"""Watches threads enter and leave loops, so that `hangs.py` can tell whether a thread ever gets out of one.

A thread can be in several loops at once, and by recursion even in one loop twice. So each is known by its
*level*: the depth of its frame, and the number of loops of that frame around it. Levels grow inwards. A step
can only leave the innermost loops, so one level says which: the thread has left those at that level or above.

    class Grid {
      int find() {
        for (int i := 0; i < 2; i++) {       // level (1, 0)
          for (int j := 0; j < 2; j++) {     // level (1, 1)
            if (j == 1) break;
            if (i == 1) return i
          }
        }
        0
      }
    }
    Grid g := new Grid;
    while (g.find() == 0) { }                // level (0, 0)

A turn of the inner loop that stays in it gives (1, 2), which is above all three. The turn that reaches
`break` gives (1, 1). The step of `return i` gives (0, 0): it leaves both `for` loops and then, with no
further step, the `while` loop. The call of `find` gives `NO_LOOP`.

A loop *counts* for hangs only if some run leaves it by its condition, `break` or `return`. So a server's
`while (true)` catches nobody, even if an exception can end it.
"""

from __future__ import annotations

from typing import NamedTuple

from ...check.rules.control import is_literal_true
from ...syntax.nodes import Loop
from ..runtime.code import Code, Op, Step
from ..runtime.outcomes import Note, Thrown
from ..runtime.state import Machine, Thread

Level = tuple[int, int]
"""The depth of a loop's frame, and the number of loops of that frame that are around it."""

NO_LOOP: Level = (1 << 30, 0)
"""A level above that of any loop, for a step that leaves none."""


class _Throw(NamedTuple):
    """An exception that the present step has thrown."""

    frames: list[Op]
    """The operation of each frame at the throw, outermost first."""
    last_handler: Op | None
    """Where the exception before this one was caught."""


class LoopWatcher:
    """Learns, from every step of a search, which loops are entered and which are ever left."""

    def __init__(self, machine: Machine) -> None:
        self.ever_left: set[Loop] = set()
        """The loops that some run has left by the condition, `break` or `return`."""
        self.entered: dict[Loop, Code] = {}
        """The loops that some run has entered, each with the body that it is in."""
        self._thrown_out_of: set[Loop] = set()
        self._throws: list[_Throw] = []
        """The exceptions that the present step has thrown."""
        self._machine = machine
        machine.on_throw = self._on_throw

    def after_step(self, thread: Thread, op: Op, depth: int, caller: Op | None) -> Level:
        """Note which loops a step has just left, and give the level from which it has left them all.

        `op`, `depth` and `caller` describe the thread before the step: its operation, the depth of its frame,
        and the call that made that frame.
        """
        if op.step is Step.TURN:
            self.entered[op.loops[-1]] = op.code
        if self._throws:
            return self._leave_with_throws(thread, op, depth, caller)
        if thread.has_yielded_lock:
            return NO_LOOP
        after = () if thread.is_done else thread.op.loops
        return self._leave(op, depth, caller, len(thread.stack), after)

    def _leave(self, op: Op, depth: int, caller: Op | None, new_depth: int, after: tuple[Loop, ...]) -> Level:
        """Note the loops that are left on a way with no exception, and give the level from which they are.

        The way starts at `op`, in a frame at `depth` that `caller` made. It ends at `new_depth`, inside the
        loops `after`.
        """
        if new_depth > depth:
            return NO_LOOP
        if new_depth < depth and caller:
            self.ever_left.update(op.loops)
            op = caller
        elif op.is_tail and op.loops:
            # The call has reused the frame, so the loops that it now has are those of a new call.
            self.ever_left.update(op.loops)
            return new_depth, 0
        return new_depth, self._count_kept(op.loops, after)

    def _count_kept(self, before: tuple[Loop, ...], after: tuple[Loop, ...]) -> int:
        """Count the loops of one frame that the thread is in both before and after. Note the rest as left."""
        kept = len(before)
        if before is not after:
            while before[:kept] != after[:kept]:
                kept -= 1
            self.ever_left.update(before[kept:])
        return kept

    def _leave_with_throws(self, thread: Thread, op: Op, depth: int, caller: Op | None) -> Level:
        """Do the work of `after_step` for a step that has thrown and caught exceptions.

        The step may leave loops in the usual way before it first throws, and again in each handler. A loop
        that only an exception ends is noted apart, since that does not make it count.
        """
        throws, self._throws = self._throws, []
        frames, level = throws[0].frames, NO_LOOP
        if frames[depth:] != [op]:
            level = self._leave(op, depth, caller, len(frames) - 1, frames[-1].loops)
        # Each handler runs until the next throw, and the last one until the step is over.
        last = _frame_ops(thread)
        for following, handler in [*throws[1:], (last, self._machine.last_handler)]:
            assert handler
            new_depth = len(following) - 1
            for frame in frames[new_depth:]:
                self._thrown_out_of.update(loop for loop in frame.loops if loop not in handler.loops)
            after = () if following is last and thread.is_done else following[-1].loops
            frames, level = following, min(level, (new_depth, self._count_kept(handler.loops, after)))
        return level

    def forget_throw(self) -> None:
        """Forget the exceptions of a step that has halted the program, and so gets no `after_step`."""
        self._throws = []

    def notes(self) -> list[Note]:
        """Make a note of each loop that runs enter and none leaves, unless it is written as endless.

        This is only true once the search has seen every run.
        """
        return [
            Note("no run leaves this loop", code.span(loop.condition))
            for loop, code in sorted(self.entered.items(), key=lambda entry: entry[0].start)
            if loop not in self.ever_left
            and loop not in self._thrown_out_of
            and not _is_written_as_endless(loop)
        ]

    def _on_throw(self, thread: Thread, thrown: Thrown) -> None:
        """Record where the thread stands as it throws, before its stack unwinds."""
        self._throws.append(_Throw(_frame_ops(thread), self._machine.last_handler))


def _is_written_as_endless(loop: Loop) -> bool:
    """Tell whether a loop has no condition, or the literal `true`."""
    return loop.condition is None or is_literal_true(loop.condition)


def _frame_ops(thread: Thread) -> list[Op]:
    """List the operation at which each of the thread's frames stands, outermost first."""
    return [op for _, op in reversed(thread.frames())]


def loops_around(thread: Thread) -> list[tuple[Level, Loop]]:
    """List the loops that a thread is in, in all its frames, each with its level, outermost first."""
    frames = enumerate(_frame_ops(thread))
    return [((depth, index), loop) for depth, op in frames for index, loop in enumerate(op.loops)]

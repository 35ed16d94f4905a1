"""Watches threads enter and leave loops."""

from __future__ import annotations

from ...check.rules.control import is_literal_true
from ...syntax.nodes import Loop
from ..runtime.code import Code, Op, Step
from ..runtime.outcomes import Note, Thrown
from ..runtime.state import Machine, Thread

Level = tuple[int, int]
"""Of a loop that a thread is in: the depth of its frame, and how many loops of that frame are around it."""

INNERMOST: Level = (1 << 30, 0)


class Loops:
    def __init__(self, machine: Machine) -> None:
        self.left: set[Loop] = set()
        """By the condition, `break` or `return`."""
        self.entered: dict[Loop, Code] = {}
        self._thrown_out_of: set[Loop] = set()
        self._throws: list[tuple[list[Op], Op | None]] = []
        """In this step: the frames of each, outermost first, and where the one before it was caught."""
        self._machine = machine
        machine.on_throw = self._on_throw

    def after_step(self, thread: Thread, op: Op, depth: int, caller: Op | None) -> Level:
        """The thread has left all its loops from this level inwards. The rest describes it before."""
        if op.step is Step.TURN:
            self.entered[op.loops[-1]] = op.code
        if self._throws:
            return self._after_throws(thread, op, depth, caller)
        if thread.has_yielded_lock:
            return INNERMOST
        return self._go(op, depth, caller, len(thread.stack), () if thread.is_done else thread.op.loops)

    def _go(self, op: Op, depth: int, caller: Op | None, now: int, after: tuple[Loop, ...]) -> Level:
        """From a step to a place at the depth `now`, with no exception on the way."""
        if now > depth:
            return INNERMOST
        if now < depth and caller:
            self.left.update(op.loops)
            op = caller
        elif op.is_tail and op.loops:
            self.left.update(op.loops)
            return now, 0
        return now, self._keep(op.loops, after)

    def _keep(self, before: tuple[Loop, ...], after: tuple[Loop, ...]) -> int:
        """How many loops of one frame the thread is still in. It has left the rest."""
        kept = len(before)
        if before is not after:
            while before[:kept] != after[:kept]:
                kept -= 1
            self.left.update(before[kept:])
        return kept

    def _after_throws(self, thread: Thread, op: Op, depth: int, caller: Op | None) -> Level:
        """One step may leave a loop in the usual way before it throws, and again in each handler."""
        throws, self._throws = self._throws, []
        frames, level = throws[0][0], INNERMOST
        if frames[depth:] != [op]:
            level = self._go(op, depth, caller, len(frames) - 1, frames[-1].loops)
        last = [frame for _, frame in reversed(thread.frames())]
        for following, handler in [*throws[1:], (last, self._machine.handler)]:
            assert handler
            now = len(following) - 1
            for frame in frames[now:]:
                self._thrown_out_of.update(loop for loop in frame.loops if loop not in handler.loops)
            after = () if following is last and thread.is_done else following[-1].loops
            frames, level = following, min(level, (now, self._keep(handler.loops, after)))
        return level

    def forget_throw(self) -> None:
        self._throws = []

    def notes(self) -> list[Note]:
        """For a search that has seen every run."""
        return [
            Note("no run leaves this loop", code.span(loop.condition))
            for loop, code in sorted(self.entered.items(), key=lambda entry: entry[0].start)
            if loop not in self.left and loop not in self._thrown_out_of and not _is_endless(loop)
        ]

    def _on_throw(self, thread: Thread, thrown: Thrown) -> None:
        self._throws.append(([op for _, op in reversed(thread.frames())], self._machine.handler))


def _is_endless(loop: Loop) -> bool:
    return loop.condition is None or is_literal_true(loop.condition)


def loops_around(thread: Thread) -> list[tuple[Level, Loop]]:
    """Outermost first."""
    return [
        ((depth, index), loop)
        for depth, (_, op) in enumerate(reversed(thread.frames()))
        for index, loop in enumerate(op.loops)
    ]

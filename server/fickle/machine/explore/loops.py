"""Watches threads enter and leave loops."""

from __future__ import annotations

from ...syntax.nodes import Literal, Loop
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
        self._unwound: list[Op] = []
        self._machine = machine
        machine.on_throw = self._on_throw

    def after_step(self, thread: Thread, op: Op, depth: int, caller: Op | None) -> Level:
        """The thread has left all its loops from this level inwards. The rest describes it before."""
        if op.step is Step.TURN:
            self.entered[op.loops[-1]] = op.code
        now = len(thread.stack)
        if self._unwound and (handler := self._machine.handler):
            for frame in self._unwound[now:]:
                self._thrown_out_of.update(loop for loop in frame.loops if loop not in handler.loops)
            self._unwound, op = [], handler
        elif now > depth:
            return INNERMOST
        elif now < depth and caller:
            self.left.update(op.loops)
            op = caller
        elif op.is_tail and op.loops and not thread.has_yielded_lock:
            self.left.update(op.loops)
            return now, 0
        before, after = op.loops, () if thread.is_done else thread.op.loops
        kept = len(before)
        if before is not after:
            while before[:kept] != after[:kept]:
                kept -= 1
            self.left.update(before[kept:])
        return now, kept

    def forget_throw(self) -> None:
        self._unwound = []

    def notes(self) -> list[Note]:
        """For a search that has seen every run."""
        return [
            Note("no run leaves this loop", code.span(loop.condition))
            for loop, code in sorted(self.entered.items(), key=lambda entry: entry[0].start)
            if loop not in self.left and loop not in self._thrown_out_of and not is_endless(loop)
        ]

    def _on_throw(self, thread: Thread, thrown: Thrown) -> None:
        self._unwound = [op for _, op in reversed(thread.frames())]


def is_endless(loop: Loop) -> bool:
    return loop.condition is None or (isinstance(loop.condition, Literal) and loop.condition.value is True)


def loops_around(thread: Thread) -> list[tuple[Level, Loop]]:
    """Outermost first."""
    return [
        ((depth, index), loop)
        for depth, (_, op) in enumerate(reversed(thread.frames()))
        for index, loop in enumerate(op.loops)
    ]

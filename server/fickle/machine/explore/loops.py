"""Watches threads enter and leave loops, to tell which loops have a way out and whether a thread takes it.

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

A method that calls itself as its last action reuses its frame, and is a loop too. It lies around all other
loops of that frame, so its level is (depth, -1), and only a return or an exception leaves it.

A loop *has a way out* if its text shows one (`ways_out.py`) or some run leaves it, as by an exception, unless
its head is marked `//~ may-wait`. Only such a loop can catch or starve a thread.
"""

from __future__ import annotations

from functools import cache, partial
from typing import NamedTuple

from ...check.model.symbols import Class
from ...syntax.nodes import Loop, Node
from ..runtime.code import Code, Op
from ..runtime.heap import Instance
from ..runtime.outcomes import WHOLE_METHOD, Caught, Thrown
from ..runtime.state import Machine, Thread
from .ways_out import bodies_of, calls_itself_last, can_end_otherwise, has_written_way_out, head_of

Level = tuple[int, int]
"""The depth of a loop's frame, and the number of loops of that frame that are around it."""

NO_LOOP: Level = (1 << 30, 0)
"""A level above that of any loop, for a step that leaves none."""


class LoopAround(NamedTuple):
    """A loop with a way out that a thread is in."""

    level: Level
    place: Loop | Code
    """The loop, or the present body of the method that calls itself."""
    is_ever_left: bool
    """Whether some run leaves the loop."""

    def catching(self, seat: int) -> Caught:
        """Make the record that the thread in this seat stays in the loop."""
        offset = self.place.start if isinstance(self.place, Loop) else WHOLE_METHOD
        return Caught(thread=seat, in_loop=True, depth=self.level[0], offset=offset)


class _Throw(NamedTuple):
    """An exception that the present step has thrown."""

    frames: list[Op]
    """The operation of each frame at the throw, outermost first."""
    last_handler: Op | None
    """Where the exception before this one was caught."""


class LoopWatcher:
    """Learns, from every step of a search, which loops are ever left."""

    def __init__(self, machine: Machine) -> None:
        self._ever_left: set[Loop | Code] = set()
        """The loops, and the bodies of methods, that some run has left."""
        self._reusing: set[Code] = set()
        """The bodies whose frames some run has reused for a call of the same method."""
        self._bodies = cache(partial(bodies_of, machine.image))
        self._has_way_out = cache(self._find_way_out)
        self._throws: list[_Throw] = []
        """The exceptions that the present step has thrown."""
        self._machine = machine
        machine.on_throw = self._on_throw

    def after_step(self, thread: Thread, op: Op, depth: int, caller: Op | None) -> Level:
        """Note which loops a step has just left, and give the level from which it has left them all.

        `op`, `depth` and `caller` describe the thread before the step: its operation, the depth of its frame,
        and the call that made that frame.
        """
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
            self._ever_left.update(op.loops)
            self._ever_left.add(op.code)
            op = caller
        elif op.is_tail:
            # The call has reused the frame, so the loops that it now has are those of a new call.
            self._ever_left.update(op.loops)
            self._reusing.add(op.code)
            return new_depth, 0
        return new_depth, self._count_kept(op.loops, after)

    def _count_kept(self, before: tuple[Loop, ...], after: tuple[Loop, ...]) -> int:
        """Count the loops of one frame that the thread is in both before and after. Note the rest as left."""
        kept = len(before)
        if before is not after:
            while before[:kept] != after[:kept]:
                kept -= 1
            self._ever_left.update(before[kept:])
        return kept

    def _leave_with_throws(self, thread: Thread, op: Op, depth: int, caller: Op | None) -> Level:
        """Do the work of `after_step` for a step that has thrown and caught exceptions.

        The step may leave loops in the usual way before it first throws, and again in each handler.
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
            self._count_kept(frames[new_depth].loops, handler.loops)
            for frame in frames[new_depth + 1 :]:
                self._ever_left.update([frame.code, *frame.loops])
            after = () if following is last and thread.is_done else following[-1].loops
            frames, level = following, min(level, (new_depth, self._count_kept(handler.loops, after)))
        return level

    def forget_throw(self) -> None:
        """Forget the exceptions of a step that has halted the program, and so gets no `after_step`."""
        self._throws = []

    def loops_around(self, thread: Thread) -> list[LoopAround]:
        """List the loops with a way out that a thread is in, in all its frames, outermost first.

        Ask this only once the search is over, since any run may show a way out.
        """
        around = []
        for depth, (registers, op) in enumerate(reversed(thread.frames())):
            cls = registers[0].shape.cls if type(registers[0]) is Instance else None
            places: list[Loop | Code] = [op.code, *op.loops]
            for index, place in enumerate(places, -1):
                if self._has_way_out(op.code, place, cls):
                    around.append(LoopAround((depth, index), place, self._is_ever_left(place, cls)))
        return around

    def _is_ever_left(self, place: Loop | Code, cls: Class | None) -> bool:
        """Tell whether some run has left a loop, or the method that a body belongs to in the class `cls`."""
        return not self._ever_left.isdisjoint(
            [place] if isinstance(place, Loop) else self._bodies(place, cls)
        )

    def _find_way_out(self, code: Code, place: Loop | Code, cls: Class | None) -> bool:
        """Tell whether a loop of the body `code`, or that body itself, is a loop with a way out.

        `cls` is the class of the object on which the body runs, if there is one.
        """
        is_marked = self._machine.image.is_marked
        if isinstance(place, Loop):
            has_one = has_written_way_out(place) or self._is_ever_left(place, cls)
            return has_one and not is_marked(code.span(head_of(place)))
        bodies = self._bodies(code, cls)
        if not any(calls_itself_last(body) or body in self._reusing for body in bodies):
            return False
        has_one = any(map(can_end_otherwise, bodies)) or self._is_ever_left(place, cls)
        return has_one and not any(is_marked(body.span(_header_of(body))) for body in bodies)

    def _on_throw(self, thread: Thread, thrown: Thrown) -> None:
        """Record where the thread stands as it throws, before its stack unwinds."""
        self._throws.append(_Throw(_frame_ops(thread), self._machine.last_handler))


def _header_of(body: Code) -> Node:
    """Give the stretch of a declared method from its name to the end of its parameters."""
    assert body.method and body.method.decl
    return Node(body.method.decl.name.start, body.method.decl.parameters_end)


def _frame_ops(thread: Thread) -> list[Op]:
    """List the operation at which each of the thread's frames stands, outermost first."""
    return [op for _, op in reversed(thread.frames())]

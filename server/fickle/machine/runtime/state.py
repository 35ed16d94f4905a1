"""The machine's whole state, and `step`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...check.model.effects import Effect
from ...check.model.symbols import Class
from ...loaders.reduction import Cache
from ...source.place import Span
from .code import Code, Op, Registers, Shape
from .heap import MESSAGE, Instance
from .image import Image
from .outcomes import Frame, Halt, Pause, ThreadReport, Thrown, Verdict, Waiting

MAX_CELLS = 50_000_000
"""Of one array or string."""
CLASS = ""
"""In place of a field's name, an object's class or state."""


class Event(NamedTuple):
    """One line of a trace."""

    rule: str
    """As Fickle_MT names it; `rule_name` gives the other papers' names."""
    thread: int
    span: Span | None
    text: str
    cell: tuple[Instance, str | int] | None = None
    """What it reads or writes: a field, an element or `CLASS`."""


class Thread:
    __slots__ = ("has_yielded_lock", "held", "id", "is_done", "locks", "op", "registers", "stack")

    def __init__(self, number: int, op: Op, registers: Registers) -> None:
        self.id = number
        self.op = op
        """Between steps, always the next atomic step."""
        self.registers = registers
        self.stack: list[tuple[Registers, Op]] = []
        """Each caller's registers and its call, outermost first."""
        self.held: Effect | None = None
        """What its top-level call has added to γ."""
        self.locks: dict[Instance, int] = {}
        """Each StateJ object that it has locked, with the depth of the call that did."""
        self.has_yielded_lock = False
        """It has given up the lock of the object that it waits for."""
        self.is_done = False

    def frames(self) -> list[tuple[Registers, Op]]:
        """Innermost first."""
        return [(self.registers, self.op), *reversed(self.stack)]

    def report(self, at: Span | None = None, situation: str = "") -> ThreadReport:
        frames = [Frame(op.code.title, op.span) for _, op in self.frames()]
        return ThreadReport(self.id, [Frame(frames[0].title, at or frames[0].span), *frames[1:]], situation)


class Machine:
    """⟨χ, γ, threads⟩. The heap χ is whatever the threads' registers reach."""

    def __init__(
        self,
        image: Image,
        write: Callable[[str], None],
        synchronised: bool = True,
        trace: Callable[[Event], None] | None = None,
    ) -> None:
        self.image = image
        self.write = write
        """Takes each printed line, without its line end."""
        self.synchronised = synchronised
        self.trace = trace
        self.on_throw: Callable[[Thread, Thrown], None] | None = None
        """Called before the stack unwinds."""
        self.handler: Op | None = None
        """Where the last exception was caught."""
        self.gamma: dict[Class, int] = {}
        self.threads: list[Thread] = []
        """Those that have not ended, oldest first."""
        self.loaded: Cache = {}
        self.steps = 0
        self.allocated = 0
        self.started = 0
        if image.main:
            self.start(image.main, [None])

    def start(self, code: Code, registers: Registers) -> Thread:
        self.started += 1
        thread = Thread(self.started, code.entry, registers + code.padding)
        self.threads.append(thread)
        return thread

    def allocate(self, shape: Shape, values: list[Any]) -> Instance:
        self.allocated += 1
        return Instance(shape, values, self.allocated)

    def note(
        self, rule: str, thread: Thread, op: Op, text: str, cell: tuple[Instance, str | int] | None = None
    ) -> None:
        if self.trace:
            self.trace(Event(rule, thread.id, op.span, text, cell))

    def step(self, thread: Thread, count: int = 1) -> None:
        """Take atomic steps: `count` of them, or fewer if the thread ends or spawns.

        Raises `Waiting` if one cannot be taken yet, and `Halt` if the program ends there.
        With a count of 0 this runs a single operation, for a debugger that stops between steps.
        """
        op, left = thread.op, count
        if count == 0 and op.step:
            self.steps += 1
        try:
            while True:
                try:
                    if count == 0:
                        op = op.run(self, thread, thread.registers)
                    while left:
                        op = op.run(self, thread, thread.registers)
                        if op.step:
                            left -= 1
                    return
                except Thrown as thrown:
                    thread.op = op
                    op = self._unwind(thread, thrown)
                    left -= bool(left and op.step)
                    if count == 0:
                        return
        except Pause:
            op, left = thread.op, max(left - 1, 0)
        except (Halt, TypeError, AttributeError, MemoryError) as error:
            thread.op, left = op, max(left - 1, 0)
            halt = self._as_halt(error)
            halt.threads = halt.threads or [thread.report(halt.span)]
            raise halt from None
        except Waiting:
            self.steps -= count == 0
            raise
        finally:
            thread.op = op
            self.steps += count - left

    def _as_halt(self, error: Exception) -> Halt:
        if isinstance(error, Halt):
            return error
        if isinstance(error, MemoryError):
            return Halt(Verdict.INCOMPLETE, "the program has run out of memory")
        if self.image.is_well_typed and self.synchronised:
            raise error
        return Halt(Verdict.STUCK, "an operation has met a value of the wrong type")

    def _unwind(self, thread: Thread, thrown: Thrown) -> Op:
        """The start of the nearest handler; (exc) if there is none."""
        if self.on_throw:
            self.on_throw(thread, thrown)
        exception = thrown.exception
        cls = exception.shape.cls
        assert cls
        for depth in reversed(range(len(thread.stack) + 1)):
            op = thread.stack[depth][1] if depth < len(thread.stack) else thread.op
            handler = op.handler
            while handler and not (handler.caught and cls.is_subclass_of(handler.caught)):
                handler = handler.outer
            if handler:
                while len(thread.stack) > depth:
                    self.release(thread)
                    thread.registers = thread.stack.pop()[0]
                thread.registers[handler.register] = exception
                self.note("catch", thread, handler.op, f"catches {exception}#{exception.serial}")
                self.handler = handler.op
                return handler.op
        message = exception.values[exception.shape.slots[MESSAGE]]
        detail = f": {message}" if message else f" ({thrown.cause})" if thrown.cause else ""
        raise Halt(Verdict.EXCEPTION, f"uncaught {exception}{detail}", thrown.span)

    def release(self, thread: Thread) -> None:
        """Undo what entering the present frame did to γ and to the locks."""
        if thread.held and len(thread.stack) == 1:
            self.count(thread.held, -1)
            thread.held = None
        if thread.locks:
            last = next(reversed(thread.locks))
            if thread.locks[last] == len(thread.stack):
                del thread.locks[last]
                last.values[0] = False

    def count(self, effect: Effect, sign: int) -> None:
        """Entering a call takes γ to -1 on φ and adds 1 on ψ; leaving it does the reverse."""
        for root in effect.roots:
            self.gamma[root] = self.gamma.get(root, 0) + (-sign if root in effect.phi else sign)

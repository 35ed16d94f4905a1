"""The machine's whole state, and `Machine.step`, which moves one thread on.

γ is Fickle_MT's table of counters, one for each root class. A counter is -1 while a thread may re-classify
objects of that root, and otherwise the number of threads that use them. The *depth* of a frame is the number
of frames below it, so a thread's top-level code has depth 0.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...check.model.effects import Effect
from ...check.model.symbols import Class
from ...loaders.evaluator import Cache
from ...source.place import Span
from .allowance import WORDS_PER_OBJECT, WORDS_PER_THREAD, Allowance, words_reached
from .code import Code, Op, Registers, Shape
from .heap import MESSAGE, Instance
from .image import Image
from .outcomes import Frame, Halt, Pause, ThreadReport, Thrown, Verdict, Waiting

MAX_LENGTH = 50_000_000
"""The greatest length of an array or a string."""
CLASS = ""
"""What stands in place of a field's name when a step reads or changes an object's class or state."""


Accessed = tuple[Instance, str | int]
"""An object with the name of a field or `CLASS`, or an array with an index."""


class Event(NamedTuple):
    """One line of a trace."""

    rule: str
    """The rule's name in Fickle_MT, or one of our own. `rule_name` gives the other papers' names."""
    thread: int
    span: Span | None
    text: str
    location: Accessed | None = None
    """What the step reads or writes, if anything."""
    started: int | None = None
    """The number of the thread that a `spawn` starts."""


class Thread:
    """One thread of the program. It rests only before an atomic step, unless a debugger drives it."""

    __slots__ = ("has_yielded_lock", "held", "id", "is_done", "locks", "op", "registers", "stack")

    def __init__(self, number: int, op: Op, registers: Registers) -> None:
        self.id = number
        self.op = op
        """The operation that it runs next."""
        self.registers = registers
        self.stack: list[tuple[Registers, Op]] = []
        """The registers of each caller, with the call that it has made, outermost first."""
        self.held: Effect | None = None
        """The effect that its present top-level call has entered in γ, if it has entered one."""
        self.locks: dict[Instance, int] = {}
        """Each StateJ object that it has locked, with the depth of the frame whose call took the lock."""
        self.has_yielded_lock = False
        """Whether it has given up the lock of the object that it waits to call. That stays in `locks`."""
        self.is_done = False

    def frames(self) -> list[tuple[Registers, Op]]:
        """List the registers and the present operation of each frame, innermost first."""
        return [(self.registers, self.op), *reversed(self.stack)]

    def op_at(self, depth: int) -> Op:
        """Give the operation at which the frame of this depth stands. For a caller, that is its call."""
        return self.stack[depth][1] if depth < len(self.stack) else self.op

    def report(self, at: Span | None = None, situation: str = "") -> ThreadReport:
        """Make the thread's stack trace. `at`, if given, is a more exact place for the innermost frame."""
        innermost, *callers = [Frame(op.code.title, op.span) for _, op in self.frames()]
        return ThreadReport(self.id, [Frame(innermost.title, at or innermost.span), *callers], situation)


class Machine:
    """A running program: the papers' ⟨χ, γ, threads⟩. The heap χ is whatever the threads' registers reach."""

    def __init__(
        self,
        image: Image,
        write: Callable[[str], None],
        synchronised: bool = True,
        trace: Callable[[Event], None] | None = None,
    ) -> None:
        self.image = image
        self.write = write
        """A function that takes each printed line, without its line end."""
        self.synchronised = synchronised
        """Whether γ is on."""
        self.trace = trace
        self.on_throw: Callable[[Thread, Thrown], None] | None = None
        """A function that is told of each exception before the stack unwinds."""
        self.last_handler: Op | None = None
        """The first operation of the handler that caught the last exception."""
        self.allowance: Allowance | None = None
        """The bound on its memory, if it has one."""
        self.gamma: dict[Class, int] = {}
        self.threads: list[Thread] = []
        """The threads that have not ended, oldest first."""
        self.loaded: Cache = {}
        """What each MCL loader has answered so far."""
        self.steps = 0
        self.allocated = 0
        self.started = 0
        """`steps`, `allocated` and `started` count the atomic steps, objects and threads so far."""
        if image.main:
            self.start(image.main, [None])

    def start(self, code: Code, registers: Registers) -> Thread:
        """Add a thread that runs `code`, with `registers` as the first registers of its frame."""
        if self.allowance:
            self.allowance.take(WORDS_PER_THREAD + len(code.padding))
        self.started += 1
        thread = Thread(self.started, code.entry, registers + code.padding)
        self.threads.append(thread)
        return thread

    def thread(self, number: int) -> Thread | None:
        """Give the thread with this number, or None if it has ended or has not yet started."""
        return next((thread for thread in self.threads if thread.id == number), None)

    def allocate(self, shape: Shape, values: list[Any]) -> Instance:
        if self.allowance:
            self.allowance.take(WORDS_PER_OBJECT + len(values))
        self.allocated += 1
        return Instance(shape, values, self.allocated)

    def words_held(self) -> int:
        """Count the words of memory that the threads take, with all that they reach."""
        frames = [registers for thread in self.threads for registers, _ in thread.frames()]
        return WORDS_PER_THREAD * len(self.threads) + words_reached(frames)

    def note(self, rule: str, thread: Thread, op: Op, text: str, location: Accessed | None = None) -> None:
        """Add an event, placed at `op`, to the trace, if the run is traced."""
        if self.trace:
            self.trace(Event(rule=rule, thread=thread.id, span=op.span, text=text, location=location))

    def step(self, thread: Thread, count: int = 1) -> None:
        """Let the thread take `count` atomic steps, or fewer if it ends or spawns another.

        This raises `Waiting` if a step cannot be taken yet, and `Halt` if the program ends there. A count of
        0 runs a single operation, for a debugger that stops between steps.
        """
        op, remaining = thread.op, count
        if count == 0 and op.step:
            self.steps += 1
        try:
            while True:
                try:
                    if count == 0:
                        op = op.run(self, thread, thread.registers)
                    while remaining:
                        op = op.run(self, thread, thread.registers)
                        # A step is over once the thread stands before its next one.
                        if op.step:
                            remaining -= 1
                    return
                except Thrown as thrown:
                    thread.op = op
                    op = self._unwind(thread, thrown)
                    remaining -= bool(remaining and op.step)
                    if count == 0:
                        return
        except Pause:
            op, remaining = thread.op, max(remaining - 1, 0)
        except (Halt, TypeError, AttributeError, MemoryError) as error:
            thread.op, remaining = op, max(remaining - 1, 0)
            halt = self._as_halt(error)
            halt.threads = halt.threads or [thread.report(halt.span)]
            raise halt from None
        except Waiting:
            self.steps -= count == 0
            raise
        finally:
            thread.op = op
            self.steps += count - remaining

    def _as_halt(self, error: Exception) -> Halt:
        """Turn what a step has raised into the way in which the run ends.

        Python's `TypeError` or `AttributeError` means that the program is stuck, if it has type errors or γ
        is off. Otherwise it is a fault of ours, and is raised again.
        """
        if isinstance(error, Halt):
            return error
        if isinstance(error, MemoryError):
            return Halt(Verdict.INCOMPLETE, "the program has run out of memory")
        if self.image.is_well_typed and self.synchronised:
            raise error
        return Halt(Verdict.STUCK, "an operation has met a value of the wrong type")

    def _unwind(self, thread: Thread, thrown: Thrown) -> Op:
        """Pop frames down to the nearest handler for the exception, and give its first operation.

        If there is none, the stack stays as it is and this raises `Halt`, which is the rule (exc).
        """
        if self.on_throw:
            self.on_throw(thread, thrown)
        exception = thrown.exception
        cls = exception.shape.cls
        assert cls
        for depth in reversed(range(len(thread.stack) + 1)):
            handler = thread.op_at(depth).handler
            while handler and not (handler.exception_class and cls.is_subclass_of(handler.exception_class)):
                handler = handler.outer
            if handler:
                while len(thread.stack) > depth:
                    self.release(thread)
                    thread.registers, _ = thread.stack.pop()
                thread.registers[handler.register] = exception
                self.note("catch", thread, handler.op, f"catches {exception}#{exception.serial}")
                self.last_handler = handler.op
                return handler.op
        message = exception.values[exception.shape.slots[MESSAGE]]
        detail = f": {message}" if message else f" ({thrown.cause})" if thrown.cause else ""
        raise Halt(Verdict.EXCEPTION, f"uncaught {exception}{detail}", thrown.span)

    def release(self, thread: Thread) -> None:
        """Give back what the thread took on entering its present frame: its part of γ, or a lock."""
        if thread.held and len(thread.stack) == 1:
            self.adjust_gamma(thread.held, -1)
            thread.held = None
        if thread.locks:
            last = next(reversed(thread.locks))
            if thread.locks[last] == len(thread.stack):
                del thread.locks[last]
                last.values[0] = False

    def adjust_gamma(self, effect: Effect, sign: int) -> None:
        """Change γ for a call with this effect, which starts if `sign` is +1 and ends if it is -1.

        Starting takes each root in φ to -1, and adds 1 for each root in ψ. Ending does the reverse.
        """
        for root in effect.roots:
            self.gamma[root] = self.gamma.get(root, 0) + (-sign if root in effect.phi else sign)

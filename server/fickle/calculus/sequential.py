"""What the calculi with one thread (MCL, CMS and the sharing cores) have in common."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager

from ..check.model.arithmetic import BINARY, UNARY
from ..machine.runtime.outcomes import Halt, Verdict
from ..machine.runtime.state import MAX_LENGTH
from ..source.place import Span
from .records import ChoiceError, Configuration, Ending, ReduceOptions, Reduction, Step, ending_at_bound

THREAD = 1
"""The number of the only thread."""
Steps = Generator[Step, None, str]
"""A generator of a reduction's steps. It returns the message of a good ending, or raises `Halt`."""


def require_one_thread(options: ReduceOptions) -> None:
    """Raise `ChoiceError` if the options give a step to any thread but the only one."""
    turns = [thread for thread, _ in options.schedule.turns] if options.schedule else options.threads
    if (other := next((thread for thread in turns if thread != THREAD), None)) is not None:
        raise ChoiceError(f"thread {other} cannot move, since this program has only thread {THREAD}")


def record_steps(calculus: str, start: Configuration, steps: Steps, options: ReduceOptions) -> Reduction:
    """Draw on `steps` until they end or reach a bound of the options, and give the whole reduction."""
    taken: list[Step] = []
    size = 0
    try:
        # Looking one step ahead lets a reduction that ends exactly at the bound end properly.
        step = next(steps)
        while not (ending := ending_at_bound(len(taken), size, options)):
            taken.append(step)
            size += step.after.size()
            step = next(steps)
    except StopIteration as stop:
        ending = Ending(Verdict.OK, stop.value)
    except Halt as halt:
        ending = Ending(halt.verdict, halt.message, halt.span)
    return Reduction(calculus, start, tuple(taken), ending)


@contextmanager
def halting_at(span: Span | None) -> Iterator[None]:
    """Make `span` the place of any `Halt` that is raised inside the block."""
    try:
        yield
    except Halt as halt:
        raise Halt(halt.verdict, halt.message, span) from None


def apply_operator(symbol: str, operands: Sequence[object]) -> int | bool | str:
    """Compute a unary or binary operator. Raise `Halt` on division by zero or too long a string."""
    try:
        value = BINARY[symbol](*operands) if len(operands) == 2 else UNARY[symbol](*operands)
    except ZeroDivisionError:
        raise Halt(Verdict.EXCEPTION, "uncaught ArithmeticException (division by zero)") from None
    if isinstance(value, str) and len(value) > MAX_LENGTH:
        raise Halt(Verdict.INCOMPLETE, f"a string may have at most {MAX_LENGTH:,} characters")
    return value

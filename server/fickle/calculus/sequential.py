"""What the calculi with one thread have in common: the bound on steps, and operators."""

from __future__ import annotations

from collections.abc import Generator, Sequence

from ..check.model.arithmetic import BINARY, UNARY
from ..machine.runtime.outcomes import Halt, Verdict
from ..machine.runtime.state import MAX_CELLS
from .records import (
    ChoiceError,
    Configuration,
    Ending,
    ReduceOptions,
    Reduction,
    Step,
    bound_reached,
    size_of,
    size_reached,
)

THREAD = 1
Steps = Generator[Step, None, str]
"""Returns what to say of a good ending, and raises `Halt` for any other."""


def require_one_thread(options: ReduceOptions) -> None:
    turns = [thread for thread, _ in options.schedule.turns] if options.schedule else options.threads
    if (other := next((thread for thread in turns if thread != THREAD), None)) is not None:
        raise ChoiceError(f"thread {other} cannot move, since this program has only thread {THREAD}")


def gathered(calculus: str, start: Configuration, steps: Steps, options: ReduceOptions) -> Reduction:
    taken: list[Step] = []
    size = 0
    try:
        while (step := next(steps)) and len(taken) < options.max_steps and size <= options.max_size:
            taken.append(step)
            size += size_of(step.after)
        ending = size_reached(len(taken)) if len(taken) < options.max_steps else bound_reached(len(taken))
    except StopIteration as stop:
        ending = Ending(Verdict.OK, stop.value)
    except Halt as halt:
        ending = Ending(halt.verdict, halt.message, halt.span)
    return Reduction(calculus, start, tuple(taken), ending)


def operate(symbol: str, operands: Sequence[object]) -> int | bool | str:
    """Raises `Halt`."""
    try:
        value = BINARY[symbol](*operands) if len(operands) == 2 else UNARY[symbol](*operands)
    except ZeroDivisionError:
        raise Halt(Verdict.EXCEPTION, "uncaught ArithmeticException (division by zero)") from None
    if isinstance(value, str) and len(value) > MAX_CELLS:
        raise Halt(Verdict.INCOMPLETE, f"a string may have at most {MAX_CELLS:,} characters")
    return value

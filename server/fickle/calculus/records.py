"""A reduction as plain data. Every calculus gives these records, and every printer reads only them."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from ..machine.replay.schedule_file import Schedule
from ..machine.runtime.outcomes import Verdict
from ..source.place import Span
from ..source.wording import count

DEFAULT_STEPS = 200


class Kind(StrEnum):
    PLAIN = "plain"
    KEYWORD = "keyword"
    CLASS = "class"
    VALUE = "value"


class Term(NamedTuple):
    """Text with structure. It reads as its pieces joined, and a printer may break the line at any space.

    Symbols are Unicode, such as `ι₁ ↦`. A term that a step leaves alone may be shared with the next step.
    """

    pieces: tuple[Term | str, ...]
    kind: Kind = Kind.PLAIN
    span: Span | None = None
    redex_of: int | None = None
    """The thread whose next step rewrites this term. Each thread that can move has one such term."""

    def __str__(self) -> str:
        return "".join(map(str, self.pieces))


class Entry(NamedTuple):
    """One line of a part: an object of the heap, a thread, a cached class."""

    key: str
    """Such as `ι₁`, or a thread's number. Empty if the part is a single term."""
    term: Term


class Part(NamedTuple):
    label: str
    """Such as `heap`, `γ`, `locks`, `cache`, `threads` or `output`."""
    entries: tuple[Entry, ...]


class Configuration(NamedTuple):
    parts: tuple[Part, ...]
    movable: tuple[int, ...] = ()
    """The threads that can take the next step. They count from 1, and a calculus without any has thread 1."""


class Step(NamedTuple):
    rule: str
    after: Configuration
    thread: int = 1
    is_ours: bool = False
    """The paper has no such rule."""
    span: Span | None = None
    """Where the redex came from."""
    via: tuple[str, ...] = ()
    """The rules that lift `rule` to the whole configuration, innermost first."""
    printed: str | None = None
    """The line that the program prints in this step."""
    premises: tuple[str, ...] = ()
    """What the rule found above its line or beside it, such as `(App, C) ∉ dom(L)`."""


class Ending(NamedTuple):
    verdict: Verdict
    """`INCOMPLETE` if a bound was reached."""
    message: str
    span: Span | None = None


class Reduction(NamedTuple):
    calculus: str
    """Such as `Fickle_MT` or `FSJ`."""
    start: Configuration
    steps: tuple[Step, ...]
    ending: Ending


class ReduceOptions(NamedTuple):
    max_steps: int = DEFAULT_STEPS
    threads: tuple[int, ...] = ()
    """Who takes each of the first steps."""
    seed: int | None = None
    """Chooses after `threads`. Without one, a thread goes on while it can, and then the lowest that can."""
    schedule: Schedule | None = None
    """Takes the place of `threads`, `seed` and `synchronised`."""
    synchronised: bool = True
    engine: str | None = None
    """`cms` reduces an MCL program's translation."""
    request: str | None = None
    """In MCL, one request to reduce instead of the main program, such as `App.loadClass(C)`."""
    max_size: int = 20_000_000
    """Of all configurations together, as `size_of` counts."""


class ChoiceError(Exception):
    """The options choose a thread that cannot move. The message says which can."""


def bound_reached(steps: int) -> Ending:
    return Ending(Verdict.INCOMPLETE, f"stopped at the bound of {steps} step{'s' * (steps != 1)}")


def size_reached(steps: int) -> Ending:
    message = f"stopped after {count(steps, 'step')}, at the bound on the output's size"
    return Ending(Verdict.INCOMPLETE, message)


def size_of(configuration: Configuration) -> int:
    """Its characters, and a few for each piece, as a measure of the work of printing it."""
    pieces: list[Term | str] = [entry.term for part in configuration.parts for entry in part.entries]
    for piece in pieces:
        pieces += () if isinstance(piece, str) else piece.pieces
    return sum(len(piece) if isinstance(piece, str) else 8 for piece in pieces)

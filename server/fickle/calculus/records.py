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
    """What a piece of text is, so that a printer can highlight it."""

    PLAIN = "plain"
    KEYWORD = "keyword"
    CLASS = "class"
    VALUE = "value"


class Term(NamedTuple):
    """A piece of a configuration as structured text, which reads as its `pieces` joined.

    A printer may break the line at any space. Symbols are Unicode, such as `ι₁ ↦`. A term that a step leaves
    alone may be shared with the next step.
    """

    pieces: tuple[Term | str, ...]
    kind: Kind = Kind.PLAIN
    span: Span | None = None
    redex_of: int | None = None
    """The thread whose next step rewrites this term. Each thread that can move has one such term."""

    def __str__(self) -> str:
        return "".join(map(str, self.pieces))


class Entry(NamedTuple):
    """One line of a part, such as an object of the heap, a thread or a cached class."""

    key: str
    """What the line is about, such as `ι₁` or a thread's number. It is empty if the part is one term."""
    term: Term
    waits_for: str = ""
    """What a thread that cannot move is waiting for, in words that go on from "waits for"."""


class Part(NamedTuple):
    """One component of a configuration, labelled `heap`, `γ`, `locks`, `cache`, `threads` or the like."""

    label: str
    entries: tuple[Entry, ...]


class Typing(NamedTuple):
    """Whether a configuration has the invariant that its paper's theorems promise, such as being typable."""

    holds: bool | None
    """It is None if no premise fails, but the paper's rules do not cover some construct of ours."""
    lines: tuple[str, ...] = ()
    """The judgements that were derived, in the paper's notation."""
    reason: str = ""
    """The premise that fails or, if `holds` is None, what is not covered. It has no full stop."""


class Configuration(NamedTuple):
    """The state between two steps, written out for a reader."""

    parts: tuple[Part, ...]
    movable: tuple[int, ...] = ()
    """The threads that can take the next step. They count from 1, and a calculus without any has thread 1."""
    typing: Typing | None = None
    """It is present if `ReduceOptions.types` asks for it."""

    def size(self) -> int:
        """Estimate the work of printing it, as its characters and a few more for each term."""
        pieces: list[Term | str] = [entry.term for part in self.parts for entry in part.entries]
        pieces += [*self.typing.lines, self.typing.reason] if self.typing else []
        for piece in pieces:
            pieces += () if isinstance(piece, str) else piece.pieces
        return sum(len(piece) if isinstance(piece, str) else 8 for piece in pieces)


class Simulation(NamedTuple):
    """The steps of CMS that stand for one step of MCL."""

    lines: tuple[str, ...]
    match: str
    """It is `exact`, `loose` or `none`, as in `fickle compare`."""


class Step(NamedTuple):
    """One use of a rule by one thread, and the configuration that results."""

    rule: str
    after: Configuration
    thread: int = 1
    is_ours: bool = False
    """Whether the step is ours: the paper has no such rule, or the rule as printed does not allow it."""
    span: Span | None = None
    """The source text that the redex came from."""
    via: tuple[str, ...] = ()
    """The rules that lift `rule` to the whole configuration, innermost first."""
    printed: str | None = None
    """The line that the program prints in this step."""
    premises: tuple[str, ...] = ()
    """What the rule found above its line or beside it, such as `(App, C) ∉ dom(L)`."""
    departure: str = ""
    """Why a step of ours is not allowed by the paper's rule whose name it borrows."""
    in_cms: Simulation | None = None
    """A step of MCL's user level has this if `ReduceOptions.beside_cms` asks for it."""


class Ending(NamedTuple):
    """How a reduction ended. The verdict is `INCOMPLETE` if it was cut short by a bound."""

    verdict: Verdict
    message: str
    span: Span | None = None


class Reduction(NamedTuple):
    """A whole run by a paper's rules, from its first configuration to its ending."""

    calculus: str
    """The name of the calculus, such as `Fickle_MT` or `FSJ`."""
    start: Configuration
    steps: tuple[Step, ...]
    ending: Ending
    marked_steps: int = 0
    """The number of steps, from the first on, whose threads the program's mark `//~ threads` chose."""

    def configurations(self) -> list[Configuration]:
        """List the configurations, so that the one at index n is the result of step n."""
        return [self.start, *[step.after for step in self.steps]]

    def first_break(self) -> int | None:
        """Give the number of the first step after which the typing fails, or 0 if it fails at the start."""
        typings = [one.typing for one in self.configurations()]
        return next((number for number, one in enumerate(typings) if one and one.holds is False), None)


class ReduceOptions(NamedTuple):
    """What to reduce, which thread takes each step, and where to stop."""

    max_steps: int = DEFAULT_STEPS
    threads: tuple[int, ...] = ()
    """The thread that takes each of the first steps.

    If there is none, and no seed or schedule, the program's mark `//~ threads` chooses them.
    """
    seed: int | None = None
    """Seeds the random choice of threads once `threads` is used up.

    Without a seed, a thread goes on while it can, and then the lowest that can move takes over.
    """
    schedule: Schedule | None = None
    """A saved schedule to follow, which overrides `threads`, `seed` and `synchronised`."""
    synchronised: bool = True
    """Whether calls wait for γ, as Fickle_MT has it."""
    engine: str | None = None
    """If this is `cms`, an MCL program's translation is reduced instead of the program."""
    request: str | None = None
    """In MCL, one request to reduce instead of the main program, such as `App.loadClass(C)`."""
    max_size: int = 20_000_000
    """The bound on the size of all configurations together, as `Configuration.size` counts it."""
    types: bool = False
    """Whether each configuration is given its `typing`."""
    beside_cms: bool = False
    """Whether the steps of an MCL program that has a translation are given those of CMS."""


class ChoiceError(Exception):
    """The options choose a thread that cannot move. The message says which can."""

    def __init__(self, message: str, so_far: Reduction | None = None) -> None:
        super().__init__(message)
        self.so_far = so_far
        """The steps that were taken before that choice, if the reduction had begun."""


def ending_at_bound(steps: int, size: int, options: ReduceOptions) -> Ending | None:
    """Give the ending of a reduction that has reached a bound, or None if it may take another step.

    So far it has taken `steps` steps, whose configurations have the total size `size`.
    """
    if steps >= options.max_steps:
        return Ending(Verdict.INCOMPLETE, f"stopped at the bound of {steps} step{'s' * (steps != 1)}")
    message = f"stopped after {count(steps, 'step')}, at the bound on the output's size"
    return Ending(Verdict.INCOMPLETE, message) if size > options.max_size else None

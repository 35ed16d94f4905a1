"""What can be asked of a program, and the records that go in and come out."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from ...machine.explore.explorer import DEFAULT_MAX_STATES, Exploration
from ...machine.explore.outputs import Lines
from ...machine.replay.schedule_file import Schedule
from ...machine.replay.story import Story
from ...machine.runtime.outcomes import Halt, Note, Verdict
from ...machine.runtime.state import Event
from ...sharing.cores import Core
from ...source.diagnostic import Diagnostic
from ...source.wording import count
from ..records import RefusedError

TARGETS = {
    "java": "Java 17 sources, whose entry class is FickleMain",
    "cms": "an MCL program as a configuration of the module calculus CMS",
    **{str(core): f"a .sharing program with `{core.words.link}`" for core in Core},
}


class HasErrorsError(RefusedError):
    def __init__(self, errors: list[Diagnostic]) -> None:
        super().__init__(f"the program has {count(len(errors), 'error')}", errors)


class RunOptions(NamedTuple):
    seed: int = 0
    synchronised: bool = True
    """Whether γ is on."""
    max_steps: int | None = None
    schedule: Schedule | None = None
    """Takes the place of `seed` and `synchronised`."""
    trace: Callable[[Event], None] | None = None
    """Told of each step, whose rule has the name that the dialect's paper gives it."""
    after_turn: Callable[[], object] = tuple
    """Called whenever the scheduler chooses again. To stop the run, raise from it."""
    may_wait: tuple[str, ...] = ()
    """Each is `Class.method`. A run in which all remaining threads wait for these has ended well."""


class ExploreOptions(NamedTuple):
    synchronised: bool = True
    max_states: int = DEFAULT_MAX_STATES
    progress: Callable[[int, int], None] | None = None
    """Told how many states have been found, and how many still wait. To stop the search, raise from it."""
    starvation: bool = False
    may_wait: tuple[str, ...] = ()
    """Each is `Class.method`."""
    finds_all: bool = False
    reduces: bool = True


class Failure(NamedTuple):
    verdict: Verdict
    message: str
    schedule: Schedule
    story: Story


class Findings(NamedTuple):
    verdict: Verdict
    states: int
    outputs: list[Lines]
    limit: str
    """With `incomplete`, which limit was reached."""
    is_limit_fixed: bool
    """Allowing more states would not get past it."""
    schedule: Schedule | None
    """With a failure, one that ends in it."""
    story: Story | None
    """That schedule, step by step, with rules named as in a trace."""
    failures: tuple[Failure, ...] = ()
    """The verdict's own first. With `finds_all`, one for each verdict and place."""
    outputs_complete: bool = True
    """Otherwise there are too many, and `outputs` has the shortest."""
    notes: tuple[Note, ...] = ()
    idle_methods: tuple[str, ...] = ()
    """If a deadlock looks like idle servers, what `may_wait` would have to name."""


class Program(ABC):
    """Each request raises `RefusedError` if it does not suit the dialect, or else as `check` does."""

    has_main: bool
    """Whether there are top-level statements to run."""
    _obstacles: list[Diagnostic]

    def check(self) -> None:
        """Raises `HasErrorsError` if there are errors that cannot be passed over."""
        if self._obstacles:
            raise HasErrorsError(self._obstacles)

    @abstractmethod
    def run(self, write: Callable[[str], None], options: RunOptions) -> Halt | None:
        """None if it ends well. `write` takes each printed line, without its line end.

        A schedule that does not fit raises `ScheduleMismatchError`, before anything is written.
        """

    @abstractmethod
    def run_in_cms(self, write: Callable[[str], None], max_steps: int | None = None) -> Halt | None:
        """Like `run`, by reducing its translation. Raises `UntranslatableError`."""

    @abstractmethod
    def explore(self, options: ExploreOptions) -> Findings:
        """Try every schedule."""

    @abstractmethod
    def translate(self, target: str, wakeup: str | None = None) -> dict[str, str]:
        """Texts by file name, for one of `TARGETS`. Only Java has several. Raises `UntranslatableError`."""


def findings_of(found: Exploration, synchronised: bool, tell: Callable[[Schedule], Story]) -> Findings:
    schedule = None if found.turns is None else Schedule(found.turns, found.verdict, synchronised)
    story = tell(schedule) if schedule else None
    failures = []
    if schedule and story and story.ending:
        failures.append(Failure(found.verdict, story.ending.message, schedule, story))
    return Findings(
        found.verdict,
        found.states,
        found.outputs,
        found.limit,
        found.is_limit_fixed,
        schedule,
        story,
        tuple(failures),
    )

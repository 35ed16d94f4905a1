"""What can be asked of a program, and the records that go in and come out."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from ...calculus.records import ReduceOptions, Reduction
from ...machine.explore.explorer import Exploration
from ...machine.explore.graph import Lines
from ...machine.explore.options import Options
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


class NeedsRequestError(RefusedError):
    """Only a request to a loader can be reduced. Each front end says where one is given."""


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


ExploreOptions = Options


class Failure(NamedTuple):
    verdict: Verdict
    message: str
    schedule: Schedule
    story: Story
    """The schedule step by step, with rules named as in a trace."""


class Findings(NamedTuple):
    verdict: Verdict
    states: int
    outputs: list[Lines]
    limit: str
    """Which limit was reached, if one was."""
    is_limit_fixed: bool
    """Allowing more states would not get past it."""
    failures: tuple[Failure, ...] = ()
    """The verdict's own first. With `finds_all`, one for each verdict and place."""
    outputs_complete: bool = True
    """Otherwise there are too many, and `outputs` has the shortest."""
    notes: tuple[Note, ...] = ()
    idle_methods: tuple[str, ...] = ()
    """If a deadlock looks like idle servers, what `may_wait` would have to name."""

    @property
    def schedule(self) -> Schedule | None:
        """With a failure, one that ends in it."""
        return self.failures[0].schedule if self.failures else None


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
    def reduce(self, options: ReduceOptions) -> Reduction:
        """The run as its paper writes it. Raises `ChoiceError`, or `ScheduleMismatchError` as `run` does."""

    @abstractmethod
    def explore(self, options: ExploreOptions) -> Findings:
        """Try every schedule."""

    @abstractmethod
    def translate(self, target: str, wakeup: str | None = None) -> dict[str, str]:
        """Texts by file name, for one of `TARGETS`. Only Java has several. Raises `UntranslatableError`."""


def findings_of(
    found: Exploration,
    options: ExploreOptions,
    tell: Callable[[Schedule], Story],
    tidy: Callable[[Schedule], Schedule] = lambda schedule: schedule,
) -> Findings:
    failures = []
    for verdict, turns, caught, cycle_start in found.failures:
        schedule = tidy(Schedule(turns, verdict, options.synchronised, caught, cycle_start, options.may_wait))
        story = tell(schedule)
        assert story.ending
        failures.append(Failure(verdict, story.ending.message, schedule, story))
    return Findings(
        found.verdict,
        found.states,
        found.outputs,
        found.limit,
        found.is_limit_fixed,
        tuple(failures),
        found.outputs_complete,
        tuple(found.notes),
        found.idle_methods,
    )

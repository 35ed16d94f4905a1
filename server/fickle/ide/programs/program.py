"""What can be asked of a program, and the records that go in and come out."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from ...calculus.records import ReduceOptions, Reduction
from ...machine.explore.options import Options
from ...machine.explore.verdicts import Exploration, SearchResult
from ...machine.replay.schedule_file import Schedule
from ...machine.replay.story import Story
from ...machine.runtime.outcomes import Halt, Verdict
from ...machine.runtime.state import Event
from ...project.analysis import Analysis
from ...project.entries import other_entries
from ...project.targets import shown_path
from ...sharing.cores import Core
from ...source.diagnostic import Diagnostic
from ...source.wording import count, quoted
from ..records import RefusedError

_MOST_PROGRAMS_NAMED = 5

TARGETS = {
    "java": "Java 17 sources, whose entry class is FickleMain",
    "cms": "an MCL program as a configuration of the module calculus CMS",
    **{str(core): f"a .sharing program with `{core.words.link}`" for core in Core},
}
"""The languages to which a program can be translated, each with its description for the help."""


class NeedsRequestError(RefusedError):
    """A file has nothing to reduce but a request to a loader. Each front end says where to give one."""


class HasErrorsError(RefusedError):
    """A request is refused because of errors in the program."""

    def __init__(self, errors: list[Diagnostic]) -> None:
        super().__init__(f"the program has {count(len(errors), 'error')}", errors)


class RunOptions(NamedTuple):
    seed: int = 0
    synchronised: bool = True
    """Whether γ is on."""
    max_steps: int | None = None
    schedule: Schedule | None = None
    """A saved schedule to follow. It takes the place of `seed` and `synchronised`."""
    trace: Callable[[Event], None] | None = None
    """A function that is told of each step, with the rule named as in the dialect's paper."""
    after_turn: Callable[[], object] = tuple
    """A function that is called whenever the scheduler chooses again. It can stop the run by raising."""
    may_wait: tuple[str, ...] = ()
    """Methods, each as `Class.method`. A run in which all remaining threads wait for these has ended well."""
    most_words: int | None = None
    """A bound on the memory that the machine may hold, in words of eight bytes."""


ExploreOptions = Options


class Failure(NamedTuple):
    """A failure that a search has found, with a schedule that leads to it."""

    verdict: Verdict
    message: str
    schedule: Schedule
    story: Story
    """The schedule told step by step, with the rules named as in a trace."""


class Findings(SearchResult[Failure]):
    """What a search has found, with each failure explained."""

    @property
    def schedule(self) -> Schedule | None:
        """Give the schedule of the first failure, or None if there is no failure."""
        return self.failures[0].schedule if self.failures else None


class Program(ABC):
    """A checked program of any dialect.

    Each request raises `RefusedError` if it does not suit the dialect, and `HasErrorsError` as `check` does.
    """

    has_main: bool
    """Whether there are top-level statements to run."""
    files: list[str]
    """The paths of the files that make the program, with its own first."""
    _analysis: Analysis
    _obstacles: list[Diagnostic]
    """The errors that keep it from running. With `unchecked`, mere type errors do not."""

    def check(self) -> None:
        """Raise `HasErrorsError` if the program has errors that keep it from running."""
        if self._obstacles:
            raise HasErrorsError(self._obstacles)

    def without_main(self, name: str, consequence: str) -> str:
        """Say that the file `name` has no top-level statements, what follows from that, and what to do."""
        problem = f"`{name}` has no top-level statements, so {consequence}."
        entries = other_entries(self._analysis, self.files[0])
        if entries is None:
            return problem
        names = [shown_path(file.path) for file in entries.programs]
        if len(names) > _MOST_PROGRAMS_NAMED:
            pointer = f"Name one of the {len(names)} files that have some, such as `{names[0]}`."
        else:
            pointer = f"Name a file that has some: {quoted(names, 'or')}." if names else ""
        return " ".join(filter(None, (problem, entries.advice, pointer)))

    @abstractmethod
    def run(self, write: Callable[[str], None], options: RunOptions) -> Halt | None:
        """Run the program by one schedule. Give why it halts, or None if it ends well.

        `write` takes each printed line, without its line end. A saved schedule that does not fit raises
        `ScheduleMismatchError`, before anything is written.
        """

    @abstractmethod
    def run_in_cms(self, write: Callable[[str], None], max_steps: int | None = None) -> Halt | None:
        """Run the program as `run` does, but by reducing its translation to CMS.

        This raises `UntranslatableError` if it has none.
        """

    @abstractmethod
    def reduce(self, options: ReduceOptions) -> Reduction:
        """Give a run of the program as its paper writes it, one rule at a time.

        This raises `ChoiceError` if a chosen thread cannot move, and `ScheduleMismatchError` as `run` does.
        """

    @abstractmethod
    def explore(self, options: ExploreOptions) -> Findings:
        """Try every schedule."""

    @abstractmethod
    def translate(self, target: str, wakeup: str | None = None, package: str | None = None) -> dict[str, str]:
        """Translate the program to one of `TARGETS`, and give the texts by file name. Only Java has several.

        This raises `UntranslatableError` if the target cannot express the program.
        """


def findings_of(
    found: Exploration,
    options: ExploreOptions,
    tell: Callable[[Schedule], Story],
    tidy: Callable[[Schedule], Schedule] = lambda schedule: schedule,
) -> Findings:
    """Turn a search's result into findings, by giving each failure a tidied schedule and a story."""
    failures = []
    for one in found.failures:
        untidy = Schedule(**one._asdict(), synchronised=options.synchronised, may_wait=options.may_wait)
        schedule = tidy(untidy)
        story = tell(schedule)
        assert story.ending
        failures.append(Failure(one.verdict, story.ending.message, schedule, story))
    return Findings(**found._asdict() | {"failures": tuple(failures)})

"""The public functions that run, explore and test programs, and their records. Import them from `fickle`."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from .api import STRING_PATH, Diagnostic, analysis_of_string, record_of, start_of
from .cli.report.findings_json import findings_as_json
from .cli.report.results import CaseResult
from .cli.suite import Suite, tests_in
from .ide.programs import (
    DEFAULT_MAX_STATES,
    BadScheduleError,
    HasErrorsError,
    RefusedError,
    ScheduleMismatchError,
    open_program,
    parse_schedule,
)
from .ide.testing import TrialOptions, explore_within_bounds, run_within_bounds
from .project.analysis import Analysis, is_manifest
from .project.targets import files_at

__all__ = ["CaseResult"]

_Path = str | os.PathLike[str]
_MAX_STEPS = TrialOptions().max_steps


@dataclass(frozen=True, slots=True)
class Place:
    """Where something starts in a program. Lines and columns count from 1."""

    path: str
    line: int
    column: int


@dataclass(frozen=True, slots=True)
class RunResult:
    """How one run of a program went."""

    verdict: str
    output: tuple[str, ...] = ()
    message: str = ""
    place: Place | None = None
    output_complete: bool = True
    diagnostics: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, slots=True)
class ExploreFailure:
    """A failure that a search has found, with a schedule that leads to it."""

    verdict: str
    message: str
    schedule: Mapping[str, Any] = field(hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Unreached:
    """An assertion, or a stretch of other statements, that no run reaches."""

    path: str
    line: int
    end_line: int
    is_assertion: bool


@dataclass(frozen=True, slots=True)
class ExploreResult:
    """What a search of all schedules has found."""

    verdict: str
    states: int = 0
    outputs: tuple[tuple[str, ...], ...] = ()
    outputs_complete: bool = True
    failures: tuple[ExploreFailure, ...] = ()
    unreached: tuple[Unreached, ...] = ()
    limit: str = ""
    may_starve: bool = False
    excused: tuple[Place, ...] = ()
    suggested_mark: Place | None = None
    notes: tuple[str, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def schedule(self) -> Mapping[str, Any] | None:
        """The schedule of the first failure, or None if there is no failure."""
        return self.failures[0].schedule if self.failures else None


@dataclass(frozen=True, slots=True)
class SuiteResult:
    """The result of each case of some tests, and how many have passed and failed."""

    tests: tuple[CaseResult, ...]
    passed: int
    failed: int


def run_string(
    text: str,
    *,
    dialect: str = "fickle",
    seed: int = 0,
    no_sync: bool = False,
    unchecked: bool = False,
    may_wait: Iterable[str] = (),
    max_steps: int = _MAX_STEPS,
    schedule: Mapping[str, Any] | None = None,
) -> RunResult:
    """Run a program that stands alone. The options are those of `run_path`."""
    options = TrialOptions(seed, no_sync, unchecked, may_wait=_names(may_wait), max_steps=max_steps)
    return _run(analysis_of_string(text, dialect, "run_path"), STRING_PATH, options, schedule)


def run_path(
    path: _Path,
    *,
    seed: int = 0,
    no_sync: bool = False,
    unchecked: bool = False,
    may_wait: Iterable[str] = (),
    max_steps: int = _MAX_STEPS,
    schedule: Mapping[str, Any] | None = None,
) -> RunResult:
    """Run a file as `fickle run` does. `schedule` is one that a search has given.

    Raises `OSError` if the file is missing, and `ValueError` if it is no source or an option does not fit it.
    """
    options = TrialOptions(seed, no_sync, unchecked, may_wait=_names(may_wait), max_steps=max_steps)
    return _run(*_opened(path), options, schedule)


def explore_string(
    text: str,
    *,
    dialect: str = "fickle",
    no_sync: bool = False,
    unchecked: bool = False,
    starvation: bool = False,
    may_wait: Iterable[str] = (),
    max_states: int = DEFAULT_MAX_STATES,
    all: bool = False,
    no_reduce: bool = False,
) -> ExploreResult:
    """Try every schedule of a program that stands alone. The options are those of `explore_path`."""
    options = TrialOptions(0, no_sync, unchecked, starvation, _names(may_wait), max_states=max_states)
    return _explore(analysis_of_string(text, dialect, "explore_path"), STRING_PATH, options, all, no_reduce)


def explore_path(
    path: _Path,
    *,
    no_sync: bool = False,
    unchecked: bool = False,
    starvation: bool = False,
    may_wait: Iterable[str] = (),
    max_states: int = DEFAULT_MAX_STATES,
    all: bool = False,
    no_reduce: bool = False,
) -> ExploreResult:
    """Try every schedule of a file as `fickle explore` does. It raises as `run_path` does."""
    options = TrialOptions(0, no_sync, unchecked, starvation, _names(may_wait), max_states=max_states)
    return _explore(*_opened(path), options, all, no_reduce)


def test_path(
    path: _Path, *more: _Path, k: str = "", case: str | None = None, with_tests: _Path | None = None
) -> SuiteResult:
    """Carry out the tests in files and folders as `fickle test` does, but in this process.

    With `with_tests`, the paths are submissions. This raises as `check_path` does.
    """
    paths = [os.fsdecode(given) for given in (path, *more)]
    teachers = None if with_tests is None else os.fsdecode(with_tests)
    if teachers is not None and os.path.isfile(teachers):
        raise ValueError(f"`{teachers}` is a file, and `with_tests` takes the folder of the tests")
    suite = Suite(teachers, case)
    jobs = suite.jobs(tests_in(paths if teachers is None else [teachers], k), paths)
    results = tuple(result for job in jobs for result in suite.carry_out(job))
    passed = sum(result.passed for result in results)
    return SuiteResult(results, passed, len(results) - passed)


# pytest would otherwise take this for a test, in any file that imports it.
vars(test_path)["__test__"] = False


def _names(may_wait: Iterable[str]) -> tuple[str, ...]:
    """The methods of the option `may_wait`, which may also be just one."""
    return (may_wait,) if isinstance(may_wait, str) else tuple(may_wait)


def _opened(path: _Path) -> tuple[Analysis, str]:
    """Give a new analysis, and the absolute path of the source file that the caller has named.

    Raise `OSError` if it is missing, and `ValueError` if it is a folder, a manifest or no source.
    """
    analysis, given = Analysis(), os.fsdecode(path)
    files = [] if os.path.isdir(given) else files_at(analysis, given)
    if not files or is_manifest(files[0]):
        raise ValueError(f"`{given}` is not a source file: name the one that holds the main program")
    return analysis, files[0]


def _run(analysis: Analysis, path: str, options: TrialOptions, saved: Mapping[str, Any] | None) -> RunResult:
    """Run a program, by the schedule `saved` if there is one. One with errors gets the verdict `invalid`.

    Raise `ValueError` if an option or the schedule does not fit it.
    """
    if options.max_steps < 1:
        raise ValueError("`max_steps` must be above zero")
    try:
        schedule = None if saved is None else parse_schedule(json.dumps(dict(saved)))
        ran = run_within_bounds(open_program(analysis, path, options.unchecked), options, schedule)
    except HasErrorsError as refusal:
        return RunResult("invalid", message=str(refusal), diagnostics=tuple(map(record_of, refusal.errors)))
    except (BadScheduleError, ScheduleMismatchError) as error:
        raise ValueError(f"the schedule cannot be replayed: {error}") from None
    except RefusedError as refusal:
        raise ValueError(str(refusal)) from None
    halt = ran.halt
    return RunResult(
        verdict=ran.verdict.value,
        output=tuple(ran.output),
        message=halt.message if halt else "",
        place=Place(*start_of(halt.span)) if halt and halt.span else None,
        output_complete=ran.is_output_complete,
    )


def _explore(
    analysis: Analysis, path: str, options: TrialOptions, finds_all: bool, no_reduce: bool
) -> ExploreResult:
    """Try every schedule of a program. One with errors gets the verdict `invalid`.

    Raise `ValueError` if an option does not fit it.
    """
    if options.max_states < 1:
        raise ValueError("`max_states` must be above zero")
    try:
        program = open_program(analysis, path, options.unchecked)
        found = explore_within_bounds(program, options, finds_all=finds_all, takes_short_cuts=not no_reduce)
    except HasErrorsError as refusal:
        return ExploreResult("invalid", diagnostics=tuple(map(record_of, refusal.errors)))
    except RefusedError as refusal:
        raise ValueError(str(refusal)) from None
    # The round trip leaves only the plain values that the command would print.
    data = json.loads(json.dumps(findings_as_json(found, lists_failures=True)))
    return ExploreResult(
        verdict=found.verdict.value,
        states=found.states,
        outputs=tuple(map(tuple, data["outputs"])),
        outputs_complete=found.outputs_complete,
        failures=tuple(ExploreFailure(**failure) for failure in data["failures"]),
        unreached=tuple(
            Unreached(one["path"], one["line"], one["endLine"], one["isAssertion"])
            for one in data.get("unreached", ())
        ),
        limit=found.limit,
        may_starve=found.may_starve,
        excused=tuple(Place(*start_of(span)) for span in found.excused),
        suggested_mark=Place(*start_of(found.suggested_mark.call)) if found.suggested_mark else None,
        notes=tuple(note["text"] for note in data.get("notes", ())),
    )

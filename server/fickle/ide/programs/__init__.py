"""The one way to run, explore, reduce and translate a program, whatever its dialect.

`open_program` gives a `program.Program`, which `classes` implements for `.fickle`, `.statej` and `.mcl`
files, and `sharing` for `.sharing` files. `mcl` chooses among MCL's reductions, and `reductions` writes a
reduction out. `loaders` gives a project's table of loaded classes, and `debugging` debugs a program.

Nothing here prints, exits or writes a file. Results are records, and a refusal is an exception.
"""

from __future__ import annotations

from ...calculus.records import DEFAULT_STEPS, ChoiceError, ReduceOptions
from ...machine.explore.options import DEFAULT_MAX_STATES
from ...machine.explore.servers import SuggestedMark
from ...machine.explore.unreached import Unreached
from ...machine.replay.schedule_file import FORMAT as SCHEDULE_FORMAT
from ...machine.replay.schedule_file import BadScheduleError, Schedule, parse_schedule
from ...machine.replay.story import Story
from ...machine.replay.watching import Changes
from ...machine.runtime.outcomes import Frame, Halt, Note, Verdict
from ...machine.runtime.schedulers import ScheduleMismatchError
from ...machine.runtime.state import Event
from ...project.analysis import Analysis
from ...source.dialect import Dialect
from ...translate import WAKEUPS, UntranslatableError
from ..records import RefusedError
from .classes import ClassProgram
from .program import (
    TARGETS,
    ExploreOptions,
    Failure,
    Findings,
    HasErrorsError,
    NeedsRequestError,
    Program,
    RunOptions,
)
from .sharing import SharingProgram

__all__ = [
    "DEFAULT_MAX_STATES",
    "DEFAULT_STEPS",
    "SCHEDULE_FORMAT",
    "TARGETS",
    "WAKEUPS",
    "BadScheduleError",
    "Changes",
    "ChoiceError",
    "Event",
    "ExploreOptions",
    "Failure",
    "Findings",
    "Frame",
    "Halt",
    "HasErrorsError",
    "NeedsRequestError",
    "Note",
    "Program",
    "ReduceOptions",
    "RefusedError",
    "RunOptions",
    "Schedule",
    "ScheduleMismatchError",
    "Story",
    "SuggestedMark",
    "Unreached",
    "UntranslatableError",
    "Verdict",
    "open_program",
    "parse_schedule",
]


def open_program(analysis: Analysis, path: str, unchecked: bool = False, name: str = "") -> Program:
    """Give the program that a file makes with the files that it needs, or raise `RefusedError`.

    It is valid until the analysis next changes. `unchecked` lets it run despite type errors, and `name` is
    what messages call the file.
    """
    kind = SharingProgram if analysis.files.dialect(path) is Dialect.SHARING else ClassProgram
    return kind(analysis, path, unchecked, name or path)

"""Runs, reduces, explores and translates `.sharing` programs. They have one thread, and so one schedule."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

from ...calculus.records import ReduceOptions, Reduction
from ...machine.explore.verdicts import Exploration
from ...machine.explore.walk import Counterexample
from ...machine.replay.endings import require_same_ending
from ...machine.replay.story import MOST_STEPS_LISTED_IN_A_FOLD, Story
from ...machine.replay.story import Cause as Explanation
from ...machine.runtime.outcomes import Frame, Halt, ThreadReport, Verdict
from ...machine.runtime.state import Event
from ...project.analysis import Analysis
from ...sharing.cores import Core
from ...sharing.file import SharingFile
from ...sharing.program import Program as Checked
from ...sharing.run import Cause, Run, RunError
from ...source.codes import Code, Severity
from ...source.text import Text
from ...translate import UntranslatableError
from ..records import RefusedError
from .program import ExploreOptions, Findings, HasErrorsError, Program, RunOptions, findings_of

if TYPE_CHECKING:
    from ...calculus.side_by_side import Comparison

_THREAD = 1
_TYPE_ERRORS = (Code.TYPE_MISMATCH, Code.UNKNOWN_MEMBER, Code.UNKNOWN_NAME, Code.NOT_CONCRETE)
"""The errors that an unchecked run may pass over."""
_VERDICTS = {
    Cause.NULL: Verdict.EXCEPTION,
    Cause.MISSING_MEMBER: Verdict.STUCK,
    Cause.LIMIT: Verdict.INCOMPLETE,
}


class Outcome(NamedTuple):
    """How a run went: the lines that it printed, its failure if it failed, and how many steps it took."""

    lines: list[str]
    halt: Halt | None
    steps: int


class SharingProgram(Program):
    """A `.sharing` file as a `Program`. With `unchecked`, it runs despite type errors."""

    def __init__(self, analysis: Analysis, path: str, unchecked: bool, name: str) -> None:
        checked = analysis.sharing_program(path)
        if checked is None:
            raise RefusedError(f"there is no file `{name}`")
        self._checked, self._name = checked, name
        self._errors = [found for found in analysis.diagnostics(path) if found.severity is Severity.ERROR]
        is_runnable = checked.first and all(error.code in _TYPE_ERRORS for error in self._errors)
        self._obstacles = [] if unchecked and is_runnable else self._errors
        self.has_main = bool(checked.file.main)
        self.files, self._analysis = [path], analysis

    def run(self, write: Callable[[str], None], options: RunOptions) -> Halt | None:
        self.check()
        if options.may_wait:
            raise self._unsuited()
        if schedule := options.schedule:
            require_same_ending(schedule, run(self._checked, sum(steps for _, steps in schedule.turns)).halt)
        lines, halt, _ = run(self._checked, options.max_steps, options.trace)
        for line in lines:
            write(line)
        return halt

    def run_in_cms(self, write: Callable[[str], None], max_steps: int | None = None) -> Halt | None:
        raise self._unsuited()

    def reduce(self, options: ReduceOptions) -> Reduction:
        """Record the program's run, one rule a step, after `check` has let it pass.

        Raise `RefusedError` if it has no top-level statements, or if the options ask for CMS or a loader's
        request. Raise `ChoiceError` if they give a step to another thread than the only one.
        """
        from ...calculus.sequential import require_one_thread
        from ...calculus.sharing.reduction import reduce_sharing

        self.check()
        if options.engine == "cms" or options.request is not None:
            raise self._unsuited()
        if not self.has_main:
            raise RefusedError(f"`{self._name}` has no top-level statements to reduce")
        require_one_thread(options)
        return reduce_sharing(self._checked, options)

    def explore(self, options: ExploreOptions) -> Findings:
        """Run the one schedule that there is, and report it as a search would."""
        self.check()
        if options.may_wait:
            raise self._unsuited()
        events: deque[Event] = deque(maxlen=MOST_STEPS_LISTED_IN_A_FOLD)
        lines, halt, steps = run(self._checked, options.max_states, events.append)
        if halt is None:
            found = Exploration(Verdict.OK, steps + 1, [tuple(lines)])
        elif halt.verdict is Verdict.INCOMPLETE:
            is_fixed = steps < options.max_states
            found = Exploration(halt.verdict, steps, limit=halt.message, is_limit_fixed=is_fixed)
        else:
            failure = Counterexample(halt.verdict, [(_THREAD, steps)])
            found = Exploration(halt.verdict, steps, failures=[failure])
        last = len(events) - 1 if events else None
        causes = [Explanation("fails", _THREAD, text="fails", span=halt.span, event=last)] if halt else []
        story = Story(list(events), steps - 1 - len(events), halt, causes)
        return findings_of(found, options, lambda schedule: story)

    def translate(self, target: str, wakeup: str | None = None, package: str | None = None) -> dict[str, str]:
        core = Core.__members__.get(target.upper())
        if core is None:
            raise self._unsuited()
        return {f"{PurePath(self._name).stem}.{core}.sharing": self._text_in(core)}

    def compare(self, options: ReduceOptions) -> Comparison:
        """Run the program in each of the three cores, and set the runs side by side.

        Raise `RefusedError` if it has no top-level statements, and as `_text_in` does if a core cannot have
        it.
        """
        from ...calculus.sharing.comparison import CoreRun, compare_cores

        self.check()
        if not self.has_main:
            raise RefusedError(f"`{self._name}` has no top-level statements, so there are no runs to compare")
        runs = []
        for core in Core:
            program = Checked(SharingFile(self._checked.file.path, Text.of(self._text_in(core))))
            program.core = core  # The text of a program that shares nothing does not show its core.
            lines, halt, _ = run(program)
            runs.append(CoreRun(program, lines, halt))
        return compare_cores(runs, options)

    def _text_in(self, core: Core) -> str:
        """Give the program's text in a core, or raise `HasErrorsError` or `UntranslatableError`."""
        from ...sharing.translate import NotTranslatableError, translate

        if self._errors:
            raise HasErrorsError(self._errors)
        try:
            return translate(self._checked, core)
        except NotTranslatableError as error:
            if error.diagnostics[0].code is Code.LIMIT_EXCEEDED:
                raise UntranslatableError(f"`{self._name}`: {error}", is_limit=True) from None
            raise HasErrorsError(error.diagnostics) from None

    def _unsuited(self) -> RefusedError:
        """Make the refusal of a command or option that only the other dialects have."""
        return RefusedError(f"`{self._name}` is a `.sharing` file, which is not for this command or option")


def run(
    program: Checked, max_steps: int | None = None, trace: Callable[[Event], None] | None = None
) -> Outcome:
    """Run a program's top-level statements, telling `trace` of each.

    A run that ends well prints its objects.
    """
    if not program.file.main:
        return Outcome([], None, 0)
    running = Run(program, trace and (lambda rule, span, text: trace(Event(rule, _THREAD, span, text))))
    try:
        running.finish(max_steps)
    except RunError as error:
        halt = Halt(_VERDICTS[error.cause], str(error), error.node.span)
        halt.threads = [ThreadReport(_THREAD, [Frame(*call) for call in running.calls()])]
        return Outcome([], halt, running.steps)
    return Outcome(running.heap(), None, running.steps)

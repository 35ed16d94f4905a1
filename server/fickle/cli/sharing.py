"""`.sharing` programs for the commands that run one. They have one thread, and so one schedule."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from ..machine.explore.explorer import Exploration
from ..machine.replay.schedule_file import Schedule
from ..machine.replay.story import MOST_EVENTS, Story, require_same_ending
from ..machine.runtime.outcomes import Frame, Halt, ThreadReport, Verdict
from ..machine.runtime.state import Event
from ..project.analysis import Analysis
from ..sharing.program import Program
from ..sharing.run import Cause, Run, RunError
from ..source.codes import Code, Severity
from ..source.limits import without_collector
from .running import one_file, refuse

_THREAD = 1
_TYPE_ERRORS = (Code.TYPE_MISMATCH, Code.UNKNOWN_MEMBER, Code.UNKNOWN_NAME, Code.NOT_CONCRETE)
_VERDICTS = {
    Cause.NULL: Verdict.EXCEPTION,
    Cause.MISSING_MEMBER: Verdict.STUCK,
    Cause.LIMIT: Verdict.INCOMPLETE,
}


class Outcome(NamedTuple):
    lines: list[str]
    halt: Halt | None
    steps: int


@without_collector()
def load(given: str, unchecked: bool = False) -> Program:
    """With errors, show them and end the command."""
    analysis = Analysis()
    path = one_file(analysis, given)
    program = analysis.sharing(path)
    assert program
    errors = [found for found in analysis.diagnostics(path) if found.severity is Severity.ERROR]
    if errors and not (unchecked and program.first and all(error.code in _TYPE_ERRORS for error in errors)):
        refuse(errors, unchecked)
    return program


def run(
    program: Program, max_steps: int | None = None, trace: Callable[[Event], None] | None = None
) -> Outcome:
    if not program.file.main:
        return Outcome([], None, 0)
    running = Run(program, trace and (lambda rule, span, text: trace(Event(rule, _THREAD, span, text))))
    try:
        running.finish(max_steps)
    except RunError as error:
        halt = Halt(_VERDICTS[error.cause], str(error), program.file.span(error.node))
        halt.threads = [ThreadReport(_THREAD, [Frame(*call) for call in running.calls()])]
        return Outcome([], halt, running.steps)
    return Outcome(running.heap(), None, running.steps)


def explore(program: Program, max_states: int) -> tuple[Exploration, Story | None]:
    events: deque[Event] = deque(maxlen=MOST_EVENTS)
    lines, halt, steps = run(program, max_states, events.append)
    if halt is None:
        return Exploration(Verdict.OK, steps + 1, [tuple(lines)]), None
    if halt.verdict is Verdict.INCOMPLETE:
        return Exploration(halt.verdict, steps, limit=halt.message, is_limit_fixed=steps < max_states), None
    story = Story(list(events), steps - 1 - len(events), halt)
    return Exploration(halt.verdict, steps, turns=[(_THREAD, steps)]), story


def replay(program: Program, schedule: Schedule) -> None:
    """Raises `ScheduleMismatchError` unless the program fails as it did."""
    require_same_ending(schedule, run(program, sum(steps for _, steps in schedule.turns)).halt)

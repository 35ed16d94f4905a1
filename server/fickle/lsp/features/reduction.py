"""Answers the request for the reduction of a document's program, which a stepper shows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...ide.records import RefusedError
from ...source.limits import deep_recursion
from ...source.place import Span
from ..custom_types import REDUCTION, ReductionParams
from ..server import Server
from .registry import features

if TYPE_CHECKING:
    from ...ide.programs import Schedule

# These bounds are low, because the server answers nothing else while it reduces.
_MOST_STEPS = 1_000
_MOST_SIZE = 600_000
_MOST_SAVED_STEPS = 100_000


@features.on(REDUCTION)
def _reduction(ls: Server, params: ReductionParams) -> dict[str, Any]:
    """Reduce a program by the papers' rules, within bounds, and give the steps as JSON or the reason for
    refusing.
    """
    from ...ide.programs import (
        DEFAULT_STEPS,
        ChoiceError,
        ReduceOptions,
        ScheduleMismatchError,
        UntranslatableError,
        open_program,
    )
    from ...ide.programs.reductions import as_json

    def locate(span: Span) -> dict[str, Any]:
        """A span's start as JSON, with an absolute path, and a column in the client's own units."""
        line, column = span.source.text.position(span.start, ls.session.unit)
        return {"path": span.source.path, "line": line + 1, "column": column + 1}

    steps = DEFAULT_STEPS if params.max_steps is None else params.max_steps
    options = ReduceOptions(
        max_steps=min(max(steps, 0), _MOST_STEPS),
        max_size=_MOST_SIZE,
        threads=tuple(params.threads or ()),
        seed=params.seed,
        synchronised=params.sync,
        engine=params.engine,
        request=params.request,
        types=params.types,
        beside_cms=params.beside_cms,
    )
    try:
        schedule = None if params.schedule is None else _saved_schedule(params.schedule)
        with deep_recursion():
            program = open_program(
                ls.session.analysis, ls.session.path(params.text_document.uri), params.unchecked
            )
            found = as_json(program.reduce(options._replace(schedule=schedule)), locate)
        return found | {"sync": schedule.synchronised} if schedule else found
    except ScheduleMismatchError as misfit:
        return {"refused": f"the schedule does not fit the program: {misfit}. Explore it again."}
    except ChoiceError as refusal:
        with deep_recursion():
            so_far = {"soFar": as_json(refusal.so_far, locate)} if refusal.so_far else {}
        return {"refused": str(refusal), **so_far}
    except (RefusedError, UntranslatableError) as refusal:
        return {"refused": str(refusal)}


def _saved_schedule(text: str) -> Schedule:
    """Read a saved schedule. Raise `RefusedError` if the text is none, or would take too long to replay."""
    from ...ide.programs import BadScheduleError, parse_schedule

    try:
        schedule = parse_schedule(text)
    except BadScheduleError as error:
        raise RefusedError(f"the schedule cannot be followed: {error}") from None
    if sum(steps for _, steps in schedule.turns) > _MOST_SAVED_STEPS:
        raise RefusedError(f"the schedule has more than {_MOST_SAVED_STEPS:,} steps")
    return schedule

"""Reads the arguments of requests, and above all those of `launch`."""

from __future__ import annotations

import json
import os
from typing import Any

from ..api import record_of
from ..ide.programs import (
    BadScheduleError,
    HasErrorsError,
    RefusedError,
    Schedule,
    ScheduleMismatchError,
    parse_schedule,
)
from ..ide.programs.debugging import Debugger, Launch
from ..project import disk, spelling

_MOST_ERRORS = 3


def argument(arguments: dict[str, Any], name: str, kind: type, default: Any = None) -> Any:
    """Give the argument with this name, or the default if it is absent or null.

    This raises `RefusedError` if it is not of the type `kind`, or is absent and has no default.
    """
    value = default if arguments.get(name) is None else arguments[name]
    if not isinstance(value, kind):
        raise RefusedError(f"`{name}` is missing" if value is None else f"`{name}` has the wrong type")
    return value


def launch(debugger: Debugger, arguments: dict[str, Any]) -> None:
    """Start the program that a `launch` request names. Whatever prevents that becomes a `RefusedError`."""
    try:
        debugger.launch(_settings(arguments))
    except HasErrorsError as refusal:
        listed = "".join(f"\n{record_of(error)}" for error in refusal.errors[:_MOST_ERRORS])
        raise RefusedError(f"{refusal}:{listed}") from None
    except ScheduleMismatchError as error:
        raise RefusedError(f"the schedule no longer fits the program: {error}. Explore it again.") from None


def _settings(arguments: dict[str, Any]) -> Launch:
    """Read the arguments of a `launch` request. Paths in it are relative to its `cwd`."""
    folder = os.path.abspath(argument(arguments, "cwd", str, "."))
    return Launch(
        seed=argument(arguments, "seed", int, 0),
        path=spelling.absolute(os.path.join(folder, argument(arguments, "program", str))),
        unchecked=bool(arguments.get("unchecked")),
        synchronised=not arguments.get("noSync"),
        schedule=_saved_schedule(arguments["schedule"], folder) if arguments.get("schedule") else None,
        stops_on_entry=bool(arguments.get("stopOnEntry")),
        ignores_stops=bool(arguments.get("noDebug")),
        may_wait=_may_wait_names(argument(arguments, "mayWait", list, [])),
    )


def _may_wait_names(given: list[object]) -> tuple[str, ...]:
    """Give the entries of the argument `mayWait`, or refuse it unless they are all strings."""
    if not all(isinstance(name, str) for name in given):
        raise RefusedError('`mayWait` must be a list of names such as "Queue.take"')
    return tuple(map(str, given))


def _saved_schedule(given: object, folder: str) -> Schedule:
    """Read the argument `schedule`, which is the path of a saved schedule or the JSON of one."""
    try:
        if not isinstance(given, str):
            return parse_schedule(json.dumps(given))
        path = os.path.join(folder, given)
        if disk.stamp(path) is None:
            raise BadScheduleError(f"there is no file `{path}`")
        return parse_schedule(str(disk.read(path)[0]))
    except (BadScheduleError, OSError) as error:
        reason = getattr(error, "strerror", None) or error
        raise RefusedError(f"cannot replay the schedule: {reason}") from None

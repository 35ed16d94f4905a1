"""From the arguments of `launch` to a run that stands at its start."""

from __future__ import annotations

import json
import os
from typing import Any

from ..api import record_of
from ..machine.compile.bodies import image_of
from ..machine.replay.schedule_file import BadScheduleError, Schedule, parse_schedule
from ..machine.replay.story import tell
from ..machine.replay.timeline import Timeline
from ..machine.runtime.image import Image
from ..machine.runtime.schedulers import ScheduleMismatchError
from ..project import disk
from ..project.analysis import Analysis
from ..project.linking import link
from ..source.dialect import Dialect, dialect_of
from ..source.wording import count

_MOST_ERRORS = 3


class RequestError(Exception):
    """The message is for the user."""


def argument(arguments: dict[str, Any], name: str, kind: type, default: Any = None) -> Any:
    """Without a default it is required."""
    value = default if arguments.get(name) is None else arguments[name]
    if not isinstance(value, kind):
        raise RequestError(f"`{name}` is missing" if value is None else f"`{name}` has the wrong type")
    return value


def start_of(analysis: Analysis, arguments: dict[str, Any]) -> Timeline:
    folder = os.path.abspath(argument(arguments, "cwd", str, "."))
    image = _image(
        analysis, os.path.normpath(os.path.join(folder, argument(arguments, "program", str))), arguments
    )
    if not arguments.get("schedule"):
        return Timeline(image, not arguments.get("noSync"))
    try:
        schedule = _schedule(arguments["schedule"], folder)
        tell(image, schedule)
    except (BadScheduleError, OSError) as error:
        raise RequestError(
            f"cannot replay the schedule: {getattr(error, 'strerror', None) or error}"
        ) from None
    except ScheduleMismatchError as error:
        raise RequestError(f"the schedule no longer fits the program: {error}. Explore it again.") from None
    timeline = Timeline(image, schedule.synchronised)
    timeline.record(schedule.turns)
    return timeline


def _image(analysis: Analysis, path: str, arguments: dict[str, Any]) -> Image:
    name = os.path.basename(path)
    if dialect_of(path) in (None, Dialect.SHARING):
        raise RequestError(f"`{name}` cannot be debugged: only `.fickle`, `.statej` and `.mcl` programs can")
    linked = link(analysis, path)
    if linked is None:
        raise RequestError(f"there is no file `{path}`")
    if linked.errors and not (arguments.get("unchecked") and linked.is_runnable):
        listed = "".join(f"\n{record_of(error)}" for error in linked.errors[:_MOST_ERRORS])
        raise RequestError(f"the program has {count(len(linked.errors), 'error')}:{listed}")
    if linked.main is None:
        raise RequestError(f"`{name}` has no top-level statements, so there is nothing to run")
    return image_of(linked, for_debugging=True)


def _schedule(given: object, folder: str) -> Schedule:
    """A file's path, or what such a file holds."""
    if not isinstance(given, str):
        return parse_schedule(json.dumps(given))
    path = os.path.join(folder, given)
    if disk.stamp(path) is None:
        raise BadScheduleError(f"there is no file `{path}`")
    return parse_schedule(str(disk.read(path)[0]))

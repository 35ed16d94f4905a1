"""Reads and writes saved schedules, as JSON. A replay needs only the keys that `Schedule.as_json` gives."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from ..runtime.outcomes import Caught, Verdict
from ..runtime.schedulers import Turns

FORMAT = "fickle-schedule"
VERSION = 1
_CAUGHT_KEYS = {"thread": int, "inLoop": bool, "depth": int, "offset": int}
"""The key and the type in JSON of each field of `Caught` that is always saved, in the fields' order."""


class BadScheduleError(Exception):
    """A text is no saved schedule. The message says why, as a clause such as "it is not JSON"."""


class Schedule(NamedTuple):
    """A run that fails: which thread takes each step, and how it ends."""

    turns: Turns
    verdict: Verdict
    synchronised: bool
    """Whether γ was on."""
    caught: tuple[Caught, ...] = ()
    """The threads that hang or starve. A hang has none if it only means that no run ends any more."""
    cycle_start: int | None = None
    """For starvation, the index of the turn from which the rest can be repeated for ever."""
    may_wait: tuple[str, ...] = ()
    """The methods of idle servers, as the search was given them."""

    def as_json(self) -> dict[str, Any]:
        """Give the JSON object that `parse_schedule` reads, without the optional keys that would be empty."""
        turns = [list(turn) for turn in self.turns]
        extras = {
            "caught": [_caught_as_json(one) for one in self.caught] or None,
            "cycleTurn": self.cycle_start,
            "mayWait": list(self.may_wait) or None,
        }
        return {
            "format": FORMAT,
            "version": VERSION,
            "verdict": self.verdict,
            "sync": self.synchronised,
            "turns": turns,
        } | {key: value for key, value in extras.items() if value is not None}


def parse_schedule(text: str) -> Schedule:
    """Read a saved schedule, or the one in the output of `explore --format json`.

    This raises `BadScheduleError` if the text is neither.
    """
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise BadScheduleError(f"it is not JSON ({error})") from None
    if isinstance(saved, dict) and "schedule" in saved:
        saved = saved["schedule"]
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise BadScheduleError("it is not a schedule that `fickle explore` saved")
    if saved.get("version") != VERSION:
        raise BadScheduleError(
            f"it has format version {saved.get('version')}, and this release reads {VERSION}"
        )
    turns = saved.get("turns")
    if not (isinstance(turns, list) and all(map(_is_turn, turns))):
        raise BadScheduleError("its `turns` must be a list of [thread, steps] pairs")
    if saved.get("verdict") not in list(Verdict) or not isinstance(saved.get("sync"), bool):
        raise BadScheduleError("its `verdict` or `sync` is missing or unknown")
    caught, cycle, may_wait = saved.get("caught", []), saved.get("cycleTurn"), saved.get("mayWait", [])
    if not (isinstance(caught, list) and all(map(_is_caught, caught))):
        raise BadScheduleError("each of its `caught` must have a `thread`, `inLoop`, `depth` and `offset`")
    if cycle is not None and not (type(cycle) is int and 0 <= cycle < len(turns)):
        raise BadScheduleError("its `cycleTurn` must be the index of one of its `turns`")
    if not (isinstance(may_wait, list) and all(isinstance(name, str) for name in may_wait)):
        raise BadScheduleError("its `mayWait` must be a list of method names")
    return Schedule(
        turns=[(thread, steps) for thread, steps in turns],
        verdict=Verdict(saved["verdict"]),
        synchronised=saved["sync"],
        caught=tuple(map(_parse_caught, caught)),
        cycle_start=cycle,
        may_wait=tuple(may_wait),
    )


def _caught_as_json(one: Caught) -> dict[str, int]:
    return dict(zip(_CAUGHT_KEYS, one, strict=False)) | ({"neverLeft": True} if one.is_never_left else {})


def _parse_caught(one: dict[str, Any]) -> Caught:
    return Caught(*(one[key] for key in _CAUGHT_KEYS))._replace(is_never_left=one.get("neverLeft") is True)


def _is_caught(one: object) -> bool:
    """Tell whether a JSON value is a valid entry of the list `caught`."""
    is_typed = isinstance(one, dict) and all(type(one.get(key)) is kind for key, kind in _CAUGHT_KEYS.items())
    return is_typed and isinstance(one, dict) and one["depth"] >= 0


def _is_turn(turn: object) -> bool:
    """Tell whether a JSON value is a pair of positive integers: a thread and a number of steps."""
    return isinstance(turn, list) and len(turn) == 2 and all(type(part) is int and part > 0 for part in turn)

"""Saved schedules, as JSON. A replay needs only the keys that `as_json` gives."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from ..runtime.outcomes import Caught, Verdict
from ..runtime.schedulers import Turns

FORMAT = "fickle-schedule"
VERSION = 1
_CAUGHT = {"thread": int, "inLoop": bool, "depth": int, "offset": int}


class BadScheduleError(Exception):
    pass


class Schedule(NamedTuple):
    turns: Turns
    verdict: Verdict
    synchronised: bool
    caught: tuple[Caught, ...] = ()
    """With `hang` or `starvation`, who. In a hang with nobody caught, no run ends any more."""
    cycle_start: int | None = None
    """With `starvation`, the index of the turn from which the rest can be repeated for ever."""
    may_wait: tuple[str, ...] = ()
    """The idle servers' methods, as the search was given them."""

    def as_json(self) -> dict[str, Any]:
        turns = [list(turn) for turn in self.turns]
        extras = {
            "caught": [dict(zip(_CAUGHT, one, strict=True)) for one in self.caught] or None,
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
    """Also takes the whole output of `explore --format json`."""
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
        [(thread, steps) for thread, steps in turns],
        Verdict(saved["verdict"]),
        saved["sync"],
        tuple(Caught(*(one[key] for key in _CAUGHT)) for one in caught),
        cycle,
        tuple(may_wait),
    )


def _is_caught(one: object) -> bool:
    is_typed = isinstance(one, dict) and all(type(one.get(key)) is kind for key, kind in _CAUGHT.items())
    return is_typed and isinstance(one, dict) and one["depth"] >= 0


def _is_turn(turn: object) -> bool:
    return isinstance(turn, list) and len(turn) == 2 and all(type(part) is int and part > 0 for part in turn)

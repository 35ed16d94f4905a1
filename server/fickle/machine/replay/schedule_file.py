"""Saved schedules, as JSON. Only `turns`, `verdict` and `sync` are needed to replay one."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from ..runtime.outcomes import Caught, Verdict
from ..runtime.schedulers import Turns

FORMAT = "fickle-schedule"
VERSION = 1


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
        return {
            "format": FORMAT,
            "version": VERSION,
            "verdict": self.verdict,
            "sync": self.synchronised,
            "turns": turns,
        }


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
    return Schedule([(thread, steps) for thread, steps in turns], Verdict(saved["verdict"]), saved["sync"])


def _is_turn(turn: object) -> bool:
    return isinstance(turn, list) and len(turn) == 2 and all(type(part) is int and part > 0 for part in turn)

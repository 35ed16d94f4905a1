"""A schedule retold for people: which thread did what, and where."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from ...source.dialect import Dialect
from ..runtime.image import Image
from ..runtime.outcomes import Halt
from ..runtime.schedulers import ScheduleMismatchError, replay
from ..runtime.state import Event, Machine
from .schedule_file import Schedule

MOST_EVENTS = 200
_SAYS_NOTHING = ("loop", "rets", "val", "class")

_FICKLE = {"calls": "call^s", "calln": "call^n", "rets": "ret^s", "retn": "ret^n"}
_RULE_NAMES = {
    Dialect.MCL: {"calls": "meth", "rets": "ret"},
    Dialect.STATEJ: {
        "field": "R-ATTR",
        "new": "R-NEW",
        "rec": "R-TRANS",
        "spawn": "R-SPAWN",
        "calls": "R-INVK-1",
        "wait": "R-INVK-2",
        "unlock": "R-UNLOCK",
        "rets": "R-RET",
    },
}


def rule_name(event: Event, dialect: Dialect | None) -> str:
    """As the dialect's paper names it. A step that no paper has keeps a name of our own."""
    return (_RULE_NAMES.get(dialect, _FICKLE) if dialect else _FICKLE).get(event.rule, event.rule)


class Story(NamedTuple):
    events: list[Event]
    left_out: int
    """How many earlier events there were."""
    ending: Halt | None


def tell(image: Image, schedule: Schedule) -> Story:
    """Replay it without output. Raises `ScheduleMismatchError` unless it ends as it did when saved."""
    events: deque[Event] = deque(maxlen=MOST_EVENTS)
    total = 0

    def record(event: Event) -> None:
        nonlocal total
        if event.rule not in _SAYS_NOTHING or (event.rule == "rets" and image.dialect is Dialect.STATEJ):
            events.append(event)
            total += 1

    ending = replay(Machine(image, lambda line: None, schedule.synchronised, record), schedule.turns)
    require_same_ending(schedule, ending)
    return Story(list(events), total - len(events), ending)


def require_same_ending(schedule: Schedule, ending: Halt | None) -> None:
    if ending is None or ending.verdict is not schedule.verdict:
        now = f"`{ending.verdict}`" if ending else "no failure"
        raise ScheduleMismatchError(
            f"it was saved for the verdict `{schedule.verdict}`, and now ends in {now}"
        )

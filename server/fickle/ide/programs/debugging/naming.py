"""Finds the program's own names for the objects of a debugged run."""

from __future__ import annotations

from contextlib import suppress

from ....machine.replay.naming import NamingMachine
from ....machine.replay.timeline import Timeline
from ....machine.runtime.outcomes import Halt

_MOST_OPERATIONS_RUN_AGAIN = 30_000


class NamingTimeline(Timeline):
    """A timeline that can tell which variable or field has held each object so far."""

    def object_names(self) -> dict[int, str]:
        """Give the name of each object that has one, under its number.

        The run is repeated to find them, so a long run's objects have none.
        """
        if self.time > _MOST_OPERATIONS_RUN_AGAIN:
            return {}
        naming = NamingMachine(self.machine.image, self.machine.synchronised, lambda event: None)
        with suppress(Halt):
            for number in self._log[: self.time]:
                thread = naming.thread(number)
                assert thread
                naming.step(thread, 0)
        return naming.object_names()

"""What a search is asked for."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

DEFAULT_MAX_STATES = 1_000_000


class Options(NamedTuple):
    synchronised: bool = True
    max_states: int = DEFAULT_MAX_STATES
    progress: Callable[[int, int], None] | None = None
    """Told how many states have been found, and how many still wait. To stop the search, raise from it."""
    starvation: bool = False
    may_wait: tuple[str, ...] = ()
    """Each is `Class.method`."""
    finds_all: bool = False
    reduces: bool = True

    @property
    def reorders(self) -> bool:
        """Whether threads may be sorted, and put off. Fairness needs each to keep its place and its turn."""
        return self.reduces and not self.starvation

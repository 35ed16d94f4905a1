"""The settings of a search."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

DEFAULT_MAX_STATES = 1_000_000


class Options(NamedTuple):
    synchronised: bool = True
    """Whether γ is on."""
    max_states: int = DEFAULT_MAX_STATES
    progress: Callable[[int, int], None] | None = None
    """A function that is told how many states have been found, and how many are still to be tried.

    It can stop the search by raising.
    """
    starvation: bool = False
    """Whether to look for starvation too."""
    may_wait: tuple[str, ...] = ()
    """The methods, each as `Class.method`, for which a thread may wait as an idle server."""
    finds_all: bool = False
    """Whether to go on after a failure, to find one for each verdict and place."""
    takes_short_cuts: bool = True
    """Whether to take short cuts."""
    most_words: int | None = None
    """A bound on the memory of the search and the program together, as `runtime/allowance.py` counts it."""

    @property
    def reorders(self) -> bool:
        """Tell whether the search may sort threads, and put off all but one.

        A search for starvation may not, since fairness needs each thread to keep its seat and its chance to
        move.
        """
        return self.takes_short_cuts and not self.starvation

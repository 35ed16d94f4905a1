"""Finds a group of threads whose next moves the other threads cannot affect, so that those can be put off.

A group is *closed* if each member's next step acts on one object, or waits for it, and only members can reach
that object. The others cannot get at it until a member moves, so whatever they do commutes with those steps.
Two neighbours at a long table who both want the fork between them are such a group. docs/search.md has the
whole argument.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..runtime.code import Step
from ..runtime.heap import Instance
from ..runtime.snapshot import Cells, Part, Snapshot, Snapshots, reach, restore_thread

_ON_ONE_OBJECT = (Step.READ, Step.WRITE, Step.CALL, Step.CLASS, Step.RECLASSIFY)
_MOST_REMEMBERED = 10_000


class Independence:
    """Chooses closed groups. A set of threads is a number, with one bit for each seat."""

    def __init__(self, snapshots: Snapshots, has_gamma: bool) -> None:
        self._snapshots = snapshots
        self._has_gamma = has_gamma
        self._subjects: dict[Part, Instance | None] = {}
        self._joining: set[Part] = set()
        self._reachers = lru_cache(_MOST_REMEMBERED)(self._find_reachers)

    def groups(self, state: Snapshot) -> Iterator[list[int]]:
        """Yield the seats of each closed group that leaves a thread out, with the smallest first.

        One of several equal threads stands for them all.
        """
        threads, everyone = state[:-1], (1 << len(state) - 1) - 1
        reachers = self._reachers(state[-1].mentions, tuple([thread.mentions for thread in threads]))
        rivals = [
            reachers.get(self._subject(thread), everyone) | 1 << seat for seat, thread in enumerate(threads)
        ]
        # A thread at `join()` cannot move until every other has ended, so it is nobody's rival.
        for seat, thread in enumerate(threads if self._joining else ()):
            if thread in self._joining:
                everyone &= ~(1 << seat)
                rivals = [some & everyone for some in rivals]
                rivals[seat] = everyone
        groups = {_closed_group(seat, rivals): None for seat, some in enumerate(rivals) if some != everyone}
        groups.pop(everyone, None)
        for group in sorted(groups, key=int.bit_count):
            seats = [seat for seat in range(len(threads)) if group >> seat & 1]
            yield list({threads[seat]: seat for seat in seats}.values())

    def _subject(self, part: Part) -> Instance | None:
        """Give the object on which alone a thread's next step depends, or None if it may depend on more."""
        if part not in self._subjects:
            thread = restore_thread(part)
            op, subject = thread.op, None
            if op.step is Step.JOIN:
                self._joining.add(part)
            may_take_gamma = self._has_gamma and op.step is Step.CALL and not thread.stack
            if op.step in _ON_ONE_OBJECT and op.subject and not may_take_gamma:
                subject = op.subject(thread.registers)
            self._subjects[part] = subject if type(subject) is Instance else None
        return self._subjects[part]

    def _find_reachers(self, links: Cells, mentions: tuple[Cells, ...]) -> dict[Instance | None, int]:
        """Give the threads that reach each object, from a heap's links and what each thread mentions."""
        self._snapshots.restore_links(links)
        reachers: dict[Instance | None, int] = {}
        for seat, roots in enumerate(mentions):
            for instance in reach(roots, {}):
                reachers[instance] = reachers.get(instance, 0) | 1 << seat
        return reachers


class Postponements:
    """Sees to it that no thread is put off for ever: each state must lead to one in which all move."""

    def __init__(self) -> None:
        self._leads_to: dict[int, int] = {}
        """For each state in which threads are put off, another that it reaches. These links have no cycle."""

    def allows(self, state: int, targets: Iterable[int]) -> bool:
        """Tell whether a state may have edges to these targets only, and if so record that it has.

        It may if the links from some target end elsewhere: in a state where all move, or one still to come.
        """
        links = self._leads_to
        for target in targets:
            passed = []
            while target in links:
                passed.append(target)
                target = links[target]
            links.update(dict.fromkeys(passed, target))
            if target != state:
                links[state] = target
                return True
        return False


def _closed_group(seat: int, rivals: list[int]) -> int:
    """Give the smallest set of threads that has the one in this seat, and the rivals of each member."""
    group, done = rivals[seat], 1 << seat
    while pending := group & ~done:
        member = pending.bit_length() - 1
        group |= rivals[member]
        done |= 1 << member
    return group

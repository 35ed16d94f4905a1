"""Seeded random runs, which meet many failures long before a breadth-first search gets that deep."""

from __future__ import annotations

from random import Random

from .successors import Successors
from .walk import Walk

_MOVES_TO_SHORTEN = 30_000


def probe(successors: Successors, moves: int) -> Walk | None:
    """A run that fails, if one is met within about that many moves."""
    random, longest = Random(moves), moves // 10
    while moves > 0:
        # Threads in lockstep meet in circular waits; those that run in bursts overtake one another.
        for burst in (1, 0, 4):
            walk = _wander(successors, random, burst, longest)
            if walk.failure():
                return _shortened(successors, walk)
            moves -= len(walk.moves) + 1
    return None


def _wander(successors: Successors, random: Random, burst: int, longest: int) -> Walk:
    """Goes in rounds, in which each thread has up to `burst` moves; with 0, just one thread has one."""
    walk = Walk(successors)
    while len(walk.moves) < longest:
        before = len(walk.moves)
        for thread in random.sample(walk.threads, len(walk.threads)):
            for _ in range(random.randint(1, burst or 1)):
                if walk.move(thread) and walk.halt:
                    return walk
            if not burst and len(walk.moves) > before:
                break
        if len(walk.moves) == before:
            break
    return walk


def _shortened(successors: Successors, walk: Walk) -> Walk:
    """Leaves out ever smaller stretches, of the run or of one thread's part in it, while it fails alike."""
    verdict, budget = walk.failure(), _MOVES_TO_SHORTEN
    size = len(walk.moves) // 2
    while size and budget > 0:
        for only in (None, *sorted({thread for thread, _ in walk.moves})):
            at = 0
            while budget > 0:
                own = [index for index, (thread, _) in enumerate(walk.moves) if only in (None, thread)]
                if at + size > len(own):
                    break
                dropped, shorter = set(own[at : at + size]), Walk(successors)
                for index, (thread, _) in enumerate(walk.moves):
                    if index not in dropped and shorter.move(thread) and shorter.halt:
                        break
                budget -= len(walk.moves)
                if shorter.failure() is verdict:
                    walk = shorter
                else:
                    at += size
        size = size // 2 if size > 8 else size - 1
    return walk

"""Tries seeded random runs, which meet many failures long before a breadth-first search gets that deep."""

from __future__ import annotations

from random import Random

from .successors import Successors
from .walk import Walk

_MOVES_TO_SHORTEN = 30_000


def probe(successors: Successors, moves: int) -> Walk | None:
    """Give a short run that crashes or deadlocks, if random runs meet one in about so many moves."""
    random, longest = Random(moves), moves // 10
    while moves > 0:
        # Threads in lockstep meet in circular waits; those that run in bursts overtake one another.
        for burst in (1, 0, 4):
            walk = _random_walk(successors, random, burst, longest)
            if walk.failure():
                return _shortened(successors, walk)
            moves -= len(walk.moves) + 1
    return None


def _random_walk(successors: Successors, random: Random, burst: int, longest: int) -> Walk:
    """Make one random run, until it halts, no thread can move or it has about `longest` moves.

    It goes in rounds, in which each thread has up to `burst` moves. If `burst` is 0, one thread has one move.
    """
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
    """Give a run with the same verdict as `walk`, and as few of its moves as a bounded effort finds.

    This leaves out ever smaller stretches, of the whole run or of one thread's part in it.
    """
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

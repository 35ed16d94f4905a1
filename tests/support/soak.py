"""Tries seeded random programs for a set time: `make soak SOAK="SECONDS FIRST_SEED [KIND] [DIALECT]"`.

Each kind and dialect gets an equal share of the time, and at least one round.
A round depends only on its seed.
"""

import argparse
import os
import signal
import sys
import tempfile
import time
import traceback
from dataclasses import dataclass
from pathlib import Path

import lost_members
import mcl_theorems
import soak_edits
import soak_fixes
import soak_runs
from fickle.source.dialect import Dialect
from line_breaks import line_breaks

DIALECTS = [dialect.value for dialect in Dialect]
# Each takes a dialect, a seed and an empty folder, and gives how many edits or programs it compared.
KINDS = {
    "edits": (soak_edits.edits, DIALECTS),
    "lines": (line_breaks, DIALECTS),
    "lost-members": (lambda dialect, seed, folder: len(lost_members.check(seed)), ["fickle"]),
    "fixes": (soak_fixes.fixes, DIALECTS),
    "explore": (soak_runs.explore, DIALECTS),
    "reduce": (soak_runs.reduce, DIALECTS),
    "types": (soak_runs.types, ["fickle", "statej", "mcl"]),
    "simulation": (lambda dialect, seed, folder: len(mcl_theorems.is_simulated(seed, folder).rows), ["mcl"]),
    "java": (soak_runs.java, ["fickle", "statej"]),
    "cms": (soak_runs.cms, ["mcl"]),
    "cores": (soak_runs.cores, ["sharing"]),
}
_ROUND_CPU_SECONDS = 120


@dataclass
class Tally:
    kind: str
    dialect: str
    rounds: int = 0
    compared: int = 0
    failed: int = 0
    seconds: float = 0

    def try_seed(self, seed):
        started = time.monotonic()
        signal.setitimer(signal.ITIMER_VIRTUAL, _ROUND_CPU_SECONDS)
        try:
            with tempfile.TemporaryDirectory() as folder:
                self.compared += KINDS[self.kind][0](self.dialect, seed, Path(folder).resolve())
        except Exception:
            self.failed += 1
            print(f"FAILED: {self.kind} on .{self.dialect}, seed {seed}\n{traceback.format_exc(-4)}", end="")
            print(f'Repeat it with: make soak SOAK="0 {seed} {self.kind} {self.dialect}"\n', flush=True)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        self.rounds += 1
        self.seconds += time.monotonic() - started


def _hangs(*_):
    raise TimeoutError(f"the round has taken {_ROUND_CPU_SECONDS} seconds of CPU time")


def _print_table(tallies):
    row = "{:<12} {:<8} {:>8} {:>9} {:>7}".format
    print(row("kind", "dialect", "rounds", "compared", "failed"))
    counts = [(one.rounds, one.compared, one.failed) for one in tallies]
    for one, numbers in zip(tallies, counts, strict=True):
        print(row(one.kind, one.dialect, *numbers))
    print(row("total", "", *map(sum, zip(*counts, strict=True))))


def main(arguments):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", nargs="?", type=float, default=1800)
    parser.add_argument("first_seed", nargs="?", type=int, default=1000)
    parser.add_argument("only", nargs="*", help=f"any of {', '.join([*KINDS, *DIALECTS])}")
    options = parser.parse_args(arguments)
    cells = [(kind, dialect) for kind, (_, dialects) in KINDS.items() for dialect in dialects]
    tallies = [Tally(*cell) for cell in cells if set(options.only) <= set(cell)]
    if not tallies:
        parser.error(f"choose a kind, a dialect or both from: {', '.join(map(' '.join, cells))}")
    signal.signal(signal.SIGVTALRM, _hangs)
    deadline = time.monotonic() + options.seconds
    try:
        while not (due := min(tallies, key=lambda one: one.seconds)).rounds or time.monotonic() < deadline:
            due.try_seed(options.first_seed + due.rounds)
    finally:
        _print_table(tallies)
    return int(any(one.failed for one in tallies))


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):
        # The JVM would take every core.
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    sys.exit(main(sys.argv[1:]))

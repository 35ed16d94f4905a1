"""The reduced search against the plain one. FICKLE_SEEDS=100:600 tries other random programs."""

import os
from contextlib import suppress

import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.machine.runtime.calls import must_wait
from fickle.machine.runtime.outcomes import Halt
from fickle.machine.runtime.snapshot import Snapshots, draft
from fickle.machine.runtime.state import Machine
from programs import linked
from random_threads import threaded_program

SEEDS = range(*map(int, os.environ.get("FICKLE_SEEDS", "0:25").split(":")))


def summary(found):
    verdicts = {failure.verdict for failure in found.failures}
    return verdicts, found.outputs, found.outputs_complete, found.notes


def check_on_the_plain_machine(image, failure):
    machine, verdict, cycle = Machine(image, lambda line: None), None, []

    def state():
        return [
            cell
            for cell in Snapshots().capture([*map(draft, machine.threads)])[-1].cells
            if type(cell) is int
        ]

    def thread(number):
        return next(one for one in machine.threads if one.id == number)

    with suppress(Halt):
        for index, (number, steps) in enumerate(failure.turns):
            if index == failure.cycle_start:
                cycle = [state()]
            for _ in range(steps):
                assert verdict is None
                assert not cycle or must_wait(machine, thread(failure.caught[0].thread))
                try:
                    machine.step(thread(number))
                except Halt as halt:
                    verdict = halt.verdict
    if failure.verdict == "deadlock":
        assert machine.threads and all(must_wait(machine, one) for one in machine.threads)
    elif failure.verdict == "starvation":
        assert cycle == [state()]
    elif failure.verdict == "hang":
        for caught in failure.caught:
            op = thread(caught.thread).frames()[::-1][caught.depth][1]
            assert caught.offset in [node.start for node in (op.loops if caught.in_loop else [op.node])]
    else:
        assert verdict == failure.verdict


@pytest.mark.parametrize("dialect", ["fickle", "statej"])
def test_short_cuts_keep_every_verdict_and_output(dialect):
    compared, seen = 0, set()
    for seed in SEEDS:
        image = image_of(linked(threaded_program(seed, dialect), dialect))
        options = {"finds_all": True, "starvation": seed % 2 == 0, "max_states": 6_000}
        options["may_wait"] = ("Key.take", "Room.clean") if seed % 3 == 0 else ()
        plain, reduced = explore(image, takes_short_cuts=False, **options), explore(image, **options)
        for failure in plain.failures + reduced.failures:
            check_on_the_plain_machine(image, failure)
        if not plain.limit:
            assert summary(reduced) == summary(plain), seed
            compared += reduced.states < plain.states
            seen.add(plain.verdict)
    assert compared >= len(SEEDS) // 3
    assert seen >= {"ok", "hang"}

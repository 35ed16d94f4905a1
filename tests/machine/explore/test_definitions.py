"""The search against the definitions of its verdicts. FICKLE_SEEDS=100:600 tries other random programs."""

import os

import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.machine.replay.endings import replay, require_fit
from fickle.machine.replay.schedule_file import Schedule
from fickle.machine.replay.tidying import tidied
from fickle.machine.runtime.state import Machine
from plain_search import StateGraph, TooLargeError
from programs import linked
from random_threads import waiting_program

SEEDS = range(*map(int, os.environ.get("FICKLE_SEEDS", "0:16").split(":")))
MAY_WAIT = {"fickle": ("On.flip", "Off.flip"), "statej": ("Key.take", "Room.clean")}


def checked_verdict(image, graph, starvation, may_wait):
    found = explore(image, starvation=starvation, may_wait=may_wait)
    assert found.verdict in graph.verdicts(starvation, may_wait)
    if found.verdict == "ok":
        assert found.may_starve == (graph.has_endless_run() and not starvation)
        assert bool(found.excused) <= bool(may_wait)
        assert found.excused or graph.verdicts(starvation, ()) == {"ok"}
    for one in found.failures:
        schedule = tidied(
            image, Schedule(one.turns, one.verdict, True, one.caught, one.cycle_start, may_wait)
        )
        require_fit(image, schedule)
        if one.verdict == "hang":
            machine = Machine(image, lambda line: None)
            replay(machine, schedule)
            end = graph.number_of(machine)
            caught = {(end, thread.thread) for thread in one.caught}
            assert caught <= graph.caught(may_wait) if caught else end in graph.endless()
        if one.verdict == "starvation":
            assert {(thread.thread, thread.in_loop) for thread in one.caught} <= graph.starved(may_wait)
    return found.verdict


@pytest.mark.parametrize("dialect", ["fickle", "statej"])
def test_verdicts_follow_from_their_definitions(dialect):
    seen = set()
    for seed in SEEDS:
        source = waiting_program(seed, dialect)
        print(seed, source)
        image = image_of(linked(source, dialect))
        try:
            graph = StateGraph(image, most=550)
        except TooLargeError:
            continue
        for starvation, may_wait in (False, ()), (True, ()), (seed % 2 == 0, MAY_WAIT[dialect]):
            seen.add(checked_verdict(image, graph, starvation, may_wait))
    assert seen >= {"ok", "hang", "starvation"}

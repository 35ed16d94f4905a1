"""The counterexamples of random threaded programs. FICKLE_SEEDS=100:600 tries others."""

import os
from itertools import groupby

import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.machine.replay.endings import replay, require_fit
from fickle.machine.replay.schedule_file import Schedule
from fickle.machine.replay.story import tell
from fickle.machine.replay.tidying import tidied
from fickle.machine.runtime.state import Machine
from programs import linked
from random_threads import threaded_program

SEEDS = range(*map(int, os.environ.get("FICKLE_SEEDS", "0:20").split(":")))


def outcome(image, schedule):
    printed = []
    halt = replay(Machine(image, printed.append), schedule)
    return printed, halt.message, halt.threads


def story_of(source, dialect="fickle"):
    image = image_of(linked(source, dialect))
    [(verdict, turns, caught, cycle_start)] = explore(image).failures
    return tell(image, tidied(image, Schedule(turns, verdict, True, caught, cycle_start)))


@pytest.mark.parametrize("dialect", ["fickle", "statej"])
def test_a_tidied_schedule_fails_alike_and_its_story_has_every_switch(dialect):
    told = writes = 0
    for seed in SEEDS:
        image = image_of(linked(threaded_program(seed, dialect), dialect))
        found = explore(image, finds_all=True, starvation=True, max_states=3_000)
        for verdict, turns, caught, cycle_start in found.failures:
            untidy = Schedule(turns, verdict, True, caught, cycle_start)
            schedule = tidied(image, untidy)
            require_fit(image, schedule)
            assert outcome(image, schedule) == outcome(image, untidy), seed
            story = tell(image, schedule)
            lines = [(fold.start, fold.thread) for fold in story.folds]
            lines += [(at, event.thread) for at, event in enumerate(story.events) if at not in story.minor]
            shown = [thread for _, thread in sorted(lines, key=lambda line: line[0])]
            switches = [thread for thread, _ in groupby(thread for thread, _ in schedule.turns)]
            assert [thread for thread, _ in groupby(shown)] == switches, seed
            written = [cause.event for cause in story.causes if cause.kind == "wrote"]
            assert all(event in story.decisive for event in written), seed
            told, writes = told + 1, writes + len(written)
    assert told > 3 and writes


def test_a_failed_test_of_a_class_is_traced_to_the_reclassification():
    source = """root class Tap { void shut() { this⇓Shut } }
        state class Shut extends Tap { } state class Running extends Tap { }
        var tap := new Running; spawn(tap.shut()); assert tap instanceof Running"""
    story = story_of(source)
    told = [event.text for at, event in enumerate(story.events) if at not in story.minor]
    assert "tests tap (Shut#1) instanceof Running: false" in told
    assert (story.causes[-1].thread, story.causes[-1].text) == (
        2,
        "made it so (tap (Running#1) becomes Shut)",
    )


@pytest.mark.parametrize(("place", "held"), [("ear.bell", "Bell#3"), ("bells[0]", "Bell#4")])
def test_an_object_is_not_named_after_the_place_from_which_it_is_read(place, held):
    story = story_of(f"""class Bell {{ int rung; void ring() {{ rung := 1 }} }} class Ear {{ Bell bell; }}
        Ear ear := new Ear; Bell[] bells := new Bell[1]; ear.bell := new Bell; bells[0] := new Bell;
        {place}.ring(); assert false""")
    told = [event.text for event in story.events]
    assert {f"{place}: null → {held}", f"reads {place}: {held}"} <= set(told)
    assert f"calls Bell.ring() on {place} ({held})" in told


def steps_shown(source):
    story = story_of(source, "statej")
    hidden = {*story.minor, *(at for fold in story.folds for at in range(fold.start, fold.end))}
    return [(event.thread, event.text) for at, event in enumerate(story.events) if at not in hidden]


def test_constructors_between_two_spawns_are_passed_over():
    shown = steps_shown("""
        state class Till { int n; Till() { n = 1; n++; this!!OPEN }
          state SHUT { } state OPEN { void shut() { n++; this!!SHUT } } }
        class Clerk { Till till; Clerk(Till t) { till = t } void run() { till.shut() } }
        spawn(new Clerk(new Till)); Till t = new Till; spawn(new Clerk(t)); spawn(new Clerk(t));""")
    assert [text for thread, text in shown if thread == 1] == [f"starts thread {n}" for n in (2, 3, 4)]


def test_a_constructor_is_shown_once_another_thread_has_used_its_object():
    shown = steps_shown("""
        class Till { int n; int m; Till() { spawn(new Clerk(this)); while (m == 0) { } n = 2; assert false } }
        class Clerk { Till till; Clerk(Till t) { till = t } void run() { till.n = 1; till.m = 1 } }
        new Till;""")
    assert (1, "Till#1.n: 1 → 2") in shown


@pytest.mark.parametrize("poll", ["while (turn != me) { }", "while (!isFor(me)) { }", "await(me)"])
def test_a_thread_that_polls_is_shown_polling_once_and_told_why(poll):
    story = story_of(f"""class Gate {{ int turn;
          bool isFor(int me) {{ turn == me }}
          void await(int me) {{ if (turn != me) await(me) }}
          void pass(int me) {{ {poll}; turn := 1 - me }} }}
        Gate gate := new Gate; spawn(gate.pass(0));
        if (gate.turn == 1) {{ gate.pass(1); gate.pass(1) }}""")
    assert [fold.kind for fold in story.folds] == ["setup"]
    assert story.causes[-1].text == "last set gate.turn, to 0"

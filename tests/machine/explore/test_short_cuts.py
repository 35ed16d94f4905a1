"""The reduced search against the plain one. FICKLE_SEEDS=100:600 tries other random programs."""

import os
import random
from contextlib import suppress

import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore import explorer
from fickle.machine.explore.explorer import explore
from fickle.machine.runtime.calls import must_wait
from fickle.machine.runtime.outcomes import WHOLE_METHOD, Halt
from fickle.machine.runtime.snapshot import Snapshots, draft
from fickle.machine.runtime.state import Machine
from programs import linked
from random_threads import threaded_program

SEEDS = range(*map(int, os.environ.get("FICKLE_SEEDS", "0:25").split(":")))


@pytest.fixture(autouse=True)
def closed_groups_from_the_start(monkeypatch):
    monkeypatch.setattr(explorer, "_FIRST_GROUP", 0)


def summary(found):
    verdicts = {failure.verdict for failure in found.failures}
    return verdicts, found.outputs, found.outputs_complete, found.may_starve, found.excused, found.unreached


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
                waiting = [thread(one.thread) for one in failure.caught if cycle and not one.in_loop]
                assert all(must_wait(machine, one) for one in waiting)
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
            places = [loop.start for loop in op.loops] + [WHOLE_METHOD] if caught.in_loop else [op.node.start]
            assert caught.offset in places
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


ROW_ACTIONS = [
    "{0}.lift(); {1}.lift(); {1}.drop(); {0}.drop()",
    "{0}.lift(); {0}.box.n = 1 - {0}.box.n; {0}.drop()",
    "{0}.box.n = 1",
    "{0}.box.n = 0",
    "{0}.lift()",
    "assert {0}.box.n == 0",
    "{0}.box = {1}.box",
    "{0}.box = new Box",
    "if ({0}.box.n == 1) print(me)",
    "if ({0}.box.n == 1) {1}.lift()",
    "while ({0}.box.n == 1) {{ }}",
    "assert {0}.box != {1}.box",
]


def row_of_threads(seed):
    """Make a program whose threads share objects only with their neighbours, and may pass some along."""
    choose, classes, spawns = random.Random(seed), [], []
    for me in range(3):
        actions = choose.choices(ROW_ACTIONS, k=choose.randint(1, 2))
        body = "; ".join(action.format(*choose.sample(["a", "b"], 2)) for action in actions)
        body = f"while (true) {{ {body} }}" if choose.random() < 0.25 else body
        classes.append(
            f"class T{me} {{ Post a, b; T{me}(Post x, Post y) {{ a = x; b = y }}"
            f" void run() {{ int me = {me}; {body} }} }}"
        )
        spawns.append(f"spawn(new T{me}(p{me}, p{(me + 1) % (3 + seed // 2 % 2)}));")
    return f"""
class Box {{ int n; }}
class Post {{
  Box box; Latch latch;
  Post() {{ box = new Box; latch = new Latch }}
  void lift() {{ latch.lift() }}
  void drop() {{ latch.drop() }}
}}
state class Latch {{
  state DOWN {{ void lift() {{ this!!UP }} }}
  state UP {{ void drop() {{ this!!DOWN }} }}
}}
{" ".join(classes)}
Post p0 = new Post; Post p1 = new Post; Post p2 = new Post; Post p3 = new Post;
{" ".join(spawns)}
{"join(); print(p1.box.n);" if seed % 3 == 0 else ""}
"""


def test_closed_groups_keep_every_verdict_and_output(monkeypatch):
    shortened, seen = 0, set()
    for seed in SEEDS[::2]:
        image = image_of(linked(row_of_threads(seed), "statej"))
        grouped = explore(image, finds_all=True)
        with monkeypatch.context() as patch:
            patch.setattr(explorer, "_FIRST_GROUP", 1 << 30)
            ungrouped = explore(image, finds_all=True)
        plain = explore(image, finds_all=True, takes_short_cuts=False, max_states=4_000)
        for failure in grouped.failures:
            check_on_the_plain_machine(image, failure)
        assert summary(grouped) == summary(ungrouped if plain.limit else plain), seed
        shortened += grouped.states < ungrouped.states
        seen.add(grouped.verdict)
    assert shortened >= len(SEEDS) // 6
    assert len(seen) >= 3


BUSY_PAIR = """
class Box { int n, m; }
Box one := new Box; Box other := new Box;
spawn(while (true) TURN); spawn(while (true) one.m := 0);
spawn(other.n := 1; other.n := 2; other.n := 0); spawn(while (true) assert other.n != 2);
"""


@pytest.mark.parametrize("turn", ["one.n := 0", "one.n++"])
def test_a_group_that_never_stops_puts_no_other_thread_off_for_ever(turn):
    image = image_of(linked(BUSY_PAIR.replace("TURN", turn), "fickle"))
    assert explore(image, finds_all=True, max_states=10_000).verdict == "assertion"

import json
from itertools import groupby
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
LOST_UPDATE = """class Till { int cash; int done; void add() { cash := cash + 1; } int total() { cash } }
Till till := new Till;
int[] done := new int[1];
spawn(till.add(); done[0] := 1);
till.add();
while (done[0] == 0) { }
int seen := till.total();
assert seen == 2;
"""
LONG = """class Pile { int size; int mark; void down(int n) { if (n > 0) { size++; down(n - 1); } } }
Pile pile := new Pile;
for (int i := 0; i < 300; i++) new Pile;
spawn(1);
for (int i := 0; i < 1000; i++) { pile.size++; if (i == 500) pile.mark := 7; }
pile.down(1000);
assert pile.mark == 0;
"""


@pytest.fixture
def example(write):
    return lambda name: write(Path(name).name, (EXAMPLES / name).read_bytes()).name


def explored(fickle, *arguments):
    return json.loads(fickle("explore", *arguments, "--format", "json").out)


def test_three_philosophers_fit_a_screen_with_the_cause_first(fickle, example):
    lines = fickle("explore", example("statej/philosophers-deadlock.statej")).out.splitlines()
    assert len(lines) <= 24
    assert lines[0].startswith("deadlock") and lines[1].startswith(
        "  thread 2 (Thinker.run) waits to call `lift` on "
    )
    assert "thread 3 (Thinker.run) was the last to move" in lines[3] and "(Fork#2) out of `DOWN`" in lines[3]


def test_a_lost_update_shows_both_writes_and_every_switch(fickle, write):
    write("a.fickle", LOST_UPDATE)
    schedule = explored(fickle, "a.fickle")["schedule"]
    fails, wrote = schedule["causes"]
    assert (fails["kind"], fails["line"], wrote["text"]) == ("fails", 8, "last set till.cash, to 1")
    assert schedule["steps"][wrote["step"]]["thread"] == wrote["thread"]
    assert sorted(step["thread"] for step in schedule["steps"] if step.get("matters")) == [1, 2]
    text = fickle("explore", "a.fickle").out.partition("The steps that matter")[2]
    assert "till.cash: 0 → 1" in text and "till.cash: 1 → 1" in text
    shown = [int(line.split()[1]) for line in text.splitlines() if line.startswith("  thread")]
    assert shown == [thread for thread, _ in groupby(thread for thread, _ in schedule["turns"])]


def test_a_long_run_is_folded_around_the_write_that_matters(fickle, write):
    write("a.fickle", LONG)
    schedule = explored(fickle, "a.fickle")["schedule"]
    steps = schedule["steps"]
    assert {fold["kind"] for fold in schedule["folds"]} == {"setup", "loop", "long"}
    assert len(steps) < 300 and schedule["stepsLeftOut"] == sum(fold["leftOut"] for fold in schedule["folds"])
    assert [step["text"] for step in steps if step.get("matters")] == ["pile.mark: 0 → 7"]
    objects = {one["id"]: one for step in steps for one in step.get("changes", {}).get("objects", [])}
    assert objects[1] == {"id": 1, "class": "Pile", "fields": {"size": "2000", "mark": "7"}}
    assert len(objects) + schedule["objectsLeftOut"] == 301


def test_changes_hold_states_and_locks_and_are_not_saved(fickle, example):
    schedule = explored(fickle, example("statej/idle-server.statej"), "--save-schedule", "s.json")["schedule"]
    objects = [one for step in schedule["steps"] for one in step.get("changes", {}).get("objects", [])]
    assert {
        "id": 1,
        "class": "Hatch",
        "state": "ORDERED",
        "fields": {"dish": '"pie"'},
        "lockedBy": 1,
    } in objects
    assert "changes" not in Path("s.json").read_text()


def test_an_idle_server_is_suggested_and_then_ends_well(fickle, example):
    name = example("statej/idle-server.statej")
    assert "mark its line with `//~ may-wait`" in fickle("explore", name).out
    assert explored(fickle, name)["suggestedMayWait"] == ["Hatch.take"]
    assert fickle("run", name).status == 3
    assert fickle("run", name, "--may-wait", "Hatch.order").status == 3
    assert fickle("run", name, "--may-wait", "Hatch.take") == (0, "cooks soup\ncooks pie\n", "")


@pytest.mark.parametrize("command", ["run", "explore"])
@pytest.mark.parametrize(
    ("given", "advice"), [("take", "as in"), ("Hutch.take", "mean `Hatch`"), ("Hatch.tale", "mean `take`")]
)
def test_an_unknown_method_is_refused(fickle, example, command, given, advice):
    status, out, err = fickle(command, example("statej/idle-server.statej"), "--may-wait", given)
    assert (status, out) == (2, "") and advice in err


def test_a_hang_replays_until_it_is_mended(fickle, example):
    name = example("livelock.fickle")
    assert "last set south.atDoor, to true" in fickle("explore", name, "--save-schedule", "s.json").out
    status, _, err = fickle("run", name, "--schedule", "s.json")
    assert status == 3 and err.startswith("error[hang]") and "never leaves this loop" in err
    Path(name).write_text(
        Path(name).read_text("utf-8").replace("atDoor) { }", "atDoor) { atDoor := false; }")
    )
    status, _, err = fickle("run", name, "--schedule", "s.json")
    assert status == 2 and "no longer fits" in err


def test_starvation_shows_its_cycle_and_replays(fickle, example):
    name = example("statej/starvation.statej")
    out = fickle("explore", name, "--starvation", "--save-schedule", "s.json").out
    assert out.startswith("starvation: thread 1") and "can repeat for ever" in out
    status, _, err = fickle("run", name, "--schedule", "s.json", "--starvation")
    assert status == 3 and "thread 1 (main) waits to call `clean`" in err
    assert "is for `fickle explore`" in fickle("run", name, "--starvation").err


def test_all_failures_are_listed(fickle, write):
    write("a.fickle", "int[] a := new int[1]; spawn(a[0] := 1); assert a[0] == 0; print(1 / (1 - a[0]));")
    found = explored(fickle, "a.fickle", "--all", "--no-reduce")
    assert sorted(one["verdict"] for one in found["failures"]) == ["assertion", "exception"]
    assert found["schedule"] == found["failures"][0]["schedule"]


def test_a_file_without_a_main_program_is_not_simply_ok(fickle, write):
    write("a.fickle", "class A { }")
    status, out, _ = fickle("explore", "a.fickle")
    assert status == 0 and "nothing to explore" in out and not out.startswith("ok")
    found = explored(fickle, "a.fickle")
    assert found["verdict"] == "ok" and "nothing to explore" in found["notes"][0]["text"]

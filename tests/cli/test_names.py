"""Counterexamples speak in the program's own names."""

import json

import pytest

GATE = """state class Gate {
  int uses;
  state OPEN { void pass() { } void shut() { uses++; this!!SHUT } int count() { uses + 5 } }
  state SHUT { void bolt() { this!!BOLTED(2) } }
  state BOLTED(int bolts) { void add() { bolts++ } }
  void greet() { print("Gate#1"); uses++ }
  void spin() { for (int i = 0; i < 9; i++) uses++; }
}
class Porter { Gate gate; Porter(Gate g) { gate = g } void run() { gate.shut() } }
"""


@pytest.fixture
def told(fickle, write):
    return lambda text, name="a.statej": fickle("explore", write(name, text).name).out


def test_the_thread_that_took_the_needed_state_away_is_named_not_the_last_to_move(told):
    out = told(GATE + "Gate gate = new Gate(); spawn(new Porter(gate)); gate.bolt(); gate.pass();")
    assert "thread 2 (Porter.run) has ended, and was the last to move gate (Gate#1) out of `OPEN`" in out


def test_an_object_that_never_moved_blames_nobody(told):
    out = told(GATE + "Gate gate = new Gate(); gate.bolt();")
    assert "has never left this state" in out and "in step" not in out


def test_a_call_that_touches_only_its_receiver_is_one_line(told):
    out = told(
        GATE + "Gate g = new Gate(); g.pass(); g.count(); g.spin(); g.shut(); g.bolt(); g.add(); g.pass();"
    )
    assert [line.partition("calls Gate.")[2] for line in out.splitlines() if "calls Gate." in line] == [
        "pass() on g (Gate#1), which changes nothing",
        "count() on g (Gate#1): returns 5",
        "spin() on g (Gate#1): uses 0 → 9",
        "shut() on g (Gate#1): OPEN → SHUT, uses 9 → 10",
        "bolt() on g (Gate#1): SHUT → BOLTED(2)",
        "add() on g (Gate#1): BOLTED(2) → BOLTED(3)",
    ]
    assert "g.uses" not in out and "repeats" not in out


def test_a_call_that_prints_is_told_in_full_and_strings_are_left_alone(told):
    out = told(GATE + "Gate g = new Gate(); g.greet(); g.bolt();")
    assert 'prints "Gate#1"' in out and "g.uses: 0 → 1" in out


@pytest.mark.parametrize(
    ("main", "written"),
    [
        ("Box a := new Box; a.n := 1;", "a.n"),
        ("Box a := new Box; a.next := new Box; a.next.n := 1;", "a.next.n"),
        ("Box[] all := new Box[2]; all[1] := new Box; all[1].n := 1;", "all[1].n"),
        ("Box a := new Box; a.n := 1; a := new Box; a.n := 2;", "Box#1.n"),
        ("Box a := new Box; a.next := new Box; a.next.n := 1; a.next := new Box;", "Box#2.n"),
        ("Box a := new Box; if (a.next == null) a.next := new Box; a.next.n := 1;", "Box#2.n"),
        ("(Box a := new Box; a.n := 1); (Box a := new Box; a.n := 2);", "Box#1.n"),
    ],
)
def test_an_object_is_named_only_by_what_has_held_it_all_along(told, main, written):
    assert f"  {written}: 0 → 1" in told(f"class Box {{ int n; Box next; }} {main} assert false;", "a.fickle")


@pytest.mark.parametrize(
    ("body", "title"),
    [("c.add()", "C.add"), ("c.n := 0; c.add()", "C.add"), ("c.add(); c.add()", "spawn on line 2")],
)
def test_a_spawned_body_is_named_by_its_only_call(told, body, title):
    text = f"class C {{ int n; void add() {{ n++ }} }} C c := new C;\nspawn({body}); assert c.n == 0;"
    assert f"starts thread 2 ({title})" in told(text, "a.fickle")


def test_threads_that_wait_alike_share_their_lines(told):
    out = told(GATE + "Gate g = new Gate(); g.shut(); for (int i = 0; i < 3; i++) spawn(new Porter(g));")
    assert out.count("waits to call") == 1 and "The same goes for threads 3 and 4 (Porter.run)." in out


def test_places_have_file_names_when_the_steps_lie_in_several(told, write):
    write("pile.fickle", "class Pile { int n; void fill() { while (n < 9) n++; } }")
    out = told("Pile pile := new Pile; pile.fill(); assert false;", "a.fickle").partition("steps that")[2]
    assert "pile.fickle:1:" in out and "a.fickle:1:" in out and "loop on line 1 of pile.fickle" in out


def test_the_json_has_the_names(fickle, write):
    write("a.statej", GATE + "Gate gate = new Gate(); spawn(new Porter(gate)); gate.bolt(); gate.pass();")
    schedule = json.loads(fickle("explore", "a.statej", "--format", "json").out)["schedule"]
    assert schedule["objectNames"] == [{"id": 1, "name": "gate"}]
    assert schedule["threadNames"] == [
        {"thread": 1, "name": "main", "hasEnded": False},
        {"thread": 2, "name": "Porter.run", "hasEnded": True},
    ]
    assert [step["started"] for step in schedule["steps"] if "started" in step] == [2]


@pytest.mark.parametrize(("turns", "gate"), [(1, "gate (Gate#1)"), (40_000, "Gate#1")])
def test_a_failure_of_run_has_the_names_and_prints_nothing_twice(fickle, write, turns, gate):
    main = f"for (int i = 0; i < {turns}; i++) {{ }} print(1); gate.shut(); spawn(new Porter(gate));"
    status, out, err = fickle("run", write("a.statej", f"{GATE} Gate gate = new Gate(); {main}").name)
    assert (status, out) == (3, "1\n") and f"thread 2 (Porter.run) waits to call `shut` on {gate}," in err

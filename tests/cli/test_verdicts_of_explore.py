"""What `explore` says beside its verdict, in text and in JSON."""

import json
from pathlib import Path

BELL = """\
state class Bell { state QUIET { void ring() { this!!RUNG } } state RUNG { void hear() { this!!QUIET } } }
class Porter {
  Bell bell;
  Porter(Bell b) { bell = b }
  void run() {
    while (true) {
      bell.hear(); // between guests
      print("yes?")
    }
  }
}
Bell bell = new Bell;
spawn(new Porter(bell));
bell.ring();
"""

AISLE = """\
class Aisle {
  int left, right;
  void fromLeft() { left := 1; while (right == 1) { left := 0; left := 1 } left := 0 }
  void fromRight() { right := 1; while (left == 1) { right := 0; right := 1 } right := 0 }
}
Aisle aisle := new Aisle;
spawn(aisle.fromLeft()); spawn(aisle.fromRight());
join();
"""


def explored(fickle, *arguments):
    return json.loads(fickle("explore", *arguments, "--format", "json").out)


def test_the_suggested_mark_makes_a_server_idle(fickle, write):
    write("a.statej", BELL)
    out = fickle("explore", "a.statej").out
    assert "`//~ may-wait`" in out and "right only if" in out and "--may-wait" not in out
    insert, lines = explored(fickle, "a.statej")["suggestedMark"]["insert"], BELL.split("\n")
    line, column = lines[insert["line"] - 1], insert["column"] - 1
    lines[insert["line"] - 1] = line[:column] + insert["text"] + line[column:]
    Path("a.statej").write_text("\n".join(lines))
    assert fickle("run", "a.statej") == (0, "yes?\n", "")
    found = explored(fickle, "a.statej", "--may-wait", "Bell.hear")
    assert (found["verdict"], found["outputs"], "excused" in found) == ("ok", [["yes?"]], False)


def test_no_mark_is_suggested_if_the_main_thread_waits(fickle, write):
    write("a.statej", BELL + "join();")
    found = explored(fickle, "a.statej")
    assert found["verdict"] == "deadlock" and "suggestedMark" not in found
    assert "waits in `join()` for thread 2" in fickle("run", "a.statej").err


def test_the_flag_names_what_it_has_excused(fickle, write):
    write("a.statej", BELL)
    assert (
        "a.statej:7:7: `--may-wait` has excused"
        in fickle("explore", "a.statej", "--may-wait", "Bell.hear").out
    )
    assert [one["line"] for one in explored(fickle, "a.statej", "--may-wait", "Bell.hear")["excused"]] == [7]


def test_a_livelock_is_named_and_replays(fickle, write):
    write("a.fickle", AISLE)
    assert "starvation was not looked for" in fickle("explore", "a.fickle").out
    status, out, _ = fickle("explore", "a.fickle", "--starvation", "--save-schedule", "s.json")
    assert status == 3 and out.startswith("starvation: a livelock")
    status, _, err = fickle("run", "a.fickle", "--schedule", "s.json")
    assert status == 3 and "livelock" in err


def test_a_method_that_never_stops_calling_itself_gets_advice_and_replays(fickle, write):
    write("a.fickle", "class A { int n; void poll() { if (n == 0) poll() } }\n(new A).poll();")
    assert "`while (true)`" in fickle("explore", "a.fickle", "--save-schedule", "s.json").out
    status, _, err = fickle("run", "a.fickle", "--schedule", "s.json")
    assert status == 3 and "keeps calling itself" in err and "`while (true)`" in err


def test_ok_lists_what_no_run_reaches(fickle, write):
    write("a.fickle", "int n := 1;\nif (n == 2) {\n  print(1);\n  print(2);\n}\nif (n == 3) assert n > 3;")
    out = fickle("explore", "a.fickle").out
    assert out.index("a.fickle:6:13  assert n > 3") < out.index("a.fickle:3:3") and "starvation" not in out
    listed = [
        (one["line"], one["endLine"], one["isAssertion"]) for one in explored(fickle, "a.fickle")["unreached"]
    ]
    assert listed == [(6, 6, True), (3, 4, False)]


def test_a_program_with_errors_is_invalid(fickle, write):
    write("a.fickle", "int n := true;")
    status, out, _ = fickle("explore", "a.fickle", "--format", "json")
    checked = json.loads(fickle("check", "a.fickle", "--format", "json").out)
    assert (status, json.loads(out)) == (1, {"verdict": "invalid"} | checked)

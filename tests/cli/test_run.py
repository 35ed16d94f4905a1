import json
import os
import subprocess
import sys

RACE = """\
int[] cell := new int[1];
spawn(cell[0] := 1);
print("looking");
assert cell[0] == 0;
"""
# As the first release saved it. Such files must always replay.
VERSION_1 = json.dumps(
    {
        "format": "fickle-schedule",
        "version": 1,
        "verdict": "assertion",
        "sync": True,
        "turns": [[1, 4], [2, 2], [1, 2]],
    }
)


def test_a_failure_shows_a_stack_with_source_lines(fickle, write):
    write("a.fickle", "class A { int f(int n) { 1 / n } }\nprint(0);\n(new A).f(0)")
    status, out, err = fickle("run", "a.fickle")
    assert (status, out) == (3, "0\n")
    assert "uncaught ArithmeticException" in err and "at A.f (a.fickle:1:26)" in err and "(new A).f(0)" in err


def test_errors_stop_a_run_unless_they_are_in_a_file_that_it_does_not_need(fickle, write):
    write("a.fickle", "root class R { } state class S extends R { int f; } print(1); (new R).f")
    write("b.fickle", "2")
    assert fickle("run", "a.fickle")[:2] == (1, "")
    assert fickle("run", "a.fickle", "--unchecked")[:2] == (3, "1\n")
    assert fickle("run", "b.fickle")[:2] == (0, "2\n")


def test_trace_and_step_limit(fickle, write):
    write("a.fickle", "root class R { void m() { this⇓R } } (new R).m(); while (true) { }")
    status, _, err = fickle("run", "a.fickle", "--trace", "--max-steps", "20")
    assert status == 4
    assert [line.split()[0] for line in err.splitlines()[:4]] == ["(new)", "(call^n)", "(rec)", "(ret^n)"]


def test_a_saved_schedule_replays_until_the_program_changes(fickle, write):
    write("a.fickle", RACE)
    status, out, _ = fickle("explore", "a.fickle", "--format", "json", "--save-schedule", "s.json")
    assert (status, json.loads(out)["verdict"]) == (3, "assertion")
    assert fickle("run", "a.fickle", "--schedule", "s.json")[:2] == (3, "looking\n")
    write("a.fickle", RACE.replace("== 0", "< 2"))
    status, out, err = fickle("run", "a.fickle", "--schedule", "s.json")
    assert (status, out) == (2, "") and "no longer fits" in err


def test_a_schedule_is_saved_even_if_nobody_reads_the_output(write, tmp_path):
    write("a.fickle", RACE)
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-u", "-m", "fickle", "explore", "a.fickle", "--save-schedule", "s.json"]
    assert subprocess.run(command, stdout=writer, stderr=subprocess.PIPE).stderr == b""
    os.close(writer)
    assert json.loads((tmp_path / "s.json").read_text())["verdict"] == "assertion"


def test_a_version_1_schedule_replays(fickle, write):
    write("a.fickle", RACE)
    write("s.json", VERSION_1)
    assert fickle("run", "a.fickle", "--schedule", "s.json")[:2] == (3, "looking\n")


def test_a_schedule_never_replaces_another_file(fickle, write):
    source = write("a.fickle", RACE)
    assert fickle("explore", "a.fickle", "--save-schedule", "a.fickle").status == 2
    assert source.read_text() == RACE
    assert "not JSON" in fickle("run", "a.fickle", "--schedule", "a.fickle").err


def test_explore_advises_more_states_only_where_they_help(fickle, write):
    write("spin.fickle", "int[] a := new int[1]; spawn(a[0] := 1); while (a[0] == 0) print(0)")
    write("huge.fickle", "new int[2000000000];")
    status, out, _ = fickle("explore", "huge.fickle")
    assert status == 4 and "--max-states" not in out
    out = fickle("explore", "spin.fickle", "--max-states", "1")[1]
    assert "there is more than 1 state. No failure was found in 1 state; `--max-states`" in out
    assert "after 1 step\n" in fickle("run", "spin.fickle", "--max-steps", "1")[2]

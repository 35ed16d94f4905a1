"""`fickle test` on a student's own files."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import fickle as api
import pytest
from fickle.ide.programs import Verdict
from fickle.ide.testing import trying
from fickle.syntax.expectations import EXPLORE, VERDICTS

RACE = "int[] n := new int[1]; spawn(n[0]++); n[0]++; join();"
BOX = "state class Box { state A { } state B { void take() { } } } new Box().take();"


def cases(path="."):
    return {one.case: one.passed for one in api.test_path(path).tests}


@pytest.mark.parametrize(
    ("source", "passes", "fails"),
    [
        ("print(1)", ["check", "run ok"], []),
        ("class A { }", ["check"], []),
        ("class A { } //~ prints 1", ["check"], ["run ok"]),
        ("print(1 / 0)", ["check"], ["run ok"]),
        ("int n := true; //~ type-mismatch // on purpose", ["check"], []),
        ("int n := true;", [], ["check"]),
        ("int n := true;\n//~ type-mismatch", [], ["check"]),
        ("int n := true; int m := true; //~ type-mismatch", [], ["check"]),
        ("int n := true; m; //~ unknown-name type-mismatch", ["check"], []),
        ("int n := 1; print(--n); //~ double-negation", ["check", "run ok"], []),
        ("int n := 1; print(--n);", ["run ok"], ["check"]),
        ("int n := true; //~ type-mismatch //~ run ok", ["check"], ["run ok"]),
        (
            "class A { } new A().m() //~ unknown-member //~ run stuck --unchecked",
            ["check", "run stuck --unchecked"],
            [],
        ),
        ('print("a\\n\\n  b ") //~ prints a //~ prints //~ prints   b', ["check", "run ok"], []),
        ('print(" a") //~ prints a', ["check"], ["run ok"]),
        ('print("a // b") //~ prints a // b', ["check", "run ok"], []),
        ("print(1); print(2) //~ prints 1", ["check"], ["run ok"]),
        ("print(1); assert false //~ prints 2 //~ run assertion", ["check", "run assertion"], []),
        (
            "while (true) { } //~ run ok --max-steps=9 //~ explore ok",
            ["check", "explore ok"],
            ["run ok --max-steps=9"],
        ),
        ("while (true) { } //~ explore ok //~ prints 1", ["check"], ["explore ok"]),
        ("while (true) { } assert 1 < 2 //~ explore ok", ["check"], ["explore ok"]),
        (f"{RACE} print(n[0]) //~ prints 2 //~ explore ok", ["check"], ["explore ok"]),
        (f"{RACE} //~ explore ok --max-states 2", ["check"], ["explore ok --max-states 2"]),
        (
            f"{RACE} assert n[0] == 2 //~ explore assertion //~ explore ok",
            ["check", "explore assertion"],
            ["explore ok"],
        ),
        ("print(1) //~ run ok --may-wait A.b", ["check"], ["run ok --may-wait A.b"]),
    ],
)
def test_cases(write, source, passes, fails):
    write("a_test.fickle", source)
    assert cases() == dict.fromkeys(passes, True) | dict.fromkeys(fails, False)


@pytest.mark.parametrize(
    ("mark", "clue"),
    [
        ("", "empty"),
        ("print 1", "`prints`?"),
        ("type-mismach", "`type-mismatch`?"),
        ("type-mismatch here", "remark"),
        ("encoding", "hint"),
        ("run", "a verdict must follow"),
        ("run hang", "`deadlock`"),
        ("explore incomplete", "`starvation`"),
        ("run ok --starvation", "no option"),
        ("run ok --schedule a.json", "no option"),
        ("run ok --seed", "whole number"),
        ("run ok --max-steps 0", "above zero"),
        ("run ok --no-sync=1", "no value"),
        ("explore ok --may-wait take", "Queue.take"),
    ],
)
def test_a_bad_mark_is_a_hint_and_fails_its_test(write, fickle, mark, clue):
    write("a.fickle", f"print(1) //~ {mark}")
    status, out, _ = fickle("check", "--deny-warnings")
    assert status == 0 and "hint[bad-mark]" in out and clue in out
    assert cases() == {"check": False}


def test_a_mark_can_expect_every_verdict_but_incomplete():
    assert set(VERDICTS[EXPLORE]) == set(Verdict) - {Verdict.INCOMPLETE}


def test_only_an_error_in_a_needed_file_fails_a_test(write, fickle):
    write("a_test.fickle", "new A();")
    write("b.fickle", "class B { int m() { true } }")
    write("a.fickle", "class A { void unused() { assert 1 < 2 } }")
    write("c.fickle", "new A(); //~ explore ok")
    assert fickle("test").status == 0
    write("a.fickle", "class A { int m() { true } }")
    status, out, _ = fickle("test", "-k", "a_t")
    assert status == 1 and "┌─ a.fickle:1:" in out and "c.fickle" not in out


def test_tests_are_found_outside_the_sources_but_not_where_excluded(write):
    write("fickle.toml", 'sources = ["src"]\nexclude = ["old"]')
    write("src/a.fickle", "class A { }")
    write("tests/a_test.fickle", "new A();")
    write("old/b_test.fickle", "new B();")
    assert cases() == {"check": True, "run ok": True} and cases("old") == {"check": False}


def test_no_test_and_bad_usage(write, fickle):
    write("a.statej", f"{BOX} //~ may-wait")
    assert "there is no test" in fickle("test").err
    write("b.fickle", "print(1) //~ prints 1")
    for arguments in (
        "a.statej",
        "-k zz",
        "--case zz",
        ". gone",
        "--format csv",
        "--with .",
        "--with b.fickle .",
    ):
        status, _, err = fickle("test", *arguments.split())
        assert status == 2 and err.startswith("fickle: error: "), arguments


def test_json_of_one_case_has_a_schedule_that_replays(write, fickle):
    write("a.fickle", f"{RACE} assert n[0] == 2;\n//~ run ok\n//~ explore ok")
    status, out, _ = fickle("test", "--case", "explore ok", "--format", "json")
    whole = json.loads(out)
    (entry,) = whole["tests"]
    assert (status, whole["passed"], whole["failed"]) == (1, 0, 1)
    assert [entry[key] for key in ("path", "line", "case", "passed")] == ["a.fickle", 3, "explore ok", False]
    assert entry["schedule"] == json.loads(fickle("explore", "a.fickle", "--format", "json").out)["schedule"]
    assert api.run_path("a.fickle", schedule=entry["schedule"]).verdict == "assertion"


def test_output_stays_text(write, fickle):
    write("a.fickle", 'print("\x1b[2J]]><b>&\uffff") //~ prints x')
    assert "<U+001B>[2J" in fickle("test").out and "\x1b" not in fickle("test").out
    suites = ElementTree.fromstring(fickle("test", "--format", "junit").out.encode())
    assert (suites.get("tests"), suites.get("failures")) == ("2", "1")
    assert "+ <U+001B>[2J]]><b>&<U+FFFF>" in suites.find(".//failure").text


@pytest.mark.parametrize("command", [api.run_string, api.explore_string])
@pytest.mark.parametrize(
    "turn",
    [
        "N m := new N(); m.next := n; n := m",
        "N m := new N(); m.next := n; m.many := new int[5000]; n := m",
        'n.text := n.text + n.text + "x"',
        "n.count++; n.many := new int[5000]",
    ],
)
def test_memory_is_bounded(monkeypatch, command, turn):
    monkeypatch.setattr(trying, "MOST_WORDS", 20_000)
    result = command(
        f"class N {{ N next; int count; int[] many; String text; }} N n := new N(); while (true) {{ {turn} }}"
    )
    assert result.verdict == "incomplete" and " MB of " in str(result)


def test_garbage_does_not_count_as_held(monkeypatch):
    monkeypatch.setattr(trying, "MOST_WORDS", 20_000)
    assert api.run_string("for (int i := 0; i < 10; i++) { int[] a := new int[5000]; }").verdict == "ok"


def test_endless_output_is_not_kept(write, monkeypatch):
    monkeypatch.setattr(trying, "_MOST_OUTPUT", 50)
    write("a.fickle", "for (int i := 0; i < 9; i++) print(1); //~ prints 1 //~ prints 1")
    result = api.run_path("a.fickle")
    assert (result.verdict, result.output, result.output_complete) == ("ok", ("1", "1"), False)
    assert cases()["run ok"] is False


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("print(1);\r\n", "print(1);\r\n\r\n//~ run ok\r\n//~ prints 1\r\n"),
        ("print(1); //~ prints 1\n//~ run ok\n", "print(1); //~ prints 1\n//~ run ok\n"),
        ("print(1); //~ prints 2\n//~ prints 3\n//~ run ok\n", "print(1);\n//~ run ok\n//~ prints 1\n"),
        ("spawn(print(1)); print(2);", "spawn(print(1)); print(2);\n\n//~ explore ok\n"),
        ("assert false; //~ run ok --seed 3 // why\n", "assert false; //~ run assertion --seed 3 // why\n"),
        ("int n := true; // why\n", "int n := true; //~ type-mismatch // why\n"),
        ("m; //~ type-mismatch // why\n1; //~ unknown-name\n", "m; //~ unknown-name // why\n1;\n"),
    ],
)
def test_recorded_marks_pass(write, fickle, before, after):
    path = write("a.fickle", before)
    assert fickle("test", "--record", "a.fickle") == (0, after, "")
    assert path.read_bytes() == before.encode()
    write("a.fickle", after)
    assert fickle("test").status == 0


@pytest.mark.parametrize(
    "source", ['print("a //~ b")', "while (true) { } //~ run ok --max-steps 5", "//~ zz"]
)
def test_what_marks_cannot_say_is_not_recorded(write, fickle, source):
    write("a.fickle", source)
    status, out, err = fickle("test", "--record", "a.fickle")
    assert status and not out and "fickle: error: " in err


def test_a_faulty_mark_is_not_called_an_error_of_the_program(write, fickle):
    write("a.fickle", "print(1); //~ print 1")
    assert "the mark on line 1 cannot be read" in fickle("test", "--record", "a.fickle").err


def test_expecting_starvation_names_the_option_that_finds_it(write, fickle):
    write("a.fickle", "print(1); //~ explore starvation")
    assert "only if the mark has `--starvation`" in fickle("test").out


def test_python_takes_options_and_refuses_those_that_do_not_fit():
    assert api.run_string(BOX, dialect="statej").verdict == "deadlock"
    assert api.explore_string(BOX, dialect="statej", may_wait=["Box.take"]).excused[0].line == 1
    assert api.explore_string("m").diagnostics[0].code == "unknown-name"
    assert api.run_string("1 + 2", dialect="mcl").output == ("3",)
    with pytest.raises(ValueError, match="no class `Box`"):
        api.run_string("1", may_wait="Box.take")


def test_the_manual_shows_what_is_printed(write, fickle):
    page = (Path(__file__).parents[2] / "docs/testing.md").read_text("utf-8")
    lamp, passing, failing = re.findall(r"^```\w+\n(?:\$.*?\n)?(.*?)^```", page, re.MULTILINE | re.DOTALL)[:3]
    write("lamp_test.fickle", lamp)
    assert fickle("test").out == passing
    write("lamp_test.fickle", lamp.replace("this⇓Off", ""))
    assert fickle("test").out == failing

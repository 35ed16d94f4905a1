"""`fickle test --with`, on the exercise of docs/marking.md."""

import csv
import io
import json
import os
import random
import re
import signal
import sys
import threading
from pathlib import Path
from xml.etree import ElementTree

import fickle as api
import pytest
from fickle.cli.workers import Bounds, in_parallel
from fickle.ide.testing import trying
from tools import needs_unix

PAGE = (Path(__file__).parents[2] / "docs/marking.md").read_text("utf-8")
_, COUNT_TEST, RACE_TEST, TABLE, _ = re.findall(
    r"^```\w+\n(?:\$.*?\n)?(.*?)^```", PAGE, re.MULTILINE | re.DOTALL
)


def counter(add="n = n + 1", more=""):
    return f"""state class Counter {{
      int n; Link last;
      state ON {{ void add() {{ {add}
      }} int total() {{ n }} }}
      state OFF {{ void never() {{ }} }}
      {more}
    }}
    class Link {{ Link next; int[] many; }}"""


RACY = "class Counter { int n; void add() { n = n + 1 } int total() { n } }"
GREEDY = "while (true) { Link one = new Link(); one.many = new int[5000]; one.next = last; last = one }"
CLASS = {
    "right": ({"counter.statej": counter()}, "", ""),
    "untidy": ({"counter.statej": counter(more="//~ nonsense"), "notes.statej": "class {"}, "", ""),
    "wrong": ({"counter.statej": counter("n = n + 2")}, "prints `2`", "`assertion`"),
    "racy": ({"counter.statej": RACY}, "", "`assertion`"),
    "deadlocking": ({"counter.statej": counter("never()")}, "`deadlock`", "`deadlock`"),
    "excused": ({"counter.statej": counter("never() //~ may-wait")}, "`deadlock`", "`deadlock`"),
    "endless": ({"counter.statej": counter("while (true) { }")}, "`incomplete`", "`hang`"),
    "greedy": ({"counter.statej": counter(GREEDY)}, "of memory", "of memory"),
    "recursing": ({"counter.statej": counter("add(); n = 1")}, "`incomplete`", "`incomplete`"),
    "ill-typed": ({"counter.statej": counter("n = true")}, "type-mismatch", "type-mismatch"),
    "empty": ({"readme.txt": ""}, "no source file", "no source file"),
    "junk": ({"counter.statej": random.Random(1).randbytes(300)}, "has a syntax error", "unknown-class"),
    "huge": ({"counter.statej": counter() + " " * (5 << 20)}, "4 MiB", "4 MiB"),
    "own-test": (
        {"counter.statej": RACY, "race_test.statej": "1;", "more_test.statej": "1;"},
        "",
        "`assertion`",
    ),
    "own-manifest": ({"fickle.toml": 'sources = [".", "../right"]'}, "unknown-class", "unknown-class"),
    "bad-manifest": ({"counter.statej": counter(), "fickle.toml": "?"}, "", ""),
    "linked": ({"readme.txt": ""}, "leads outside", "leads outside"),
}


@pytest.fixture
def exercise(write):
    write("tests/count_test.statej", COUNT_TEST)
    write("tests/race_test.statej", RACE_TEST)


def test_each_submission_of_a_class_gets_the_right_row(write, fickle, exercise, monkeypatch, tmp_path):
    # The limits are lowered only to save time.
    monkeypatch.setattr(trying, "MOST_WORDS", 1_000_000)
    write("tests/count_test.statej", f"{COUNT_TEST}//~ run ok --max-steps 50000")
    write("fickle.toml", "")
    for name, (files, *_) in CLASS.items():
        for file, content in files.items():
            write(f"{name}/{file}", content)
    os.symlink("../right/counter.statej", "linked/counter.statej")
    os.symlink(tmp_path, "linked/all")
    before = sorted(tmp_path.glob("*/*"))

    status, out, err = fickle("test", "--with", "tests", *CLASS, "--format", "json")

    assert status == 1 and err.endswith(f"marked {len(CLASS)} of {len(CLASS)} submissions\n")
    assert sorted(tmp_path.glob("*/*")) == before
    cells = {}
    for one in json.loads(out)["tests"]:
        cells.setdefault((one["submission"], one["path"]), []).extend([one["message"]] * (not one["passed"]))
    assert len(cells) == 2 * len(CLASS)
    for name, (_, *clues) in CLASS.items():
        for test, clue in zip(("count", "race"), clues, strict=True):
            messages = cells[name, f"tests/{test}_test.statej"]
            assert clue in messages[0] if clue else messages == [], (name, test, messages)


def test_the_manual_shows_the_table(write, fickle, exercise):
    for name, source in {"ada": counter(), "bo": RACY, "cy": counter("n = true")}.items():
        write(f"submissions/{name}/counter.statej", source)
    folders = [f"submissions/{name}/" for name in ("ada", "bo", "cy")]
    assert fickle("test", "--with", "tests", *folders).out.startswith(TABLE)
    assert "last set counter.n" in fickle("test", "--with", "tests", folders[1]).out
    assert api.test_path(*folders[:2], with_tests="tests").failed == 1


def test_a_name_stays_text(write, fickle, exercise):
    names = ["=1+1", "@a", "+a", "007", "true", "Mar-1", 'a,"b";<c>', "Zoë", "a\x1b[2J\n"]
    for name in names:
        write(f"{name}/counter.statej", counter())
    arguments = ["test", "--with", "tests", *names, "-k", "count"]
    status, out, _ = fickle(*arguments, "--format", "csv")
    heading, *rows = csv.reader(io.StringIO(out.removeprefix("\ufeff")))
    assert (status, heading) == (0, ["submission", "count_test.statej", "passed"])
    shown = [*names[:-1], "a<U+001B>[2J<U+000A>"]
    assert rows == [["'" * (index < 6) + name, "pass", "1"] for index, name in enumerate(shown)]
    suites = ElementTree.fromstring(fickle(*arguments, "--format", "junit").out.encode())
    assert [suite.get("name") for suite in suites] == shown
    assert "\x1b" not in fickle(*arguments).out


def test_the_teachers_manifest_counts_and_its_classes_cannot_be_displaced(write):
    write("tests/fickle.toml", "")
    write("tests/judge.fickle", "class Judge { void ask(A a) { assert a.m() == 1 } }")
    write("tests/a_test.fickle", "new Judge().ask(new A());")
    write("right/src/a.fickle", "class A { int m() { 1 } }")
    write("sly/a.fickle", "class A { int m() { 2 } } class Judge { void ask(A a) { } }")
    results = api.test_path("right", "sly", with_tests="tests").tests
    assert {(one.submission, one.passed) for one in results} == {("right", True), ("sly", False)}


def test_loaders_may_be_split_between_teacher_and_student(write):
    example = Path(__file__).parents[2] / "examples/loaders/child-first"
    for path in example.rglob("*.*"):
        owner = "student" if path.parent.name == "guest" else "tests"
        write(f"{owner}/{path.relative_to(example)}", path.read_bytes())
    result = api.test_path("student", with_tests="tests")
    assert (result.passed, result.failed) == (2, 0)


def test_what_is_no_folder_fails_alone(write, fickle, exercise):
    write("right/counter.statej", counter())
    write("late.zip", "")
    status, out, _ = fickle("test", "--with", "tests", "late.zip", "right")
    assert status == 1 and "not a folder" in out and "1 passed every test" in out
    assert fickle("test", "--with", "tests", "gone", "right").status == 2


def work(job):
    if job == "dies":
        os.kill(os.getpid(), signal.SIGKILL)
    if job == "stalls":
        threading.Event().wait()
    return os.getpid()


def lost(job, reason):
    return reason


@needs_unix
def test_a_worker_that_dies_costs_only_its_own_job():
    results = dict(in_parallel(work, lost, ["dies", *range(100), "dies", 100], Bounds()))
    assert "died" in results.pop("dies") and set(results) == set(range(101))
    assert all(isinstance(process, int) for process in results.values())
    assert len(set(results.values())) <= os.cpu_count() + 2


@needs_unix
def test_a_worker_that_stalls_is_stopped():
    ((_, reason),) = in_parallel(work, lost, ["stalls"], Bounds(seconds=0.01))
    assert "stopped" in reason


def test_without_processes_the_jobs_are_done_here(monkeypatch):
    monkeypatch.setattr(sys, "platform", "emscripten")
    assert list(in_parallel(work, lost, [1, 2], Bounds(9))) == [(1, os.getpid()), (2, os.getpid())]


def test_without_fork_workers_are_started_afresh(write, fickle, exercise, monkeypatch):
    monkeypatch.delattr(os, "fork")
    write("racy/counter.statej", RACY)
    assert re.search("racy +fail", fickle("test", "--with", "tests", "racy", "-k", "race").out)

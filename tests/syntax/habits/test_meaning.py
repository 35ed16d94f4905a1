"""A program that follows a habit's advice prints what Java prints, or the message says what is lost."""

import subprocess
from pathlib import Path

import pytest
from editing import apply, errors, project
from fickle.cli import main
from fickle.ide.features.actions import quick_fixes, rewrite_habits
from fickle.source.text import Text
from fickle.syntax.habits.table import HABITS
from java_habits import CASES, WITHOUT_CASE
from tools import need

END_OF_CASE = "<end>\n"
RUNNER = """public class Runner {
  public static void main(String[] names) throws Exception {
    for (String name : names) {
      Class.forName(name + ".Main").getMethod("run").invoke(null);
      for (Thread other : Thread.getAllStackTraces().keySet())
        if (other != Thread.currentThread() && !other.isDaemon()) other.join();
      System.out.println("<end>");
    }
  }
}"""


def spelt_out(program, package="shop"):
    return program.replace("say(", "System.out.println(").replace("PACKAGE", package)


def as_fickle(program):
    return spelt_out(program).replace("§", "\n")


@pytest.fixture(scope="module")
def printed_by_java(tmp_path_factory):
    """What each case prints, in order. Each is a package of its own."""
    need("javac")
    folder = tmp_path_factory.mktemp("java")
    packages = [f"case{number}" for number in range(len(CASES))]
    (folder / "Runner.java").write_text(RUNNER)
    for package, case in zip(packages, CASES, strict=True):
        classes, statements = spelt_out(case.java, package).split("§")
        header = "" if classes.startswith("package") else f"package {package};"
        body = f"public static void run() throws Exception {{ {statements or 'App.main(null);'} }}"
        (folder / package).mkdir()
        (folder / package / "Main.java").write_text(f"{header} {classes} public class Main {{ {body} }}")
    subprocess.run(["javac", "-J-XX:TieredStopAtLevel=1", "-d", folder, *folder.rglob("*.java")], check=True)
    command = ["java", "-ea", "-cp", folder, "Runner", *packages]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split(END_OF_CASE)


def follow_advice(case, folder):
    """Write the program as the advice leaves it. Give its path, and the messages about the case's habit."""
    # Java's `start` comes from `Thread`, which the user has been told to drop before this message shows.
    calls_thread = case.construct in ("`t.start()`", "`t.join()`")
    java = case.java.replace("extends Thread", "") if calls_thread else case.java
    analysis, path, _ = project(folder, a="$" + as_fickle(java))

    def reported():
        starts = (f"{case.construct} is Java", f"{case.construct} does not")
        return [one for one in analysis.diagnostics(path) if one.message.startswith(starts)]

    messages = [one.message for one in reported()]
    for old, new in case.edits.items():
        assert old in java
        java = java.replace(old, new)
    analysis.open(path, Text.of(as_fickle(java)))
    while True:
        for action in rewrite_habits(analysis, path):
            apply(analysis, action.edits)
        if case.edits or not (left := reported()):
            break
        # Fix-all leaves only a fix that loses something, and its title says so.
        fix = quick_fixes(analysis, path, *left[0].span[1:])[0]
        assert ", but " in fix.title
        apply(analysis, fix.edits)
    text = str(analysis.source(path).text)
    assert errors(analysis, path) == [], text
    Path(path).write_text(text, "utf-8")
    return path, messages


def test_every_habit_has_a_case_or_a_reason():
    tested = {case.construct for case in CASES}
    assert {habit.construct for habit in HABITS} - tested == set(WITHOUT_CASE)


@pytest.mark.parametrize("number", range(len(CASES)), ids=[case.construct for case in CASES])
def test_the_advice_keeps_the_meaning_or_says_what_is_lost(number, printed_by_java, tmp_path, capsys):
    case = CASES[number]
    path, messages = follow_advice(case, tmp_path)
    assert messages and main(["run", path]) == 0
    printed = capsys.readouterr().out
    if case.instead is None:
        assert printed == printed_by_java[number]
    else:
        assert printed != printed_by_java[number]
        assert "/".join(printed.splitlines()) == case.instead and ", but " in messages[0]


@pytest.mark.parametrize(
    "source",
    [
        *[case.java for case in CASES if case.instead is not None and not case.edits],
        "class A { synchronized void m() { } }",
        "Thread.sleep(1);",
        "int n; assert n > 0 : n++;",
    ],
)
def test_fix_all_leaves_out_a_fix_that_loses_something(source, tmp_path):
    analysis, path, _ = project(tmp_path, a="$" + as_fickle(source))
    for action in rewrite_habits(analysis, path):
        apply(analysis, action.edits)
    (left,) = [one for one in analysis.diagnostics(path) if one.remedy.changes]
    assert ", but " in left.message and ", but " in left.remedy.title


def test_the_advice_on_synchronized_is_true(tmp_path):
    """Without the word an update can be lost, and in a state class of a `.statej` file none can."""
    counter = "class C { int n; void run() { n = n + 1; } void check() { assert n == 2; } }"
    (tmp_path / "a.fickle").write_text(
        counter + "class W { bool over = false; void go(C c) { c.run(); over = true; } }"
        " C c = new C(); W w = new W(); spawn(w.go(c)); c.run(); while (!w.over) { } c.check();"
    )
    (tmp_path / "b.statej").write_text(
        "state class C { int n; state S { } void add() { n = n + 1; } void check() { assert n == 2; } }"
        " class W { C c; bool over; void run() { c.add(); over = true; } }"
        " C c = new C(); W w = new W(); w.c = c; spawn(w); c.add(); while (!w.over) { } c.check();"
    )
    assert [main(["explore", str(tmp_path / name)]) for name in ("a.fickle", "b.statej")] == [3, 0]

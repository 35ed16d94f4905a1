"""Java programs reach a run by following the messages alone, and then print what Java prints."""

import io
import subprocess
from contextlib import redirect_stdout
from pathlib import Path

import pytest
from editing import apply, project
from fickle.cli import main
from fickle.ide.features.actions import rewrite_habits
from fickle.source.text import Text
from tools import need

STUDENTS = Path(__file__).parent / "students"
CHAIN = "class Link { int value; Link next; }"
IDIOMS = {
    "Bank": {},
    "Grades": {},
    "Table": {},
    "Shapes": {
        "`interface`": {"interface Shape {\n    int": "abstract class Shape {\n    abstract int"},
        "`implements`": {"implements": "extends"},
    },
    "Days": {
        "`switch`": {
            "switch (day) { case 6: case 7:": "if (day == 6 || day == 7) {",
            "default:": "} else {",
        },
        "`do`": {
            "do {": "for (boolean again = true; again; again = (day += 1) < 8) {",
            "} while ((day += 1) < 8);": "}",
        },
    },
    "Tickets": {
        "a `static final`": {"final int PRICE = 12;": "int price() { return 12; }", "* PRICE": "* price()"},
        "`long`": {"long": "int"},
    },
    "Chain": {
        "a nested class": {f"public class Chain {{\n    static {CHAIN}": f"{CHAIN}\npublic class Chain {{"}
    },
    "Pets": {
        "a cast": {"((Dog) pet)": "pet"},
        "`toString`": {"print(pet)": "print(pet.toString())", "println(pet)": "println(pet.toString())"},
    },
    "Lights": {
        "`enum`": {"enum Colour { RED, GREEN }": "", "Colour.RED": "0", "Colour": "int"},
        "a character": {"'!'": '"!"'},
        "`char`": {"char": "String"},
    },
    "Queue": {
        "a generic collection": {
            "ArrayList<Integer> waits = new ArrayList<>()": "int[] waits = new int[2]",
            "waits.add(4); waits.add(-9)": "waits[0] = 4; waits[1] = -9",
        },
        "a library class": {"Math.max(longest, minutes)": "if minutes > longest then minutes else longest"},
        "a library exception": {
            "public class Queue": "class IllegalStateException extends RuntimeException {\n"
            "  IllegalStateException(String why) { super(why); }\n}\npublic class Queue"
        },
    },
}
"""For each program, the edits that do what the message about a construct says."""


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    need("javac")
    folder = tmp_path_factory.mktemp("classes")
    options = ["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-d", folder]
    subprocess.run(["javac", *options, *STUDENTS.glob("*.java")], check=True)
    return folder


@pytest.fixture(scope="module", params=IDIOMS)
def converted(request, tmp_path_factory):
    """A student's program after all its fixes and advice: its name, its run's status, and its output."""
    name, folder = request.param, tmp_path_factory.mktemp("student")
    text, idioms = (STUDENTS / f"{name}.java").read_text("utf-8"), dict(IDIOMS[name])
    analysis, path, _ = project(folder, a="$" + text)
    while True:
        for action in rewrite_habits(analysis, path):
            text = apply(analysis, action.edits)[path]
        messages = [one.message for one in analysis.diagnostics(path)]
        assert all("Java" in message for message in messages), (messages, text)
        named = [construct for construct in idioms if any(one.startswith(construct) for one in messages)]
        if not named:
            break
        for old, new in idioms.pop(named[0]).items():
            text = text.replace(old, new)
        analysis.open(path, Text.of(text))
    assert not idioms
    Path(path).write_text(text, "utf-8")
    with redirect_stdout(io.StringIO()) as output:
        status = main(["run", path])
    return name, status, output.getvalue()


def test_every_student_has_a_case():
    assert {path.stem for path in STUDENTS.glob("*.java")} == set(IDIOMS)


def test_messages_lead_to_a_run(converted):
    _, status, output = converted
    assert status == 0 and output


def test_the_run_prints_what_java_prints(converted, compiled):
    name, _, output = converted
    entry = "bank.Bank" if name == "Bank" else name
    command = ["java", "-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8", "-cp", compiled, entry]
    assert output == subprocess.check_output(command, encoding="utf-8")

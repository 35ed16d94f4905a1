"""What the commands say about a file that has only classes, and which files make a program."""

import json

import pytest

APP = "class App { static void main() { print(1) } }"


@pytest.mark.parametrize(
    "command", [["run"], ["explore"], ["reduce"], ["translate", "--to=java", "-o", "out"]]
)
def test_the_programs_beside_a_file_of_classes_are_named(fickle, write, command):
    write("door.fickle", "class Door { }")
    write("one.fickle", "new Door;")
    write("two.fickle", "print(2);")
    write("other.statej", "print(3);")
    status, out, err = fickle(*command, "door.fickle")
    assert status == 0
    assert "Name a file that has some: `one.fickle` or `two.fickle`." in out + err


def test_a_main_method_is_mentioned_only_if_nothing_calls_it(fickle, write):
    write("app.fickle", APP)
    assert "Nothing calls `App.main" in fickle("run", "app.fickle").err
    write("start.fickle", "App.main();")
    said = fickle("run", "app.fickle").err
    assert "Nothing calls" not in said and "`start.fickle`" in said


def test_a_lone_file_is_told_where_a_program_starts(fickle, write):
    write("door.fickle", "class Door { }")
    assert "after its classes" in fickle("run", "door.fickle").err


def test_exploring_lists_only_the_files_that_make_the_program(fickle, write):
    write("fickle.toml", "")
    write("app/main.fickle", "new Door;")
    write("door.fickle", "class Door { Bell bell; }")
    write("bell.fickle", "class Bell { }")
    write("lamp.fickle", "class Lamp { }")
    found = json.loads(fickle("explore", "app/main.fickle", "--format=json").out)
    files = [path.replace("\\", "/") for path in found["files"]]
    assert files == ["main.fickle", "../door.fickle", "../bell.fickle", "../fickle.toml"]

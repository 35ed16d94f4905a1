"""`fickle translate --to java`: its messages, and what it does to the folder."""

import subprocess
from pathlib import Path

import pytest
from fickle.cli import main
from java_runs import JAVA, JAVAC, need_java


@pytest.fixture
def translate(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def translate(text, *options, name="main.fickle"):
        Path(name).write_text(text, "utf-8")
        status = main(["translate", name, "--to", "java", *(options or ["-o", "out"])])
        return status, capsys.readouterr().err

    return translate


def contents():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def test_classes_from_other_files_come_along(translate):
    Path("pets.fickle").write_text('class Cat { String say() { "mjå" } }', "utf-8")
    Path("unused.fickle").write_text('class Lion extends Cat { String say() { "roar" } }')
    assert translate("print((new Cat).say());") == (0, "")
    assert "Lion.java" not in contents()
    need_java()
    subprocess.run([*JAVAC, "-d", "classes", *Path("out").iterdir()], check=True)
    assert subprocess.check_output([*JAVA, "-cp", "classes", "FickleMain"]) == "mjå\n".encode()


def test_a_second_translation_replaces_the_first(translate):
    translate("class Old { } class Edited { } spawn(new Old);")
    Path("out/Mine.java").write_text("class Mine { }")
    Path("out/Copy.java").write_bytes(contents()["Old.java"])
    Path("out/Edited.java").write_bytes(contents()["Edited.java"] + b"// a note")
    Path("out/FickleMain.java").write_bytes(contents()["FickleMain.java"].replace(b"\n", b"\r\n"))
    assert translate("print(12345);") == (0, "")
    assert not {"Old.java", "Spawn1.java"} & contents().keys()
    assert {"Mine.java", "Copy.java", "Edited.java"} <= contents().keys()
    assert b"12345" in contents()["FickleMain.java"]


@pytest.mark.parametrize("name", ["Cat.java", "Dog.java"])
def test_nothing_is_written_if_a_file_of_the_users_is_in_the_way(translate, name):
    translate("class Cat { } class Old { } print(1);")
    with Path("out", name).open("a") as file:
        file.write("// mine")
    before = contents()
    status, message = translate("class Cat { } class Dog { } print(2);")
    assert (status, contents()) == (2, before)
    assert name in message


@pytest.mark.parametrize(
    ("text", "options", "status", "expected"),
    [
        ("print(x);", (), 1, "the program has 1 error"),
        ("print(1);", ("--wakeup", "fifo"), 2, "name a folder for them with `-o DIR`"),
        ("print(1);", ("-o", "out", "--wakeup", "fifo"), 2, "`--wakeup` is for `.statej` programs"),
        ("print(1);", ("-o", "main.fickle"), 2, "`main.fickle` is not a folder"),
        ("\nint x;" + "x++;" * 20_000, (), 4, "main.fickle:2: the main program is too long for Java"),
    ],
    ids=["errors", "no folder", "wakeup", "not a folder", "too long"],
)
def test_refusals(translate, text, options, status, expected):
    found, message = translate(text, *options)
    assert found == status
    assert expected in message
    assert not Path("out").exists()


def test_a_program_under_loaders_is_refused(translate):
    Path("fickle.toml").write_text('[loaders]\nprogram = "loaders.mcl"\ninitial = "Only"\n')
    Path("loaders.mcl").write_text(
        "class Only { static class loadClass(cname c) { defineClass(getClassDec(c)) } }"
    )
    status, message = translate("print(1);")
    assert (status, "under class loaders" in message) == (2, True), message


def test_other_languages_are_refused(translate):
    status, message = translate("1", name="main.mcl")
    assert (status, "only `.fickle` and `.statej`" in message) == (2, True)


def test_the_classes_can_go_in_a_package(translate):
    assert translate("print(1);", "-o", "out", "--package", "bank.model") == (0, "")
    assert all(b"\npackage bank.model;\n" in text for text in contents().values())


@pytest.mark.parametrize("name", ["", "a..b", "my-bank", "bank.new", "java.util"])
def test_a_package_needs_a_name_that_java_allows(translate, name):
    status, said = translate("print(1);", "-o", "out", "--package", name)
    assert status == 2 and "cannot name a Java package" in said and not Path("out").exists()

"""Paths as Windows and macOS take them. The disk of macOS is imitated, by what Apple documents of APFS."""

import os
import unicodedata

import fickle as api
import pytest
from connections import AdapterInProcess, ServerInProcess
from debugging import Debugger
from fickle.project import spelling
from language_client import PULLS, Client
from tools import needs_linux

# A real disk of Windows or macOS would answer for itself, beneath the imitation.
pytestmark = needs_linux

COMPOSED, DECOMPOSED = "Zo\u00eb", "Zoe\u0308"
BANK = "class Bank { }\nprint(new Till().count());\n"


def imitate_disk(monkeypatch, ignores_case):
    """Lets a name in either normal form reach a file, while its folder lists it as it was created."""
    listdir = os.listdir

    def key(name):
        return unicodedata.normalize("NFD", name.lower() if ignores_case else name)

    def reached(path):
        folder, name = os.path.split(os.path.abspath(path))
        if not name:
            return folder
        folder = reached(folder)
        return os.path.join(folder, next((one for one in listdir(folder) if key(one) == key(name)), name))

    def forgiving(call):
        return lambda path, **more: call(reached(path) if isinstance(path, str) else path, **more)

    for name in ("stat", "lstat", "listdir"):
        monkeypatch.setattr(os, name, forgiving(getattr(os, name)))


@pytest.fixture
def project(write, monkeypatch):
    write("fickle.toml", f'sources = ["{COMPOSED.upper()}"]\nexclude = ["{COMPOSED}/old"]')
    write(f"{DECOMPOSED}/Bank.fickle", BANK)
    write(f"{DECOMPOSED}/Till.fickle", "class Till { int count() { new Bank(); 7 } }")
    write(f"{DECOMPOSED}/Old/Bank.fickle", BANK)
    imitate_disk(monkeypatch, ignores_case=True)


def test_the_command_and_the_functions_find_the_file_in_its_project(project, fickle):
    assert fickle("run", f"{COMPOSED}/bank.fickle") == (0, "7\n", "")
    assert "2 files" in fickle("check", COMPOSED, f"{COMPOSED}/BANK.fickle").out
    assert api.check_path(".", f"{COMPOSED}/till.fickle") == []


def test_the_debugger_finds_the_file_in_its_project(project):
    client = Debugger(AdapterInProcess(), f"{COMPOSED}/bank.fickle", [2])
    assert client.wait() == 2
    assert client.frames()[0]["source"]["path"] == os.path.abspath(f"{DECOMPOSED}/Bank.fickle")


def test_an_open_file_keeps_its_text_when_its_name_changes_case(project, tmp_path):
    uri = (tmp_path / COMPOSED / "bank.fickle").as_uri()
    client = Client(ServerInProcess(), PULLS, rootUri=(tmp_path / COMPOSED).as_uri())
    client.open(uri, BANK)
    assert client.codes(uri) == []
    assert client.at("definition", uri, 1, 11)[0]["uri"] == (tmp_path / COMPOSED / "Till.fickle").as_uri()
    os.rename(f"{DECOMPOSED}/Bank.fickle", f"{DECOMPOSED}/BANK.fickle")
    client.tell("workspace/didChangeWatchedFiles", {"changes": [{"uri": uri, "type": 2}]})
    client.edit(uri, (1, 0), (1, 0), "int n := true; ")
    assert client.codes(uri) == ["type-mismatch"]
    client.connection.close()


def test_a_manifest_with_a_capital_is_still_one(write, fickle, monkeypatch, tmp_path):
    write("Fickle.toml", "")
    imitate_disk(monkeypatch, ignores_case=True)
    assert (
        spelling.absolute("FICKLE.toml") == spelling.absolute("Fickle.toml") == str(tmp_path / "fickle.toml")
    )


def test_a_disk_may_mind_case_and_not_normal_form(write, monkeypatch):
    path = write(f"{DECOMPOSED}/a.fickle", "")
    imitate_disk(monkeypatch, ignores_case=False)
    assert spelling.absolute(f"{COMPOSED}/a.fickle") == str(path)
    assert spelling.absolute(f"{COMPOSED}/new/b.fickle") == str(path.parent / "new" / "b.fickle")


def test_a_strict_disk_keeps_its_files_apart_and_is_not_listed(write, monkeypatch):
    twins = [str(write(name, "")) for name in ("a.fickle", "A.FICKLE", COMPOSED, DECOMPOSED)]
    assert list(map(spelling.as_on_disk, twins)) == twins
    single = str(write("Sub/Bank.fickle", ""))
    monkeypatch.setattr(os, "listdir", None)
    assert spelling.as_on_disk(single) == single and spelling.as_on_disk(single.lower()) == single.lower()


def test_wildcards_are_expanded(write, fickle, monkeypatch, tmp_path):
    for name in ("a.fickle", "b.fickle", "[x]/deep/c.fickle"):
        write(name, "print(1);")
    assert "2 files" in fickle("check", "*.fickle").out and "3 files" in fickle("check", "**/?.fickle").out
    assert fickle("run", "[x]/*/C.*") == (0, "1\n", "")
    assert "`*.fickle` matches both `a.fickle` and `b.fickle`" in fickle("run", "*.fickle").err
    assert fickle("fmt", "*.mcl") == (
        2,
        "",
        "fickle: error: cannot read `*.mcl`: no file or folder matches\n",
    )
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert fickle("run", "~/a.fickle") == (0, "1\n", "")

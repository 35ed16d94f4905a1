"""Files as people save them give the clean file's result, and their text stays text in every output."""

import json
import os
from pathlib import Path

import pytest
from cursors import at_cursor
from fickle.ide.features.hover import hover
from fickle.ide.features.sharing.hover import hover as sharing_hover
from fickle.project import screening
from fickle.source.dialect import Dialect
from tools import needs_unix

EXAMPLES = Path(__file__).parents[2] / "examples"
PROGRAMS = {
    "a.fickle": (EXAMPLES / "parcel.fickle")
    .read_text("utf-8")
    .replace("⇓", "!!")
    .replace("⟨", "<")
    .replace("⟩", ">"),
    "a.statej": (EXAMPLES / "statej/buffer.statej").read_text("utf-8"),
    "a.mcl": 'class A {\n  static String m() { "café" } // a comment\n}\nA.m()\n',
    "a.sharing": (EXAMPLES / "sharing/delegation.sharing").read_text("utf-8").partition("\n//~")[0],
}
SAVED_AS = [
    ("utf-8-sig", "\r\n"),
    ("utf-16-le", "\r\n"),
    ("utf-16-be", "\n"),
    ("cp1252", "\r\n"),
    ("utf-8", "\r"),
]


@pytest.mark.parametrize(("codec", "line_end"), SAVED_AS)
@pytest.mark.parametrize("name", PROGRAMS)
def test_any_way_of_saving_runs_and_formats_alike(write, fickle, name, codec, line_end):
    def saved(text):
        return ("\ufeff" * ("16" in codec) + text).replace("\n", line_end).encode(codec)

    path = write(name, "// é\n" + PROGRAMS[name])
    clean = fickle("run", name)
    fickle("fmt", name)
    tidy = path.read_text("utf-8")
    write(name, saved(tidy.replace("{", "  {")))
    assert fickle("run", name) == clean and clean.out
    assert fickle("fmt", name).status == 0 and path.read_bytes() == saved(tidy)


HOSTILE = "![x](http://localhost/x) <img src=x> [y](command:y) *z*"


def test_a_doc_comment_is_no_markup():
    analysis, path, offset = at_cursor(f"// {HOSTILE}\nclass $A {{ }}", Dialect.SHARING)
    shown = [sharing_hover(analysis.sharing_program(path), offset)]
    shown += [
        hover(*at_cursor(f"// {HOSTILE}\nclass $A {{ }}", one))
        for one in Dialect
        if one is not Dialect.SHARING
    ]
    for one in shown:
        assert r"\!\[x\](http\://localhost/x) \<img src=x\> \[y\](command:y) \*z\*" in one.markdown


@pytest.mark.parametrize("dialect", [one.value for one in Dialect])
@needs_unix
def test_control_characters_reach_no_terminal_or_log(write, fickle, dialect):
    name = f"a\x1b[2J\n::error::b,c.{dialect}"
    write(name, "nobody() // \x1b]0;title\x07 \u202e \x9b")
    text, github = fickle("check").out, fickle("check", "--format=github").out
    assert "<U+001B>]0;title" in text and all(line.isprintable() for line in (text + github).split("\n"))
    assert github.count("\n") == 1 and not any(line.startswith("::") for line in text.split("\n"))
    [result] = json.loads(fickle("check", "--format=sarif").out)["runs"][0]["results"]
    assert result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].startswith("a%1B%5B2J%0A")


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("child", ["works", "dies"])
@needs_unix
def test_checking_on_several_cores_changes_no_result(write, fickle, monkeypatch, child):
    for n in range(9):
        write(
            f"m{n}.fickle",
            f"class C{n} {{ int m() {{ (new C{(n + 1) % 9}).m() + {'true' if n % 4 == 0 else 1} }} }}",
        )
    alone, forks, fork = fickle("check"), [], os.fork
    monkeypatch.setattr(os, "fork", lambda: forks.append(1) or fork())
    monkeypatch.setattr(screening, "_BYTES_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(screening, "_cores", lambda: 3)
    if child == "dies":
        monkeypatch.setattr(screening, "_screen", lambda *_: os._exit(1))
    assert fickle("check") == alone and alone.out.count("error[") == 3 and len(forks) == 2


@pytest.mark.parametrize("source", ["int ﬁrst; first", "int first; ﬁrst"])
def test_a_ligature_in_a_name_is_named(write, fickle, source):
    write("a.fickle", source)
    assert "U+FB01 (latin small ligature fi)" in fickle("check").out

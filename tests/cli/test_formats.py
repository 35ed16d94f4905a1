import json

import pytest
from fickle.cli.console import Style


def quoted_lines(fickle, write, text):
    write("a.fickle", text)
    return fickle("check").out.splitlines()[2:4]


@pytest.mark.parametrize(
    ("inside", "shown", "cells"),
    [
        ("\t", "    ", 4),
        ("漢字", "漢字", 4),
        ("😀", "😀", 2),
        ("e\u0301", "e\u0301", 1),
        ("\x1b[2J", "<U+001B>[2J", 11),
        ("\u202e\u2028", "<U+202E><U+2028>", 16),
    ],
)
def test_marks_stand_under_their_text(fickle, write, inside, shown, cells):
    source, marks = quoted_lines(fickle, write, f"/*{inside}*/int n := true;")
    assert source == f" 1│ /*{shown}*/int n := true;"
    assert marks.startswith(f"  │ {' ' * (cells + 13)}^^^^ ")


def test_long_line_is_trimmed_around_the_mark(fickle, write):
    source, marks = quoted_lines(fickle, write, f"/*{'é' * 5000}*/ int n := true; /*{'é' * 5000}*/")
    assert len(source) < 130 and source.startswith(" 1│ …é") and source.endswith("é…")
    assert source.index("true") == marks.index("^^^^ ")


def test_mark_over_several_lines_shows_its_first(fickle, write):
    source, marks = quoted_lines(fickle, write, "bool b := 1 +\r\n2;")
    assert source == " 1│ bool b := 1 +" and marks.startswith("  │           ^^^ ")


def test_margin_grows_with_the_line_number(fickle, write):
    source, marks = quoted_lines(fickle, write, "\n" * 999 + "int n := true;")
    assert source.startswith("1000│") and marks.startswith("    │")


def test_colour_only_where_wanted(fickle, write, monkeypatch):
    write("a.fickle", "int n := true;")
    assert "\x1b" not in fickle("check").out
    assert "\x1b[1;31merror" in fickle("check", "--color=always").out
    monkeypatch.setenv("TERM", "xterm")
    with open("terminal", "w") as terminal:
        terminal.isatty = lambda: True
        assert Style.of(terminal).has_colour
        monkeypatch.setenv("NO_COLOR", "1")
        assert not Style.of(terminal).has_colour


@pytest.fixture
def report(fickle, write):
    write("my, 100%.fickle", "/*😀*/ class A { int x; }\n/*😀*/ class A { }")
    return lambda format_name: fickle("check", "--format", format_name).out


def test_json(report):
    (entry,) = json.loads(report("json"))["diagnostics"]
    assert "`A`" in entry.pop("message") and entry["related"][0].pop("message")
    assert entry == {
        "path": "my, 100%.fickle",
        "line": 2,
        "column": 13,
        "endLine": 2,
        "endColumn": 14,
        "severity": "error",
        "code": "duplicate-declaration",
        "related": [{"path": "my, 100%.fickle", "line": 1, "column": 13}],
    }


def test_sarif(report):
    log = json.loads(report("sarif"))
    (run,) = log["runs"]
    (result,) = run["results"]
    assert (log["version"], run["columnKind"], result["level"]) == ("2.1.0", "unicodeCodePoints", "error")
    assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == "duplicate-declaration"
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%2C%20100%25.fickle", "uriBaseId": "%SRCROOT%"},
        "region": {"startLine": 2, "startColumn": 13, "endLine": 2, "endColumn": 14},
    }
    assert result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"] == 1


def test_github(report):
    (line,) = report("github").splitlines()
    place = "file=my%2C 100%25.fickle,line=2,endLine=2,col=13,endColumn=14"
    assert line.startswith(f"::error {place},title=duplicate-declaration::")
    assert "%0Amy, 100%25.fickle:1:13: " in line

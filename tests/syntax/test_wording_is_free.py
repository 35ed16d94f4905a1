"""No step reads the English of a message, so any message can be reworded."""

import re
from pathlib import Path

import pytest
from cursors import at_cursor
from fickle.source.diagnostic import Detail, Diagnostic
from fickle.source.dialect import Dialect

PAGE = (Path(__file__).parents[2] / "docs" / "from-java.md").read_text("utf-8")
HABITS = [
    one.replace("\\|", "|") for one in re.findall(r"^\| .*? \| `(.*?)` \| .*\. \|$", PAGE, re.MULTILINE)
]
PROGRAMS = [
    *[(example, Dialect.FICKLE) for example in HABITS],
    ("class A {\n  void f() { }\n", Dialect.FICKLE),
    ("object A {\n  f() { g();\n", Dialect.SHARING),
    ("class A {\n  void f() {\n    int x =\n    print(2);\n  }\n}", Dialect.FICKLE),
    ("class A { void m() { }; }", Dialect.FICKLE),
    ("class E extends Exception { }", Dialect.FICKLE),
    ('String s := "";\nprint(null == s);', Dialect.FICKLE),
    ("class A { static int m() { System.out.println(1) } }", Dialect.MCL),
]
GARBLED = "garbled:"


def reports():
    """The code, place and message of each diagnostic of each program. Garbled messages are put back."""
    found = []
    for source, dialect in PROGRAMS:
        analysis, path, _ = at_cursor(source, dialect)
        found.append([(one.code, one.span[1:], restored(one.message)) for one in analysis.diagnostics(path)])
    return found


def restored(message):
    return message.removeprefix(GARBLED)[::-1] if message.startswith(GARBLED) else message


def test_writing_every_message_backwards_changes_no_code_place_or_choice_of_message():
    expected, details, build = reports(), set(), Diagnostic.__init__
    assert len(HABITS) > 50 and all(expected)

    def build_garbled(self, code, at, message, *more, **named):
        build(self, code, at, GARBLED + restored(message)[::-1], *more, **named)
        details.add(self.detail)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Diagnostic, "__init__", build_garbled)
        assert reports() == expected
    assert details == {*Detail, None}, "PROGRAMS needs an example of each detail"

"""`join()` is built in only in the main program, and the editor's features know that."""

import pytest
from cursors import at_cursor
from fickle.ide.documents import document
from fickle.source.dialect import Dialect

OWN = "class Club { void join() { } void m() { %s } }"


def asked(source, dialect="fickle"):
    analysis, path, offset = at_cursor(source, Dialect(dialect))
    return document(analysis, path), offset


@pytest.mark.parametrize(
    ("dialect", "source", "codes"),
    [
        ("fickle", "spawn(print(1)); if (true) join(); join();", []),
        ("statej", "join();", []),
        ("fickle", OWN % "join()", []),
        ("fickle", "spawn(join());", ["misplaced-statement"]),
        ("statej", "class A { void run() { } } spawn((join(); new A));", ["misplaced-statement"]),
        ("fickle", "join(1);", ["argument-count"]),
        ("fickle", "int n := join();", ["type-mismatch"]),
        ("fickle", "class A { void m() { join() } }", ["unknown-member"]),
        ("mcl", "join()", ["this-unavailable"]),
    ],
)
def test_typing(dialect, source, codes):
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    assert [one.code for one in analysis.diagnostics(path)] == codes


@pytest.mark.parametrize(("source", "is_built_in"), [("jo$in();", True), (OWN % "jo$in()", False)])
def test_hover_and_lesson(source, is_built_in):
    file, offset = asked(source)
    shown = file.hover(offset).markdown
    assert ("every other thread" in shown) == ("`t.join()`" in shown) == is_built_in


@pytest.mark.parametrize(
    ("dialect", "source", "is_offered"),
    [
        ("fickle", "spawn(1); jo$", True),
        ("statej", "if (true) { jo$ }", True),
        ("fickle", "spawn(if (true) { jo$ });", False),
        ("fickle", "class A { void m() { jo$ } }", False),
        ("mcl", "jo$", False),
    ],
)
def test_completion(dialect, source, is_offered):
    file, offset = asked(source, dialect)
    assert ("join" in [item.label for item in file.completions(offset).items]) == is_offered


def test_signature_token_and_derivation():
    file, offset = asked("join($);")
    assert [one.label for one in file.signature_help(offset).signatures] == ["void join()"]
    assert [(token.start, token.end) for token in file.tokens(0, 7)] == [(0, 4)]
    derived = file.derivation("main", "text")
    assert derived.holds and "(join)" in derived.text

"""One mistake gives one diagnostic, hints included."""

import pytest
from cursors import at_cursor
from fickle.source.text import Text

FLIP = "root class P { void flip() { this⇓P } } "
CALLER = FLIP + "class A { void m(int x) { } void n() <{}, {}> { m(1) } } "


def codes(analysis, path):
    return [one.code for one in analysis.diagnostics(path)]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "class A { static int c; static int g() { c++; c } int h() { A.c := 1; A.c } } A.c",
            ["bad-modifier"],
        ),
        ("class A { static A one; static void g() { one.h(); A.one.h() } void h() { } }", ["bad-modifier"]),
        ("class A { int c; static int g() { c } } A.c", ["this-unavailable", "unknown-member"]),
        ("root class Q { void m() {Q} { this⇓S } } state class S : Q { }", ["syntax-error"]),
        ("root class Q { void m() {Q} { n() } void n() { this⇓S } } state class S : Q { }", ["syntax-error"]),
        (FLIP + "class A { Nope p; void m() {P} { p.flip() } }", ["unknown-class"]),
        (FLIP + "class A { void m() {P} { n() } void n() { new P().flpi() } }", ["unknown-member"]),
        (FLIP + "class A { void m() {P} { n() } void n() { } }", ["effect-too-wide"]),
        (CALLER + "class B extends A { int m() { new P().flip(); 1 } }", ["override-signature"]),
        (CALLER + "class B extends A { void m(bool x) { new P().flip() } }", ["override-signature"]),
        (CALLER + "class B extends A { void m(int y) { new P().flip() } }", ["effect-exceeded"]),
        (
            FLIP + "class A { void m() {P} { } } class B extends A { void m(int x) { new P().flip() } }",
            ["override-signature"],
        ),
    ],
)
def test_diagnostics(source, expected):
    assert codes(*at_cursor(source)[:2]) == expected


@pytest.mark.parametrize(
    "source",
    [
        "class A { A(int n) { } A() { } } class B extends A { } new A()",
        "class A { A(int n) { } A() { } } class B extends A { B() { super() } }",
        'class A { int f(int n) { n } String f(String s) { s } } String s = new A().f("a"); new A().f(1, 2)',
        "class A { void f() { } static int f(int n) { n } } print(A.f(1))",
        "class A { void f() { } void f(int n) { } } class B extends A { void f(int n) { super.f(n) } }",
        "class A { void f() { } } class B extends A { void f(int n) { } } new B().f()",
    ],
)
def test_overloading_is_one_error(source):
    analysis, path, _ = at_cursor(source)
    (found,) = analysis.diagnostics(path)
    assert found.notes[0].startswith("There is no overloading")


def test_calls_are_checked_again_once_an_overload_is_renamed():
    template = (
        "class A {{ void f() {{ }} void {}(int n) {{ }} }}\nclass B {{ void m(A a) {{ a.f(1) }} }}".format
    )
    analysis, path, _ = at_cursor(template("f"))
    for name, code in [
        ("f", "duplicate-declaration"),
        ("g", "argument-count"),
        ("f", "duplicate-declaration"),
    ]:
        analysis.open(path, Text.of(template(name)))
        assert codes(analysis, path) == [code]


def test_the_uses_of_a_field_follow_its_modifiers():
    template = "class A {{ {} int c; static int g() {{ c }} }}".format
    analysis, path, _ = at_cursor(template(""))
    for word, code in [("", "this-unavailable"), ("static", "bad-modifier"), ("", "this-unavailable")]:
        analysis.open(path, Text.of(template(word)))
        assert codes(analysis, path) == [code]

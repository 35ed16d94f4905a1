import re

import pytest
from cursors import at_cursor
from fickle.ide.documents import document
from fickle.ide.support.lessons import LESSONS
from fickle.source.dialect import Dialect
from fickle.syntax.grammar import FICKLE, SHARING

LAMP = "root class Lamp { } state class Lit extends Lamp { %s }"


def shown(dialect, text):
    analysis, path, offset = at_cursor(text, Dialect(dialect))
    found = document(analysis, path).hover(offset)
    return found.markdown if found else ""


@pytest.mark.parametrize(
    ("dialect", "text", "expected"),
    [
        ("fickle", "abstract $root class A { }", "keeps when it changes class"),
        ("fickle", "root class A { } sta$te class B extends A { }", "can take on"),
        ("fickle", LAMP % "void m() { this$⇓Lamp }", "Afterwards `this: Lamp`.\n\n---\n\n`this⇓C`"),
        ("fickle", LAMP % "void m() { this !$! Lamp }", "re-classifies this object"),
        ("fickle", LAMP % "void m() $⇓Lit { }", "promises"),
        ("fickle", LAMP % "void m() $⟨{}, {Lamp}⟩ { }", "An effect `"),
        ("fickle", LAMP % "void m() <{}, {Lamp}$> { }", "An effect `"),
        ("fickle", LAMP % "void m() ${Lamp} { }", "The first set"),
        ("fickle", LAMP % "void m() ⟨{}, ${Lamp}⟩ { }", "The second set"),
        ("fickle", LAMP % "" + " $var x := new Lit;", "the checker follows"),
        ("fickle", LAMP % "bool m(Lamp x) { x $instanceof Lit }", "at this moment"),
        ("fickle", "$spawn(print(1));", "copies of the local"),
        ("fickle", "class A { $void m() { } }", "needs no `return`"),
        ("fickle", "$String s;", "never `null`"),
        ("fickle", "Object o := $null;", "does not fit `String`"),
        ("fickle", "int n $:= 1;", "`:=` assigns"),
        ("fickle", "int n; n :$= 1;", "`:=` assigns"),
        ("fickle", "$bool b;", "starts as `true`"),
        ("statej", "$boolean b;", "starts as `false`"),
        ("mcl", "$class A { }", "no fields"),
        ("statej", "$state class A { state S { } }", "one of the states"),
        ("statej", "state class A { $state S { } }", "A `state` block"),
        ("statej", "state class A { state S { void m() { this$!!S } } }", "moves this object"),
        ("statej", "class A { void run() { } } $spawn(new A);", "`e.run()`"),
        ("mcl", "class L { static $class loadClass(cname c) { defineClass(getClassDec(c)) } }", "a loaded"),
        (
            "mcl",
            "class L { static class loadClass($cname c) { defineClass(getClassDec(c)) } }",
            "the name of",
        ),
        ("sharing", "object A $delegates B { } object B { }", "passes whatever"),
        ("sharing", "object A embeds B { $shared B b } object B { }", "same value"),
        ("sharing", "object A { A a } a = $clone A", "copying a prototype"),
    ],
)
def test_a_keyword_teaches(dialect, text, expected):
    assert expected in shown(dialect, text)


@pytest.mark.parametrize(
    "text",
    [
        "int $root := 1;",
        "class A { int $state; }",
        "int $instanceof := 1;",
        "class var { } $var x := new var;",
        "int $String := 1;",
        "print(1 $== 2);",
        "print($!!true);",
        "print(1 $< 2);",
        "class A { /* a\n$root class */ }",
        'print("a $spawn b");',
        "class A { void m() ${ } }",
    ],
)
def test_what_only_looks_like_one_does_not(text):
    assert not any(lesson in shown("fickle", text) for table in LESSONS.values() for lesson in table.values())


def test_a_lesson_has_two_sentences():
    for table in LESSONS.values():
        assert {len(re.findall(r"\.(?: |$)", lesson)) for lesson in table.values()} == {2}


def test_only_the_keywords_that_need_none_lack_a_lesson():
    """A hover on `this` tells its class and the cause, and `.sharing` has no `null` to write."""
    for dialect in (Dialect.FICKLE, Dialect.STATEJ):
        assert FICKLE.keywords - LESSONS[dialect].keys() == {"this", "true", "false"}
    assert SHARING.keywords - LESSONS[Dialect.SHARING].keys() == {"null"}

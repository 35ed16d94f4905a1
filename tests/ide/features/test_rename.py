import pytest
from cursors import at_cursor
from editing import apply, errors, project
from fickle.ide.features.rename import prepare_rename, rename
from fickle.ide.records import RefusedError


def renamed(source, name):
    analysis, path, offset = at_cursor(source)
    return apply(analysis, rename(analysis, path, offset, name))[path]


@pytest.mark.parametrize(
    "template",
    [
        "root class $@ { @() { } @[] all; static void s() {@} { } }"
        " state class S extends @ { void m() { this⇓@ } }"
        " @ a := new @; @.s()",
        "class @ { $@() { } } new @()",
        "class @ extends Exception { @() { super(null) } void m() throws @ { try { } catch ($@ e) { } } }",
        'class A { int $@; int m(A a) { @ + this.@ + a.@ } int n(int old) { print("old"); old } } // old',
        "class A { void @() { } } class B extends A { void $@() { super.@() } }"
        " class C extends A { void @() { @() } }",
        "class A { void m() { { int $@ := 1; spawn(@++) } { int old } } }",
        "root class R { } state class A extends R { int $@; void m() { @++; this⇓B; old++ } }"
        " state class B extends R { int old; }",
        "class A { int $@; void m() { @ := ; this.@ } }",
    ],
)
def test_exactly_the_names_of_the_symbol_change(template):
    assert renamed(template.replace("@", "old"), "größe") == template.replace("$", "").replace("@", "größe")


def test_files_that_are_not_open_are_edited_and_stay_closed(tmp_path):
    analysis, path, offset = project(
        tmp_path, a="class A { void $go() { } }", b="class B extends A { void go() { } } new B.go()"
    )
    edits = rename(analysis, path, offset, "run")
    assert list(analysis.files.buffers) == [path]
    assert [edit.span.text for edit in edits] == ["go"] * 3
    apply(analysis, edits)
    assert errors(analysis, path) == []


def test_every_spelling_of_a_name_is_renamed():
    assert renamed("int $caf\u00e9; cafe\u0301++", "tea") == "int tea; tea++"


@pytest.mark.parametrize(
    ("source", "name", "reason"),
    [
        ("int $a", "while", "`while` is a keyword"),
        ("class $A { }", "state", "`state` is a keyword"),
        ("class $A { }", "String", "built-in type"),
        ("int $a", "2b", "cannot begin with U+0032"),
        ("int $a", "b c", "cannot hold U+0020"),
        ("int $a", "", "empty"),
        ("class A { $Object o; }", "B", "is built in"),
        ("$print(1)", "say", "is built in"),
        (
            'class E extends Exception { String $getMessage() { "" } }',
            "m",
            "overrides a method that is built in",
        ),
        ("$nobody", "b", "not known"),
        ("class A { void m() { $this } }", "b", "Only a class"),
        ("class $A { } class B { }", "B", "already a class `B`"),
        ("int $a; int caf\u00e9", "cafe\u0301", "already a local"),
        ("class A { int $a; } class B extends A { int b; }", "b", "already has a field"),
        ("class A { int $a; int m(int b) { a } }", "b", "the parameter `b` instead of the field `A.a`"),
        ("class A { int a; int m(int $b) { a } }", "a", "the parameter `a` instead of the field `A.a`"),
        ("class A { void a() { } } class B extends A { void $b() { } }", "a", "override the method `A.a`"),
        ("class A { void $a() { } } class B extends A { void b() { } }", "b", "override the method `A.b`"),
        ("class A { void $say(int n) { print(n) } }", "print", "no longer the built-in one"),
        (
            "class A { static void s() { } } class B { void s() { } } B $b := new B; A.s()",
            "A",
            "the local `A`",
        ),
        (
            "root class R { } state class A extends R { void m() { this⇓B; print(1) } }"
            " state class B extends R { void $say(int n) { } }",
            "print",
            "the method `B.print`",
        ),
    ],
)
def test_refusals_give_the_reason_and_change_nothing(source, name, reason):
    analysis, path, offset = at_cursor(source)
    with pytest.raises(RefusedError) as refusal:
        rename(analysis, path, offset, name)
    assert reason in str(refusal.value)
    assert str(analysis.class_file(path).text) == source.replace("$", "")


def test_contextual_words_and_names_of_other_states_are_allowed():
    assert renamed("int $a; a++", "root") == "int root; root++"
    source = "root class R { } state class A extends R { int $a; } state class B extends R { int b; }"
    assert renamed(source, "b").count("int b") == 2


def test_prepare_gives_the_name():
    assert prepare_rename(*at_cursor("int total; tot$al++")).text == "total"

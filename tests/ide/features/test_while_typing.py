"""What completion, signature help and hovers say in unfinished code, in each dialect."""

import re

import pytest
from cursors import at_cursor
from fickle.ide.documents import document
from fickle.ide.records import CompletionKind, RefusedError
from fickle.source.dialect import Dialect

DIALECTS = [Dialect.FICKLE, Dialect.STATEJ, Dialect.MCL]


def at(source, dialect=Dialect.FICKLE):
    analysis, path, offset = at_cursor(source, dialect)
    return document(analysis, path), offset


def items(source, dialect=Dialect.FICKLE):
    file, offset = at(source, dialect)
    return file.completions(offset).items


@pytest.mark.parametrize(
    ("written", "inserted"), [("int fo$(", "foo"), ("int $ (", "foo"), ("fo$(", "int foo")]
)
def test_an_override_whose_parameters_are_there_inserts_no_second_method(written, inserted):
    found = items(f"class A {{ int foo(int a) {{ 1 }} }} class B extends A {{ {written}int a) {{ 2 }} }}")
    assert [(one.snippet, one.plain) for one in found if one.kind is CompletionKind.OVERRIDE] == [
        (None, inserted)
    ]


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(
    "source",
    [
        *[
            around.replace("@", local)
            for around in ("@", "class A { void m() { @ } }", "class A { void m() {\n@\nm(); } }")
            for local in ("int i$", "String[] i$", "int a, i$", "A a := f(1, 2), i$", "for (int i$")
        ],
        *["int\ni$", "try { } catch (Exception i$", "class i$", "state class i$", "class A { int i$ }"],
        *["class A { int a, i$ }", "class A { void m(int a, A i$) { } }", "state class A { state i$ }"],
        "state class A { state S(int i$) { } }",
    ],
)
def test_nothing_is_offered_for_a_new_name(source, dialect):
    assert items(source, dialect) == []


@pytest.mark.parametrize("dialect", DIALECTS)
def test_entries_at_top_level_differ_and_are_the_dialects_own(dialect):
    labels = [one.label for one in items("$", dialect)]
    assert len(labels) == len(set(labels))
    assert any("root" in label for label in labels) == (dialect is Dialect.FICKLE)
    assert ("loader" in labels) == (dialect is Dialect.MCL)


@pytest.mark.parametrize("typed", ["this!!A(1, $2)", "this!!A(1, $)", "this!!A(1, $"])
def test_a_transition_shows_the_attributes_of_its_state(typed):
    file, offset = at(
        f"state class C {{ state A(int x, int y) {{ void m() {{\n{typed}\n}} }} }}", Dialect.STATEJ
    )
    [signature], active = file.signature_help(offset)
    assert (signature.label, active) == ("A(int x, int y)", 1)


@pytest.mark.parametrize(
    ("dialect", "source"),
    [
        (Dialect.MCL, "class A { static int f(int n) { if (n > 0) { A.f(n - 1) } else { 2 } } } A.f(1)"),
        (
            Dialect.STATEJ,
            "class P { } state class C { int k; state A(int x) { void m() { print(k + x); this!!B; n() } }"
            ' state B { void n() { new P(); new Exception("").getMessage(); m(); this } } }',
        ),
    ],
)
def test_only_fickle_speaks_of_effects_and_reclassification(dialect, source):
    file, _ = at(source, dialect)
    said = [repr([file.hover(i), file.signature_help(i), file.completions(i)]) for i in range(len(source))]
    assert any("Method of" in text for text in said)
    assert not {
        word for text in said for word in re.findall(r".{0,30}(?:ffect|classif|⟨|⇓|[Rr]oot).{0,20}", text)
    }


@pytest.mark.parametrize(
    ("source", "new", "clash"),
    [
        ("void $show() { }\nstate LIT { void dim() { } } }", "dim", "the method `L.dim` of the state `LIT`"),
        ("state A { void $on() { } }\nstate B { void off() { } } }", "off", "`L.off` of the state `B`"),
        ("state $A { } }\nstate class M extends L { state B { } }", "B", "the state `B` of `M`"),
        ("state A(int $x) { } L() { this!!A(1) }\nstate B(int y) { } }", "y", "the attribute `L.y`"),
    ],
)
def test_a_refused_rename_names_the_declaration_that_clashes(source, new, clash):
    file, offset = at("state class L { " + source, Dialect.STATEJ)
    with pytest.raises(RefusedError, match=f"{clash}.*`{new}` is already declared at .*:2"):
        file.rename(offset, new)


def test_a_refused_rename_names_a_line_once():
    file, offset = at("state class L { state A { } int $x;\nint y; }", Dialect.STATEJ)
    with pytest.raises(RefusedError, match=r"already has a field `y` \(\S+:2\)\.$"):
        file.rename(offset, "y")


@pytest.mark.parametrize(
    ("source", "offered"),
    [
        ("$", set()),
        ("class A { void f() { if (true) { } } } $", set()),
        ("if (true) { } $", {"else"}),
        ("class A { void f() { if (true) f(); $ } }", {"else"}),
        ("class A { void f() { try { } $ } }", {"catch"}),
    ],
)
def test_else_and_catch_are_offered_only_after_their_statements(source, offered):
    assert {one.label for one in items(source)} & {"else", "catch"} == offered


@pytest.mark.parametrize("place", ["$", "class A { $ }", "class A { void m($) { } }"])
def test_a_statej_state_class_is_offered_as_a_type(place):
    assert "V" in [one.label for one in items("state class V { state S { } } " + place, Dialect.STATEJ)]


@pytest.mark.parametrize("around", ["K k = new K();\n@", "class U {\n  void f(K k) {\n    @\n  }\n}"])
@pytest.mark.parametrize(
    "line", ["if (k.$)", "while (k.$ > 0)", "for (int i = 0; i < k.$)", "try {\nif (k.$)\n}"]
)
def test_members_are_offered_in_a_condition_that_has_no_body_yet(line, around):
    assert [one.label for one in items("class K { int n; }\n" + around.replace("@", line))] == ["n"]


def test_a_call_in_a_condition_that_has_no_body_yet_has_its_signature():
    file, offset = at("class K {\n  bool f(int a, int b) {\n    if (f(1, $))\n  }\n}")
    assert file.signature_help(offset).argument_index == 1


@pytest.mark.parametrize(
    ("source", "wanted", "unwanted"),
    [
        ("throw new $", "Exception", "Object"),
        ("for ($", "int", "while"),
        ("for (int i := 0; $", "i", "int"),
        ("i$", "int", "IndexOutOfBoundsException"),
        ("I$", "IndexOutOfBoundsException", "else"),
    ],
)
def test_what_cannot_be_meant_is_left_out(source, wanted, unwanted):
    labels = {one.label for one in items(source)}
    assert wanted in labels and unwanted not in labels


@pytest.mark.parametrize("written", ["fo$() { }", "bar() { fo$() }", "bar() { super.$ () }"])
def test_a_sharing_method_whose_parentheses_are_there_gets_no_second_pair(written):
    found = items(f"class A {{ foo() {{ }} }} class B extends A {{ {written} }}", Dialect.SHARING)
    assert {(one.snippet, one.plain) for one in found if one.label == "foo"} == {(None, None)}

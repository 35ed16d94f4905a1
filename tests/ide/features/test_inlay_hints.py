import re

import pytest
from cursors import at_cursor
from fickle.ide.features.inlay_hints import inlay_hints
from fickle.ide.features.this_class import this_class
from fickle.ide.records import HintKind
from fickle.source.dialect import Dialect

LAMPS = "root class Lamp { void flip() {Lamp} { } } state class Off extends Lamp { }\n"


def in_method(body):
    return f"{LAMPS}state class On extends Lamp {{ void m(Lamp l, bool c) {{ {body} }} }}"


def with_hints(source, kind):
    analysis, path, _ = at_cursor(source)
    data = source.encode()
    for hint in reversed(inlay_hints(analysis, path, kinds=frozenset([kind]))):
        data = data[: hint.offset] + f"«{hint.label.removeprefix('this: ')}»".encode() + data[hint.offset :]
    return data.decode()


@pytest.mark.parametrize(
    "body",
    [
        "this⇓Off;«Off» this⇓Off; this⇓On«On»",
        "l.flip();«Lamp» l.flip()",
        "print(this⇓Off«Off»); 1",
        "if (c) { this⇓Off«Off» }«Lamp» 1",
        "if (c) this⇓Off«Off»;«Lamp» 1",
        "if (c) this⇓Off«Off»«afterwards this: Lamp»",
        "if (c) print(1); else this⇓Off«Off»;«Lamp» 1",
        "if (c) this⇓Off;«Off» else this⇓Off;«Off» 1",
        "if (c) this⇓Off;«Off» else if (c) this⇓Off«Off»;«Lamp» 1",
        "if (c) l.flip();«Lamp» 1",
        "while (c)«Lamp» this⇓Off«Off»;«Lamp» 1",
        "for (; c; )«Lamp» if (c) this⇓Off«Off»;«Lamp» 1",
        "var t«: Off» := new Off; if (c) t := new On«t: On»;«t: Lamp» print(t)",
        "if (c) { this⇓Off«Off» } else { this⇓Off«Off» }",
        "if (c) { this⇓Off;«Off» return }«On» 1",
        "if (c) { print(1) }",
        "c && (this⇓Off«Off») == l;«Lamp» 1",
        "while (c) {«Lamp» this⇓Off«Off» }«Lamp»",
        "while (c) { this⇓Off;«Off» this⇓On«On» }",
        "while (c) {«Lamp» l.flip() }«Lamp»",
        "for (this⇓Off;«Off» c; ) { }",
        "try { this⇓Off«Off» } catch (Exception e) {«Lamp» }«Lamp»",
        "try { print(1) } catch (Exception e) { }",
        "spawn (l.flip())",
        "this⇓Nowhere",
    ],
)
def test_hints_where_this_changes(body):
    assert with_hints(in_method(re.sub("«.*?»", "", body)), HintKind.THIS_CLASS) == in_method(body)


def test_an_implied_super_call_changes_this():
    source = "root class R { R() { this⇓S«S» } } state class S extends R { S() {«R» } }"
    assert with_hints(re.sub("«.*?»", "", source), HintKind.THIS_CLASS) == source


@pytest.mark.parametrize(
    ("method", "written"),
    [
        ("void m(Lamp l) { l.flip() }", "void m(Lamp l) ⟨{Lamp}, {}⟩ { l.flip() }"),
        ("void k() <{}, {}> { } void m(Lamp l) { l.flip() }", "void m(Lamp l) <{Lamp}, {}> { l.flip() }"),
        ("void m(Fan f) {Lamp} { f.spin() }", "void m(Fan f) ⟨{Lamp}, {Fan}⟩ { f.spin() }"),
        ("void m(Fan f) throws Exception { f.spin() }", "void m(Fan f) ⟨{}, {Fan}⟩ throws"),
    ],
)
def test_an_inferred_effect_can_be_inserted(method, written):
    analysis, path, _ = at_cursor(f"{LAMPS}root class Fan {{ void spin() {{ }} }} class K {{ {method} }}")
    [hint] = inlay_hints(analysis, path)
    span, new = hint.edit
    analysis.open(path, span.source.text.replace(span.start, span.end, new.encode()))
    assert written in str(analysis.class_file(path).text)
    assert {found.code.value for found in analysis.diagnostics(path)} <= {"effect-too-wide"}
    assert inlay_hints(analysis, path) == []


def test_a_file_without_pairs_is_judged_by_its_arrows():
    assert "«<{Lamp}, {}>»" in with_hints(in_method("/* ⇓ */ this!!Off"), HintKind.EFFECT)
    assert "«⟨{Lamp}, {}⟩»" in with_hints(in_method("/* !! */ this⇓Off"), HintKind.EFFECT)


def test_only_hints_in_the_range():
    analysis, path, offset = at_cursor(in_method("this⇓Off; $this⇓On"))
    assert [hint.label for hint in inlay_hints(analysis, path, offset, offset + 99)] == ["this: On"]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("$", "On"),
        ("$this⇓Off", "On"),
        ("this⇓O$ff", "On"),
        ("this⇓Off; $ ; this⇓On", "Off"),
        ("this⇓Off; /* $ */", "Off"),
        ("m(this⇓Off, $ c)", "Off"),
        ("m($l, c)", "On"),
        ("l.flip()$", "Lamp"),
        ("Lamp a := this⇓Off, $b", "Off"),
        ("if (c) { this⇓Off } el$se { }", "On"),
        ("if (c) { this⇓Off } $ 1", "Lamp"),
        ("while ($c) { this⇓Off }", "Lamp"),
        ("try { this⇓Off } catch (Exception $e) { }", "Lamp"),
        ("sp$awn (1)", "On"),
        ("spawn ($ 1)", None),
    ],
)
def test_the_class_of_this_at_an_offset(body, expected):
    assert this_class(*at_cursor(in_method(body))) == (expected and f"this: {expected}")


@pytest.mark.parametrize(
    "source", ["class A { void $m() { } }", "class A { static void m() { $ } }", "1; $2"]
)
def test_no_this(source):
    assert this_class(*at_cursor(source)) is None


def test_hints_follow_the_states_of_statej():
    source = "state class Tap { Tap() { this!!Shut(); } state Shut { } }"
    hints = inlay_hints(*at_cursor(source, Dialect.STATEJ)[:2])
    assert [hint.label for hint in hints] == ["this: Tap in Shut"]


def test_a_branch_without_braces_in_statej():
    source = "state class T { state A { void m(bool c) { if (c) this!!B(); print(1) } } state B { } }"
    hints = inlay_hints(*at_cursor(source, Dialect.STATEJ)[:2])
    assert [(source[hint.offset - 1], hint.label) for hint in hints] == [
        (")", "this: T in B"),
        (";", "this: T in A | B"),
    ]

"""The editor on `instanceof`, `var` and promises."""

import re

import pytest
from cursors import at_cursor, place
from fickle.ide.features.completion import completions
from fickle.ide.features.definition import definitions
from fickle.ide.features.hover import hover
from fickle.ide.features.inlay_hints import inlay_hints
from fickle.ide.features.rename import rename
from fickle.ide.features.semantic_tokens import semantic_tokens
from fickle.ide.features.signature_help import signature_help
from fickle.ide.records import CompletionKind, HintKind, Modifier

TAPS = """\
root class Tap { void reset() ⇓Shut { this⇓Shut } }
state class Shut extends Tap { void open() ⇓Running { this⇓Running } }
state class Running extends Tap { int litres; void close() ⇓Shut { this⇓Shut } }
"""


def in_method(body, rest=" } }"):
    return f"{TAPS}class Cook {{ Tap mine; void fill(Tap other, bool c) {{\n{body}{rest}"


def offered(source):
    return {item.label for item in completions(*at_cursor(source)).items}


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ("var $t := new Shut", ["t: Shut", "`Tap t`"]),
        ("var t := new Shut; t.open(); $t.litres++", ["t: Running", "line 5", "`open` promises"]),
        ("var t := new Shut; other.reset(); print($t)", ["t: Shut"]),
        ("var t := new Shut; mine.reset(); print($t)", ["t: Tap", "`Tap.reset`", "may re-classify"]),
        ("if (other instanceof Running) $other.close()", ["other: Running", "line 5", "test"]),
        ("var t := new Shut; if (c) t.open(); print($t)", ["t: Tap", "`Running`", "`Shut`"]),
        ("print($other)", ["other: Tap", "Parameter"]),
        ("print($c)", ["bool c"]),
        ("other.$reset()", ["⇓Shut", "Afterwards `other: Shut`"]),
        ("$var t := new Shut", ["root class Tap"]),
    ],
)
def test_hover(body, shown):
    text = hover(*at_cursor(in_method(body)))[0]
    assert [part for part in shown if part not in text] == [], text


@pytest.mark.parametrize(
    "source",
    [
        in_method("var t«: Shut» := new Shut; t.open();«t: Running» t.litres++; t.close()«t: Shut»"),
        in_method("var n«: int» := 1; var t«: Tap» := other; t := new Shut;«t: Shut» print(t)"),
        in_method("var t«: Shut» := new Shut; other.reset();«other: Shut» print(t)"),
        in_method("var t«: Shut» := new Shut; var u«: Shut» := t; u.open();«t: Tap, u: Running» print(t)"),
        in_method(
            "if (other instanceof Running) {«other: Running» other.litres++ }«other: Tap» print(other)"
        ),
        in_method("if (!(other instanceof Running)) return;«other: Running» other.litres++"),
        in_method("while (other instanceof Running)«other: Running»\n  other.litres--;"),
        in_method("assert other instanceof Shut;«other: Shut» print(other)"),
        in_method("c := other instanceof Shut; print(other)"),
        in_method("var t«: Shut» := new Shut; while (c) {«t: Tap» t := other }«t: Tap» print(t)"),
        TAPS + "var t«: Shut» := new Shut; t.open();«t: Running» t.litres++;",
        TAPS + "class Pipe { void m() { if (this instanceof Lead) {«this: Lead» print(1) }«this: Pipe» } }"
        "class Lead extends Pipe { }",
    ],
)
def test_hints(source):
    analysis, path, _ = at_cursor(plain := re.sub("«.*?»", "", source))
    data = plain.encode()
    for hint in reversed(inlay_hints(analysis, path, len(TAPS.encode()), kinds={HintKind.THIS_CLASS})):
        data = data[: hint.offset] + f"«{hint.label}»".encode() + data[hint.offset :]
    assert data.decode() == source


@pytest.mark.parametrize("rest", [" } }", "\n  print(1);\n} }", ""], ids=["closed", "more", "cut"])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("var t := new Shut; t.$", "open reset"),
        ("var t := new Shut; t.open(); t.$", "close litres reset"),
        ("var t := new Shut; other.reset(); t.$", "open reset"),
        ("var t := new Shut; mine.reset(); t.$", "reset"),
        ("if (other instanceof Running) other.$", "close litres reset"),
        ("if (other instanceof Running && other.$", "close litres reset"),
        ("var t := new Shut; spawn(t.$", "reset"),
        ("if (other instanceof $", "Shut Running Tap"),
        ("if (other instanceof $) { }", "Shut Running Tap"),
        ("if (mine instanceof R$) { }", "Shut Running Tap"),
        ("c := this.mine instanceof $", "Shut Running Tap"),
        ("if (other $) { }", "+instanceof"),
        ("if (other inst$", "+instanceof"),
        ("if (c $) { }", "-instanceof"),
        ("Tap $", "-instanceof"),
        ("$", "+var"),
        ("var $", ""),
    ],
)
def test_completion_in_a_body(body, expected, rest):
    labels = offered(in_method(body, rest))
    if expected[:1] in ("+", "-"):
        assert (expected[1:] in labels) == (expected[0] == "+")
    else:
        assert labels == set(expected.split())


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("var t := new Shut; t.$", "open reset"),
        ("var t := new Shut; spawn(1); t.$", "reset"),
        ("class Far { Far() { spawn(1) } } new Far; var t := new Shut; t.$", "reset"),
        ("state class Leaky extends Tap { void m() ⇓$ { } }", "Shut Running Leaky Tap"),
        ("state class Leaky extends Tap { void m() {Tap} !!$ }", "Shut Running Leaky Tap"),
        ("class Cook { void m() {$} ⇓Shut { } }", "Tap"),
        ("class Cook { void m() ⇓$ { } }", ""),
    ],
)
def test_completion_elsewhere(source, expected):
    assert offered(TAPS + source) == set(expected.split())


def test_promises_are_in_signatures_and_stubs():
    assert signature_help(*at_cursor(in_method("other.reset($)")))[0][0].label.endswith(" ⇓Shut")
    found = completions(*at_cursor(TAPS + "state class Leaky extends Tap { res$ }"))
    [stub] = [item.plain for item in found.items if item.kind is CompletionKind.OVERRIDE]
    assert stub == "void reset() ⇓Shut { super.reset(); }"


@pytest.mark.parametrize(
    "source", [in_method("other instanceof $Running"), TAPS.replace("⇓Running {", "⇓$Running {")]
)
def test_the_new_class_names_are_names(source):
    analysis, path, offset = at_cursor(source)
    assert [place(span) for span in definitions(analysis, path, offset)] == [("Running", 3)]
    assert len(rename(analysis, path, offset, "Open")) == source.count("Running")
    assert [token.modifiers for token in semantic_tokens(analysis, path, offset, offset + 1)] == [
        Modifier.STATE
    ]


def test_renaming_a_class_leaves_var_alone():
    source = in_method("var t := new Shut").replace("root class ", "root class $")
    assert {edit.span.text for edit in rename(*at_cursor(source), "Valve")} == {"Tap"}

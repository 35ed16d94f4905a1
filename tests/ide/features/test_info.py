import pytest
from cursors import at_cursor
from fickle.ide.documents import document
from fickle.source.dialect import Dialect

TAP = """root class Tap { }
state class Off extends Tap { void open() {Tap} ⇓On { this⇓On; } }
state class On extends Tap { int flow; }
"""


def info(source, dialect=Dialect.FICKLE):
    analysis, path, offset = at_cursor(source, dialect)
    return document(analysis, path).info(offset)


def said(source, dialect=Dialect.FICKLE):
    """By the kind of section, each remark and then its reasons."""
    return {
        kind: [f"{one.code} {one.text}".strip() for top in remarks for one in (top, *top.reasons)]
        for kind, _, remarks in info(source, dialect).sections
    }


def test_the_class_of_this_comes_with_its_cause():
    assert said(TAP.replace("this⇓On;", "this⇓On; $"))["classes"] == [
        "this: On",
        "this⇓On `this` becomes an `On` here",
    ]


def test_variables_are_followed_in_the_main_program_while_they_are_in_scope():
    main = "{ Tap gone := new On; } int n := 1; var tap := new Off; tap.open(); $print(n); Tap later := tap;"
    assert said(TAP + main)["classes"] == ["tap: On", "tap.open() `open` promises to leave `tap` an `On`"]


def test_an_expression_has_a_type_an_effect_and_an_outcome():
    assert said(TAP + "var tap := new Off; tap.op$en();")["expression"] == [
        "tap.open() : void",
        "has the effect `⟨{Tap}, {}⟩`",
        "leaves `tap: On`",
    ]


def test_a_statement_counts_until_its_line_ends():
    assert said(TAP + "var tap := new Off; tap.open();$\nprint(1);")["expression"][0] == "tap.open() : void"
    assert "expression" not in said(TAP + "var tap := new Off; tap.open();\n$\nprint(1);")


def test_below_the_main_program_its_last_classes_hold():
    found = said(TAP + "var tap := new Off; tap.open();\n\n$")
    assert found["classes"][0] == "tap: On" and "expression" not in found


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("⟨{}, {}⟩ { $ (new Off).open(); }", ["⟨{}, {}⟩ so far", "⟨{}, {}⟩ declared, and kept to so far"]),
        (
            "⟨{}, {}⟩ { (new Off).open(); $ }",
            ["⟨{Tap}, {}⟩ so far", "⟨{}, {}⟩ declared, and exceeded by `⟨{Tap}, {}⟩`"],
        ),
        ("{Tap} { (new Off).open(); $ }", ["⟨{Tap}, {}⟩ so far", "{Tap} declared as φ, and kept to so far"]),
        ("{ $ (new Off).open(); }", ["⟨{}, {}⟩ so far", "⟨{Tap}, {}⟩ inferred for the method"]),
    ],
)
def test_the_effect_so_far_is_held_against_the_declared_one(method, expected):
    effect = said(TAP + f"class User {{ void use() {method} }}")["effect"]
    assert [effect[0], effect[-1]] == expected


def test_only_the_errors_of_this_line_are_listed():
    errors = said(TAP + "print(one);\nprint(two); $\nprint(three);")["errors"]
    assert "`two`" in errors[0] and not any("`one`" in line or "`three`" in line for line in errors)


def test_statej_has_states_and_no_effects():
    found = said(
        "state class Tap { state OFF { void open() { this!!ON; $this } } state ON { } }", Dialect.STATEJ
    )
    assert found["classes"][0] == "this: Tap in ON"
    assert "effect" not in found and not any("effect" in line for line in found["expression"])


def test_sharing_tells_of_the_receiver_and_the_member():
    found = said("class Base { Base next; m() { ne$xt = this } }", Dialect.SHARING)
    assert found["classes"] == ["this: Base `Base` is concrete."]
    assert found["expression"] == ["Base next Field of `Base`. Each object has its own."]
    assert said("object P { P next; m() { ne$xt = self } }", Dialect.SHARING)["classes"][0].startswith(
        "self: P"
    )


def test_a_line_of_the_text_leads_to_its_source():
    lines = dict(info(TAP.replace("this⇓On;", "this⇓On; $")).lines)
    source, start, end = lines["  - `this⇓On` — `this` becomes an `On` here"]
    assert source.text.data[start:end].decode() == "this⇓On"


def test_a_member_of_a_view_leads_to_its_declaration():
    analysis, path, offset = at_cursor(TAP.replace("int flow", "$int flow"), Dialect.FICKLE)
    source, start, end = document(analysis, path).views_at(offset).views[0].tables[0].rows[0].span
    assert source.text.data[start:end] == b"flow"

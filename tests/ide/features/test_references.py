import pytest
from cursors import at_cursor
from fickle.ide.features.references import highlights, references
from fickle.project.analysis import Analysis
from kettles import at, lines


@pytest.mark.parametrize(
    ("marked", "uses", "declared"),
    [
        ("void $press() { this⇓Heating", [19, 24, 28], [3, 7, 10, 15, 19]),
        ("void $press() { }", [], [25]),
        ("int $degrees", [7, 16, 16], [13]),
        ("class $Heating", [7, 18, 23], [12, 14]),
        ("$Heating() {", [23], [14]),
        ("Kettle $mine", [28, 29], [27]),
        ("$k.press", [24], [24]),
        ("class $Cook", [27, 29], [21]),
        ("$print(this", [], []),
    ],
)
def test_references(marked, uses, declared):
    assert lines(references(*at(marked))) == uses
    assert lines(references(*at(marked), with_declarations=True)) == sorted(uses + declared)


def test_a_constructor_is_referred_to_by_super():
    source = "class A { $A(int n) { } }\nclass B extends A { B() { super(1) } }\nA a := new A(2)"
    assert [span.text for span in references(*at_cursor(source))] == ["super", "A"]


def test_a_class_is_found_in_effects_and_signatures():
    source = "root class $R { }\nclass K { R f;\nR m(\nR[] r)\n{R} {\nR x; x } }"
    assert lines(references(*at_cursor(source))) == [2, 3, 4, 5, 6]


@pytest.mark.parametrize(("name", "other"), [("café", "cafe\u0301"), ("K", "\u212a")])
def test_another_spelling_of_the_same_name(name, other):
    source = f"class A {{ int ${name}; }}\nclass B {{ int m(A a) {{ a.{other} }} }}"
    assert [span.text for span in references(*at_cursor(source))] == [other]


def test_only_bodies_that_can_hold_the_name_are_checked(tmp_path):
    (tmp_path / "a.fickle").write_text("class A { int size; }")
    for i in range(20):
        (tmp_path / f"b{i}.fickle").write_text(f"class B{i} {{ int resize(int sizes) {{ sizes }} }}")
    (tmp_path / "c.fickle").write_text("class C { int m(A a) { a.size } int other() { 1 } }")
    analysis = Analysis()
    found = references(analysis, str(tmp_path / "a.fickle"), len("class A { int "))
    assert [span.source.path for span in found] == [str(tmp_path / "c.fickle")]
    assert analysis.bodies_checked() == 1


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("int $water", [(2, "MENTION"), (4, "READ"), (14, "WRITE"), (16, "WRITE")]),
        ("this.$degrees", [(7, "WRITE"), (13, "MENTION"), (16, "WRITE"), (16, "READ")]),
        ("use($mine)", [(27, "WRITE"), (28, "READ"), (29, "READ")]),
        ("$Heating() {", [(line, "MENTION") for line in (7, 12, 14, 18, 23)]),
        ("$this⇓Cold", [(15, "WRITE")]),
        ("$this.degrees", [(16, "READ")]),
    ],
)
def test_highlights(marked, expected):
    assert [(*lines([span]), access.name) for span, access in highlights(*at(marked))] == expected


def test_an_element_assignment_reads_the_array():
    found = highlights(*at_cursor("int[] $a; a[0] := 1; if (true) { int b; b := 2 }"))
    assert [access.name for _, access in found] == ["MENTION", "READ"]

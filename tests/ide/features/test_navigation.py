import pytest
from cursors import at_cursor, place
from fickle.ide.features.code_lenses import code_lenses
from fickle.ide.features.navigation import declarations, implementations, type_definitions
from kettles import at, lines


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("void $press() { this⇓Cold", [("press", 3)]),
        ("super.$press", [("press", 3)]),
        ("void $press() { }", [("press", 25)]),
        ("$degrees++", [("degrees", 13)]),
        ("$print(this", []),
    ],
)
def test_declaration(marked, expected):
    assert [place(span) for span in declarations(*at(marked))] == expected


def test_declaration_stops_below_a_built_in_method():
    source = 'class E extends Exception { E() { super("") } String $getMessage() { "" } }'
    assert [place(span) for span in declarations(*at_cursor(source))] == [("getMessage", 1)]


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("use($mine)", ["Kettle"]),
        ("$spare.length", ["Kettle"]),
        ("Cook.$buy", ["Kettle"]),
        ("$this.degrees", ["Heating"]),
        ("$new Cook", ["Cook"]),
        ("$water -=", []),
    ],
)
def test_type_definition(marked, expected):
    assert [span.text for span in type_definitions(*at(marked))] == expected


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("k.$press", [7, 15, 19]),
        ("void $press() { this⇓Cold", [19]),
        ("int $level", []),
        ("class $Kettle", [6, 9, 12, 18]),
        ("extends $Live", [12, 18]),
    ],
)
def test_implementation(marked, expected):
    assert sorted(lines(implementations(*at(marked)))) == expected


def test_a_cycle_of_classes_has_an_end():
    source = "class A extends B { void $m() { } } class B extends A { void m() { } }"
    assert len(declarations(*at_cursor(source))) == 1
    assert implementations(*at_cursor(source)) == []


def test_code_lenses():
    lenses = code_lenses(*at("$class Cook")[:2])
    assert [(*place(lens.span), lens.title, sorted(lines(lens.targets))) for lens in lenses] == [
        ("Kettle", 1, "4 states", [6, 9, 12, 18]),
        ("press", 3, "4 overrides", [7, 10, 15, 19]),
        ("press", 10, "2 overrides", [15, 19]),
        ("press", 15, "1 override", [19]),
    ]

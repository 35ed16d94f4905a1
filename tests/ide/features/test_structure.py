import pytest
from cursors import at_cursor
from fickle.ide.features.folding import folding_ranges
from fickle.ide.features.outline import document_symbols, workspace_symbols
from fickle.ide.features.selection import selection_ranges
from kettles import at


def test_outline():
    items = document_symbols(*at("$class Cook")[:2])
    assert [item.name for item in items] == ["Kettle", "Cold", "Live", "Heating", "Boiling", "Cook", "mine"]
    assert items[0].detail == "abstract root class"
    assert [(item.name, item.kind.name, item.detail) for item in items[3].children[:3]] == [
        ("degrees", "FIELD", "int"),
        ("Heating", "CONSTRUCTOR", "()"),
        ("press", "METHOD", "void ()"),
    ]


def test_fields_that_share_a_declaration_do_not_overlap():
    [cls] = document_symbols(*at_cursor("class A { int[] a, b; int c := 1; }")[:2])
    assert [item.span.text for item in cls.children] == ["a", "b", "int c := 1;"]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("heat", [("Heating", None), ("Heating", "Heating")]),
        ("dgrs", [("degrees", "Heating")]),
        ("li", [("Live", None), ("Boiling", None)]),
        ("(", []),
        ("]\\^", []),
    ],
)
def test_workspace_symbols(query, expected):
    analysis, path, _ = at("$class Cook")
    assert [(item.name, owner) for item, owner in workspace_symbols(analysis, [path], query)] == expected


FOLDED = """\
// One,
// two.
class A { // three
  /* {
  */
  void m(int a,
         int b,
         int c) {
    if (a < b) {
      print("}(")
    } else {
      print(c%s
    }
  }
}
"""


@pytest.mark.parametrize("ending", [")", ""])
def test_folding(ending):
    assert [tuple(fold) for fold in folding_ranges(*at_cursor(FOLDED % ending)[:2])] == [
        (0, 1, True),
        (2, 13, False),
        (3, 4, True),
        (5, 6, False),
        (7, 12, False),
        (8, 9, False),
        (10, 11, False),
    ]


def test_selection_grows_by_syntax():
    found = selection_ranges(*at_cursor("class A { int m(int a) { a++; 1 + $a * 2 } }\n"))
    assert [span.text for span in found] == [
        "a",
        "a * 2",
        "1 + a * 2",
        "a++; 1 + a * 2",
        "{ a++; 1 + a * 2 }",
        "int m(int a) { a++; 1 + a * 2 }",
        "class A { int m(int a) { a++; 1 + a * 2 } }",
        "class A { int m(int a) { a++; 1 + a * 2 } }\n",
    ]


def test_selection_in_a_long_sum_stays_shallow():
    found = selection_ranges(*at_cursor("print($1" + " + 1" * 3000 + ");"))
    assert found[0].text == "1"
    assert len(found) < 110

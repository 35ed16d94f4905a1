"""An edit rechecks only the bodies that it can affect."""

import pytest
from fickle.ide.features.hover import hover
from fickle.project.analysis import Analysis
from fickle.source.dialect import Dialect
from fickle.source.text import Text

VALVE = """\
root class Valve {
  int turns;
  void turn() { turns := turns + 1 }
  int count() { turns }
}
state class Shut extends Valve {
  int pressure;
  int test(Plant p) { p.inspect(); pressure }
}
"""
PLANT = """\
class Plant {
  Valve valve;
  void inspect() { valve.turn(); print(1) }
  int report() { valve.count() }
  int even(int n) { if (n == 0) 1; else odd(n - 1) }
  int odd(int n) { if (n == 0) 0; else even(n - 1) }
}
"""


class Workspace:
    def __init__(self, folder):
        self.analysis = Analysis()
        self.texts = {str(folder / "valve.fickle"): VALVE, str(folder / "plant.fickle"): PLANT}
        for path, text in self.texts.items():
            self.analysis.open(path, Text.of(text))
        assert self.codes() == []

    def codes(self):
        return [found.code for path in self.texts for found in self.analysis.diagnostics(path)]

    def edit(self, old, new):
        """How many bodies the edit rechecks, and the codes afterwards."""
        (path,) = [path for path, text in self.texts.items() if old in text]
        self.texts[path] = self.texts[path].replace(old, new, 1)
        before = self.analysis.bodies_checked()
        self.analysis.open(path, Text.of(self.texts[path]))
        codes = self.codes()
        return self.analysis.bodies_checked() - before, codes


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


def test_a_body_edit_rechecks_that_body(workspace):
    assert workspace.edit("turns + 1", "turns + true") == (1, ["type-mismatch"])
    assert workspace.edit("turns + true", "turns + 2") == (1, [])


def test_a_body_edit_in_a_recursion_rechecks_that_body(workspace):
    assert workspace.edit("odd(n - 1)", "odd(n - 2)") == (1, [])


def test_a_new_call_that_leaves_the_effect_rechecks_one_body(workspace):
    assert workspace.edit("print(1)", "report()") == (1, [])


@pytest.mark.parametrize("anchor", ["root class", "  int count()", "  int report()"])
def test_a_comment_above_rechecks_nothing(workspace, anchor):
    assert workspace.edit(anchor, "// note\n" + anchor) == (0, [])


def test_an_error_moves_with_its_member_without_a_recheck(workspace):
    workspace.edit("{ turns }", "{ true }")
    assert workspace.edit("root class", "\n\nroot class") == (0, ["type-mismatch"])
    (found,) = workspace.analysis.diagnostics(next(iter(workspace.texts)))
    assert found.span.text == "true"


def test_a_signature_edit_rechecks_its_readers(workspace):
    assert workspace.edit("int count() { turns }", "bool count() { true }") == (2, ["type-mismatch"])


def test_a_new_member_rechecks_only_itself(workspace):
    assert workspace.edit("  int count()", "  int spare() { 0 }\n  int count()") == (1, [])


def test_a_new_class_rechecks_nothing(workspace):
    assert workspace.edit("class Plant", "state class Open extends Valve { }\nclass Plant") == (0, [])


def test_an_inferred_effect_reaches_its_readers_and_shrinks_again(workspace):
    assert workspace.edit("turns + 1", "1; this⇓Shut") == (3, ["member-not-in-state"])
    assert workspace.edit("; this⇓Shut", "") == (3, [])


def test_an_effect_shrinks_inside_a_recursion(workspace):
    workspace.edit("print(1)", "even(2)")
    workspace.edit("int count() { turns }", "int count() { this⇓Shut; 0 }")
    assert workspace.edit("0; else even", "report(); else even")[1] == ["member-not-in-state"]
    assert workspace.edit("report(); else even", "0; else even")[1] == []


def test_only_the_class_bodies_that_are_needed_are_parsed():
    analysis = Analysis()
    analysis.open("untitled:1", Text.of(VALVE + PLANT + "class Far { int m( { } }"), Dialect.FICKLE)
    assert hover(analysis, "untitled:1", VALVE.index("turns + 1"))
    parsed = [
        cls.name.text for cls in analysis.class_file("untitled:1").classes if isinstance(cls.contents, list)
    ]
    assert parsed == ["Valve", "Shut"]
    assert [found.code for found in analysis.diagnostics("untitled:1")] == ["syntax-error"]

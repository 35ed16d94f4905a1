"""Derivations of states, promises and origins, as the independent checker judges them."""

import copy
import re
import subprocess

import pytest
from cursors import at_cursor
from derivation_checker import steps_of, verify
from fickle.ide.documents import document
from tools import need

SOURCE = """
abstract root class Tap { bool test() ⇓On else Tap { this instanceof On } }
state class Off extends Tap {
  bool turn(bool b) ⇓On else Off { if (!b) return false; this⇓On; true }
  bool again() ⇓On else Off { try { turn(true) } catch (Exception e) { this⇓Off; false } }
  bool test() ⇓On else Off { false }
}
state class On extends Tap { int flow; void shut() ⇓Off { this⇓Off } int add(int n) { flow + n } }
class Plumber {
  Tap kept;
  static Tap⇓On fit() { var t := new Off; assert t.turn(true); return t }
  static int drain(Tap⇓On a, int n) a⇓Off { a.shut(); n }
  static bool retry(Tap⇓Off a) a⇓On else Off { a.turn(false) || a.again() }
  int apart(Tap⇓On given) { var a := fit(); var b := fit(); drain(a, drain(b, 1)); given.flow }
  int receiver() { var a := fit(); fit().add(drain(a, 1)) }
  int handler(Tap⇓On given) { var a := fit(); try { a.shut(); 1 } catch (Exception e) { given.flow } }
  int tests(Tap t) { if ((t := kept) instanceof On) t.flow; if ((1; t.test())) t.flow else 0 }
  int loops(bool more) {
    var a := fit(); var b := fit(); var c := fit();
    for (int i := 0; more; i++) { a := b; b := fit(); if (i > 2) break }
    a.shut();
    c.flow
  }
  int plain(bool b) { if (b) this.plain(false) else 1 }
}
"""


def derived(name, notation="text"):
    analysis, path, _ = at_cursor(SOURCE)
    return document(analysis, path).derivation(name, notation)


@pytest.fixture(scope="module")
def classes():
    return {name: derived(name) for name in ("Tap", "Off", "On", "Plumber")}


def test_every_step_follows(classes):
    for one in classes.values():
        assert one.holds and max(map(len, one.text.splitlines())) <= 100
        verify(one.data)


def test_a_kept_state_is_explained_by_origins_and_targets():
    text = derived("Plumber.apart").text
    assert "given stays On, as {given} cannot meet {o₁}" in text
    assert "the argument stays On, as {o₁} cannot meet {o₂}" in text and "it has the origin o₂" in text
    assert "targets(Plumber.drain) = {a: Tap}" in text and "creating = {Plumber.fit}" in text


@pytest.mark.parametrize(
    ("name", "stars"),
    [("plain", set()), ("tests", {"cond", "seq", "meth"}), ("receiver", {"seq", "meth"})],
)
def test_a_rule_of_the_papers_is_starred_only_where_it_needs_one_of_ours(name, stars):
    (root,) = derived(f"Plumber.{name}").data["roots"]
    assert {step["rule"] for step in steps_of(root) if step["ours"]} & {"cond", "seq", "meth"} == stars


def _formulas(data):
    yield from (one["value"] for one in data["definitions"])
    for step in steps_of(data["roots"][0]):
        yield from (step["conclusion"], *step["conditions"])


@pytest.mark.parametrize(
    ("name", "pattern", "new"),
    [
        ("Plumber", r"as \{given\} cannot", "as {} cannot"),
        ("Plumber", r"(the argument stays .* meet) .*", r"\1 {}"),
        ("Plumber", r"(the receiver stays On, as (.*) cannot meet) .*", r"\1 \2"),
        ("Plumber", r"(c stays .* meet \{o.+?), .*", r"\1}"),
        ("Plumber", r"it has the origin .*", "it has the origin o₁"),
        ("Plumber", r"^\{a: Tap\}$", "{?: Tap}"),
        ("Plumber", r"^\{a: Tap\}$", "{}"),
        ("Plumber", r"^\{Plumber.fit\}$", "{}"),
        ("Plumber", r"drain\(Tap⇓On", "drain(Tap⇓Off"),
        ("Plumber", r"Tap⇓On fit", "Tap⇓Off fit"),
        ("Plumber", r"a⇓On else Off", "a⇓Off else On"),
        ("Plumber", r"where true: .*", "where true: Γ₁"),
        ("Off", r"(turn\(bool b\) ⟨.*?⟩) ⇓On else Off", r"\1 ⇓On else On"),
        ("Off", r"(test\(\) ⟨[^⟩]*⟩) ⇓On else Off", r"\1 ⇓Off else Off"),
    ],
)
def test_the_checker_refuses_a_false_claim_about_protocols(classes, name, pattern, new):
    data = copy.deepcopy(classes[name].data)
    for formula in _formulas(data):
        formula["text"] = re.sub(pattern, new, formula["text"])
    assert data != classes[name].data
    with pytest.raises(AssertionError, match="does not follow"):
        verify(data)


def test_the_latex_compiles(tmp_path):
    need("pdflatex")
    (tmp_path / "out.tex").write_text(derived("Plumber.apart", "latex").text, "ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "out.tex"]
    log = subprocess.run(
        command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, text=True
    ).stdout
    assert "Output written" in log and "Overfull" not in log, log[-2000:]

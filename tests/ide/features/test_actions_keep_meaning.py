"""A fix or refactoring keeps what a program does, or its title says what changes."""

from importlib import import_module

import pytest
from cursors import at_cursor
from editing import apply, errors
from fickle.ide.documents import document
from fickle.ide.programs import RunOptions, open_program
from fickle.project.analysis import Analysis
from fickle.source.dialect import Dialect
from soak_fixes import CLAIMS, KINDS, judge_actions, read_title

IN_CLASSES = {"respell", "insert", "add throws", "add methods", "make abstract", "move", "stub"}
IN_CLASSES |= {"create state", "create field", "create method"}
ABOUT_EFFECTS = {"grow", "narrow", "write out", "followers", "holds back", "lets overlap"}
ONLY_FICKLE = {"use root", "use var", "switch", "keeps fields", "create instead", "call run", "decrement"}
EXPECTED = {
    "fickle": {*IN_CLASSES, *ABOUT_EFFECTS, *ONLY_FICKLE},
    "statej": {*IN_CLASSES, "leaves state", "ends waiting"},
    "mcl": {"respell", "insert", "parenthesise", "create method", "giving"},
    "sharing": {"respell", "insert", "create member", "lift", "shares", "gains", "convert"},
}
SEEDS = {"fickle": range(7), "statej": range(3), "mcl": range(2), "sharing": range(6)}


@pytest.mark.parametrize("dialect", EXPECTED)
def test_random_programs_run_as_the_titles_claim(dialect, tmp_path):
    met = [one for seed in SEEDS[dialect] for one in judge_actions(dialect, seed, tmp_path)]
    assert {word for action in met for word in action} >= EXPECTED[dialect]


def test_every_known_kind_and_claim_must_be_met():
    assert set().union(*EXPECTED.values()) == {*KINDS, *CLAIMS}


@pytest.mark.parametrize("title", ["Tidy up", "Add parentheses (reveals 1 other error)"])
def test_an_unknown_title_fails(title):
    with pytest.raises(AssertionError, match="unknown"):
        read_title(title)


@pytest.mark.parametrize(
    ("module", "clause", "dialect"),
    [
        ("move_up", "waiting_clause", "statej"),
        ("create", "waiting_clause", "statej"),
        ("trial", "threads_clause", "fickle"),
    ],
)
def test_a_title_that_keeps_a_change_quiet_is_caught(module, clause, dialect, monkeypatch, tmp_path):
    monkeypatch.setattr(import_module(f"fickle.ide.features.actions.{module}"), clause, lambda *_: "")
    with pytest.raises(AssertionError, match="the title does not say so"):
        for seed in range(1, 20, 2):
            judge_actions(dialect, seed, tmp_path)


PROTOCOL = """abstract root class Roll { int left := 2; }
state class Unsure extends Roll {
  bool any() ⇓Stocked else Bare { if (left > 0) { this⇓Stocked; true } else { this⇓Bare; false } }
}
state class Stocked extends Roll { int tear() ⇓Unsure { this⇓Unsure; left-- } }
state class Bare extends Roll { void refill() ⇓Unsure { this⇓Unsure; left := 1 } }
class Kiosk {
  static Roll⇓Unsure load() { new Unsure }
  static int sell(Roll⇓Unsure r) r⇓Bare { int sold; while (r.any()) sold += r.tear(); sold }
  static void restock(Roll⇓Bare r) { r.refill() }
}
var roll := Kiosk.load();
print(Kiosk.sell(roll));
Kiosk.restock(roll);
print(roll)
"""
PROTOCOL_KINDS = {
    "use state": "Replace `\\w+` by `\\w+⇓\\w+`",
    "require": "Let `[^`]+` require `[^`]+` of its callers",
    "promise": "Let `[^`]+` promise `[^`]+`",
    "guard": "Run this statement only if `[^`]+`",
    "assert": "Assert `[^`]+` first, which fails the run otherwise",
}


def printed(text):
    analysis, path, _ = at_cursor(text)
    lines = []
    assert errors(analysis, path) == []
    assert not open_program(analysis, path).run(lines.append, RunOptions())
    return lines


@pytest.mark.parametrize(
    ("right", "wrong", "kind"),
    [
        ("Roll⇓Unsure load", "Unsure load", "use state"),
        ("Roll⇓Bare r", "Bare r", "use state"),
        ("Roll⇓Bare r", "Roll r", "require"),
        (" ⇓Stocked else Bare", "", "promise"),
        (" ⇓Stocked else Bare", " ⇓Roll else Bare", "promise"),
        ("tear() ⇓Unsure", "tear()", "promise"),
        (" r⇓Bare", "", "promise"),
    ],
)
def test_the_fixes_restore_a_protocol_and_keep_its_run(right, wrong, kind, monkeypatch):
    monkeypatch.setattr("soak_fixes.KINDS", KINDS | PROTOCOL_KINDS)
    text = PROTOCOL.replace(right, wrong)
    analysis, path, _ = at_cursor(text)
    mistakes = len(errors(analysis, path))
    restoring = []
    for fix in document(analysis, path).quick_fixes(0, len(text.encode())):
        found, claims = read_title(fix.title)
        fixed = apply(Analysis(), fix.edits)[path]
        left = errors(*at_cursor(fixed)[:2])
        assert len(left) < mistakes and not claims
        assert left or printed(fixed) == ["3", "Unsure"]
        restoring += [found] * (fixed == PROTOCOL)
    assert restoring == [kind]


def offers(source, start, dialect=Dialect.FICKLE):
    """The text that each action gives whose title begins with `start`, by title. None may leave an error."""
    analysis, path, offset = at_cursor(source, dialect)
    actions = document(analysis, path).quick_fixes(offset, offset)
    actions += document(analysis, path).refactorings(offset, True)
    chosen = [action for action in actions if action.title.startswith(start)]
    texts = {action.title: apply(analysis, action.edits)[path] for action in chosen}
    assert all(errors(*at_cursor(text, dialect)[:2]) == [] for text in texts.values())
    return texts


GATES = """state class Way { state OPEN { } state SHUT { } }
state class Gate extends Way { state OPEN { void pass() { } } }
"""


@pytest.mark.parametrize(
    ("source", "start"),
    [
        ("state class Arch extends Way { void $pass() { } }", "Move `pass` up to `Way`"),
        ("Way way = new Gate(); way.$pass();", "Create the method `void pass()` in `Way`"),
    ],
)
def test_the_title_says_that_a_shut_gate_no_longer_waits(source, start):
    [title] = offers(GATES + source, start, Dialect.STATEJ)
    assert title.endswith(", so calls of `pass` on `Gate` no longer wait")


def test_a_stub_goes_only_into_the_states_that_lack_a_body():
    source = """abstract state class A { state S { void m() { } } state T(int n) { abstract void m(); }
  state U { } }
state class $B extends A {
}"""
    [text] = offers(source, "Add", Dialect.STATEJ).values()
    assert text.endswith("""extends A {
  state T(int n) {
    void m() {
      throw new RuntimeException("m is not implemented");
    }
  }
}""")


def test_no_stub_clashes_with_an_abstract_method_of_its_own_class():
    assert not offers("abstract class A { } class $B extends A { abstract void m(); }", "Add")


def test_a_new_state_has_all_that_its_root_requires():
    source = "abstract root class R { R(int n) { } abstract int m(); void k() { this⇓$S } }"
    [text] = offers(source, "Create").values()
    assert text.endswith("""state class S extends R {
  S(int n) {
    super(n);
  }

  int m() {
    throw new RuntimeException("m is not implemented");
  }
}""")


@pytest.mark.parametrize(
    "source",
    [
        "class A { } class B extends A { void m() { print(1) } } new A.$print(2);",
        "class H { static int f() { 1 } } class G { int f() { 2 } } class A { int m() { H.f() } }"
        " new A.$H := new G;",
    ],
)
def test_no_member_is_created_that_takes_over_a_name(source):
    assert not offers(source, "Create")


def test_a_method_does_not_move_to_where_it_would_call_a_static_namesake():
    source = "class A { static int k() { 1 } } class B extends A { static int k() { 2 } int $m() { k() } }"
    assert not offers(source, "Move")


def test_the_title_tells_of_the_equal_field_of_a_state():
    source = "class A { } class B extends A { int $n; } root class R extends A { }"
    source += " state class S extends R { int n; }"
    assert list(offers(source, "Move")) == ["Move `n` up to `A`, where `⇓` no longer resets `n`"]


@pytest.mark.parametrize(("main", "clause"), [("", ""), ("spawn(1);", ", so threads may overlap more")])
def test_a_method_that_leaves_a_state_class_no_longer_holds_its_root(main, clause):
    source = "root class R { } state class S extends R { void $m() { } } " + main
    assert list(offers(source, "Move")) == ["Move `m` up to `R`" + clause]

"""The invariants of Fickle_MT and FSJ hold in accepted programs, and break where γ or a rule is missed."""

from collections import Counter

import pytest
from fickle.calculus.objects import choice, fickle_mt, state
from fickle.ide.programs import ReduceOptions, open_program
from fickle.project.analysis import Analysis
from invariants import judged_runs
from random_calculi import calculus_program
from random_clients import client_program
from random_programs import fickle_program, statej_program
from random_protocols import protocol_program

LAMPS = """
root class Lamp { void dim() { this⇓Dark } int glow() { 0 } }
state class Lit extends Lamp { int watts; int glow() { watts } void flash() { } %s }
state class Dark extends Lamp { }
class Shelf { Lamp lamp; }
"""


@pytest.fixture
def opened(tmp_path):
    def open_text(source, dialect="fickle", unchecked=False):
        path = tmp_path / f"p.{dialect}"
        path.write_text(source, encoding="utf-8")
        return open_program(Analysis(), str(path), unchecked)

    return open_text


def typed(program, **options):
    return program.reduce(ReduceOptions(types=True, **options))


def first_break(reduction):
    """The rule of the step that breaks the invariant, and the premise that fails."""
    number = reduction.first_break()
    return reduction.steps[number - 1].rule if number else "start", reduction.configurations()[
        number
    ].typing.reason


@pytest.mark.parametrize("dialect", ["fickle", "statej"])
def test_it_holds_at_every_step_of_programs_in_the_calculus(opened, dialect):
    counts = Counter()
    for seed in range(6):
        counts += judged_runs(opened(calculus_program(seed, dialect), dialect), seed, 400)
    assert counts[True] > 250 and not counts[None]
    assert counts["race"] or dialect == "statej"


@pytest.mark.parametrize("generate", [fickle_program, client_program, protocol_program, statej_program])
def test_constructs_of_ours_never_make_it_fail(opened, generate):
    dialect = "statej" if generate is statej_program else "fickle"
    assert all(judged_runs(opened(generate(seed), dialect), seed, 300)[None] for seed in range(2))


@pytest.mark.parametrize(
    ("member", "main", "rule", "premise"),
    [
        ("int go() { this⇓Dark; watts }", "(new Lit).go()", "callⁿ", "F(P, Dark, watts) = Udf"),
        ("int go(Lamp o) { o.dim(); watts }", "(new Lit).go(new Dark)", "callⁿ", "F(P, Lamp, watts) = Udf"),
        ("void go() { this.dim(); flash() }", "(new Lit).go()", "callⁿ", "M(P, Lamp, flash) = Udf"),
        ("void go() { } { this⇓Dark }", "(new Lit).go()", "callⁿ", "⟨{Lamp}, {}⟩ ⊆ ⟨{}, {Lamp}⟩ fails"),
        ("int go() { true }", "(new Lit).go()", "callⁿ", "bool ≤ int fails for the method's result"),
        ("", "Lit lit := new Lit; lit.dim(); lit.watts", "start", "the type of `lit` is a state class"),
        ("", "(new Shelf).lamp := new Shelf", "start", "Shelf ≤ Lamp fails for `lamp`"),
        ("", "if (1) 2 else 3", "start", "int ≤ bool fails for the condition"),
        ("Lit twin;", "new Lit;", "new", "the type of ι₁.twin is a state class"),
    ],
)
def test_an_unchecked_program_breaks_where_its_rule_is_missed(opened, member, main, rule, premise):
    found = typed(opened(LAMPS % member + main, unchecked=True))
    assert first_break(found)[0] == rule and premise in first_break(found)[1]


@pytest.mark.parametrize(
    ("main", "construct"),
    [
        ("while (false) { }", "loops"),
        ("new int[1];", "arrays"),
        ("try { } catch (Exception e) { }", "exceptions"),
        ("var x := new Lit; x.watts", "`var`"),
        ("Lamp x := new Lit; if (x instanceof Lit) x.flash()", "`instanceof`"),
        ("class K { K() { } } new K;", "constructors"),
    ],
)
def test_a_construct_of_ours_is_named_and_not_judged(opened, main, construct):
    found = typed(opened(LAMPS % "" + main))
    assert (found.start.typing.holds, found.first_break()) == (None, None)
    assert construct in found.start.typing.reason


def test_integers_strings_and_print_are_judged(opened):
    found = typed(opened(LAMPS % "" + 'int n := 1; n++; print("n" + n + new Lit); -n < 2 && !false'))
    assert all(one.typing.holds for one in found.configurations())


def test_a_counter_that_is_not_given_back_is_noticed(opened, monkeypatch):
    monkeypatch.setattr(fickle_mt, "release_effect", lambda world, thread: None)
    found = typed(opened(LAMPS % "" + "(new Lit).dim()"))
    assert first_break(found) == ("retⁿ", "γ: γ(Lamp) is -1, but the threads make it 0")


def test_a_field_of_the_wrong_type_is_noticed(opened, monkeypatch):
    monkeypatch.setattr(state, "initial_field_value", lambda field: "dim")
    found = typed(opened(LAMPS % "" + "new Lit;"))
    assert first_break(found) == ("new", "the heap: its value ◁ int fails, since ι₁.watts holds a `String`")


def test_a_lock_that_is_taken_twice_is_noticed(opened, monkeypatch):
    monkeypatch.setattr(choice, "_may_enter", lambda world, thread, call: True)
    program = opened("state class A { state S { void run() { } } } spawn(new A()).run();", "statej")
    found = typed(program, threads=(1, 1, 1, 2))
    assert first_break(found) == ("R-INVK-1", "the locks: threads 1 and 2 both hold the lock of ι₁")


def test_a_missing_attribute_breaks_fsj(opened):
    source = (
        "state class A { state S { int go() { this!!T(1); this!!S; n } } state T(int n) { } } new A().go()"
    )
    found = typed(opened(source, "statej", unchecked=True))
    assert "has no attribute `n`" in first_break(found)[1] and found.first_break() < len(found.steps)

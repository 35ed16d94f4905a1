"""A step of Fickle_MT or FSJ passes for the paper's only if the rule as printed allows it."""

import pytest
from fickle.ide.programs import ExploreOptions, ReduceOptions, open_program
from fickle.project.analysis import Analysis

ROOT = "root class R { void m() { this⇓S } } state class S extends R { %s } "
TWO_CONSTRUCTORS = """
state class A { A() { this!!S() } state S { } state T { } }
state class B extends A { B() { this!!T() } }
"""
DOOR = "state class D { %s state S { void m(int n) { %s } } } "


@pytest.fixture
def opened(tmp_path):
    def open_text(source):
        path = tmp_path / ("p.statej" if "state S" in source else "p.fickle")
        path.write_text(source, encoding="utf-8")
        return open_program(Analysis(), str(path), unchecked=True)

    return open_text


@pytest.fixture
def steps(opened):
    return lambda source, **options: opened(source).reduce(ReduceOptions(**options)).steps


@pytest.mark.parametrize(
    "source",
    [
        "class C { int n; C() { n := 7 } } new C;",
        ROOT % "int n; S() { n := 7 }" + "new S;",
        "state class C { C() { this!!S; 7 } state S { } } new C();",
    ],
)
def test_a_constructor_returns_by_a_rule_of_ours(steps, source):
    returns = [(step.rule, step.is_ours) for step in steps(source) if step.rule != "val"][-1]
    assert returns == ("constructed", True)


def test_a_subclass_is_made_by_one_r_new(steps):
    (step,) = steps(TWO_CONSTRUCTORS + "new B();")
    assert (step.rule, step.is_ours) == ("R-NEW", False)
    assert str(step.after.parts[0].entries[0].term) == "⟦class: B, state: T⟧"


def test_a_superclass_constructor_that_does_more_is_not_skipped(steps):
    taken = steps(TWO_CONSTRUCTORS.replace("this!!S()", "print(1); this!!S()") + "new B();")
    assert (taken[0].rule, [step.printed for step in taken if step.printed]) == ("construct", ["1"])


def test_a_saved_schedule_goes_through_r_new(opened):
    program = opened(
        TWO_CONSTRUCTORS + "class J { int n; void run() { new B(); n = 1; new B(); n = 2 } }"
        "J j = new J(); spawn(j); new B(); assert j.n != 1;"
    )
    schedule = program.explore(ExploreOptions()).schedule
    assert program.reduce(ReduceOptions(schedule=schedule)).ending.verdict == "assertion"


@pytest.mark.parametrize(
    ("source", "rule", "why"),
    [
        ("class C { int n := 1; } new C;", "new", "initialiser"),
        (ROOT % "int n := 1;" + "(new R).m();", "rec", "initialiser"),
        ("class C { static void m() { } } C.m();", "callˢ", "static"),
        ("int[] a; a.length;", "exc", "field or method"),
        ("if (1) 2 else 3;", "cond", "neither"),
        (DOOR % ("int f;", "") + "new D();", "R-NEW", "no fields"),
        (DOOR % ("int f;", "this!!S") + "new D().m(1);", "R-TRANS", "no fields"),
        (DOOR % ("void k() { }", "") + "new D().k();", "R-INVK-1", "outside the states"),
        (DOOR % ("", "n = 2") + "new D().m(1);", "R-INVK-1", "substituted"),
    ],
)
def test_a_stretched_rule_is_ours_and_says_why(steps, source, rule, why):
    step = next(step for step in steps(source) if step.rule == rule)
    assert step.is_ours and why in step.departure


def test_a_call_that_skips_gamma_is_ours(steps):
    _, call, *_ = steps(ROOT % "" + "(new R).m();", synchronised=False)
    assert (call.rule, call.is_ours) == ("callˢ", True)


def test_a_step_that_no_rule_allows_has_no_papers_name(steps):
    assert steps(ROOT % "" + "(new R).m(1);")[-1].rule == "stuck"


def test_calls_give_their_conditions(steps):
    _, call, *_ = steps(ROOT % "" + "(new S).m();")
    assert call.premises == ("M(P, S, m) = R.m, with the effect ⟨{R}, {}⟩", "|ζ| = 1, γ(R) = 0")
    _, call, *_ = steps(DOOR % ("", "") + "new D().m(1);")
    assert call.premises == ("ι₁ ∉ lockedBy(the other threads)", "mDef(m, D, S) = D.m")


def test_a_waiting_thread_says_what_it_waits_for(steps):
    def waits(step):
        return [entry.waits_for for entry in step.after.parts[-1].entries]

    source = "state class D { state S { void run() { k() } } state T { void k() { } } } spawn(new D()).run();"
    *_, locked, unlocked = steps(source, max_steps=4)
    assert waits(locked) == ["", "the lock of ι₁, which thread 1 holds"]
    assert waits(unlocked) == ["a state of ι₁ that has the method, since mDef(k, D, S) is undefined", ""]
    assert waits(steps("spawn(1 + 1); join();")[1]) == ["every other thread to end", ""]

from pathlib import Path

import pytest
from fickle.calculus.mcl import loading, running
from fickle.calculus.records import ReduceOptions
from fickle.ide.programs import open_program
from fickle.project.analysis import Analysis
from mcl_theorems import stays_well_formed, written
from random_mcl import OWN, loader_files

EXAMPLES = Path(__file__).parents[2] / "examples"
CHILD_FIRST = {"Host": OWN, "Guest": f"if (hasClassDec(c)) {{ {OWN} }} else {{ Host.loadClass(c) }}"}
TWO_COINS = {
    "Guest/Coin.mcl": "class Coin { }",
    "Host/Coin.mcl": "class Coin { }",
    "Host/Mint.mcl": "class Mint { static Coin make() { new Coin() } static int take(Coin c) { 1 } }",
}


def typed(path, unchecked=False, **options):
    return open_program(Analysis(), str(path), unchecked).reduce(ReduceOptions(types=True, **options))


def verdicts(reduction):
    return {one.typing.holds for one in reduction.configurations()}


def test_random_accepted_programs_stay_well_formed(tmp_path):
    seen = {step.rule for seed in range(24) for step in stays_well_formed(seed, tmp_path / str(seed)).steps}
    assert seen >= {"load", "meth", "meth-own", "ret", "new", "sum", "if-t", "if-f", "loaded-class-cache"}


def test_both_levels_are_typed_while_a_request_runs():
    reduction = typed(EXAMPLES / "loaders/parent-first/main.mcl")
    assert verdicts(reduction) == {True}
    assert {"Γ; D; ∅ ⊢[Guest] expression : String", "type(p); ∅ ⊢ request : class"} < {
        *reduction.start.typing.lines
    }
    assert "Γ; D; ∅ ⊢[Host, Guest] expression : String" in reduction.steps[-2].after.typing.lines


def test_a_request_may_end_in_an_error():
    reduction = typed(EXAMPLES / "loaders/parent-first/main.mcl", request="Guest.loadClass(Absent)")
    assert (verdicts(reduction), reduction.ending.verdict) == ({True}, "stuck")


def test_spoofing_fails_the_starred_condition_although_the_run_ends_well():
    reduction = typed(EXAMPLES / "loaders/spoofing/main.mcl", unchecked=True)
    assert (reduction.first_break(), reduction.ending.verdict) == (0, "ok")
    assert reduction.start.typing.reason == (
        "(★) of (meth): the argument `new Badge()` of `admit` has the type Badge@Guest, "
        "where Badge@Host is declared"
    )


def test_an_object_keeps_its_type_when_it_returns_to_another_loader(tmp_path):
    main = written(tmp_path, loader_files(CHILD_FIRST, TWO_COINS, "Mint.take(Mint.make())"))
    assert verdicts(typed(main)) == {True}


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("1 + true", "(sum): `true` has the type bool"),
        ("1 && true", "the rule for `&&`: `1`"),
        ("if (1) { 2 } else { 3 }", "(if): `1`"),
        ("if (true) { 2 } else { false }", "(if): the branches"),
        ('class A { } if (true) { "" } else { new A() }', "(if): the branches"),
        ("x", "(var): `x`"),
        ("f()", "mtype is undefined"),
        ("new B()", "(new): D(ℓ, B) is undefined"),
        ("class A { } A.f()", "mtype is undefined"),
        ("class A { static int f(int n) { n } } A.f()", "takes 1 argument"),
        ("class A { static int f(Object o) { 1 } } A.f(2)", "(meth): the argument `2`"),
        ('class A { static int f(Object o) { 1 } } A.f("")', "(meth): the argument"),
        ("class A { static int f() { true } } A.f()", "in A.f, (mdec): the body has the type bool"),
        ("class A { static B f() { 1 } } 1", "in A.f, (mdec): D(ℓ, B)"),
        ("class A { static int f() { 1 } static int f() { 2 } } A.f()", "(cdec)"),
    ],
)
def test_a_program_that_the_checker_refuses_fails_a_premise(tmp_path, source, reason):
    program = open_program(Analysis(), written(tmp_path, {"main.mcl": source}), True)
    typing = program.reduce(ReduceOptions(types=True)).start.typing
    assert program._linked.errors and typing.holds is False and reason in typing.reason


@pytest.mark.parametrize(
    ("classes", "main"),
    [
        ({}, "if (true) { new Coin() } else { new Mint() }"),
        (
            {"Host/P.mcl": "class P { static Object f(Object a, Object b) { if (true) { a } else { b } } }"},
            "P.f(new Coin(), Mint.make())",
        ),
        ({"Host/F.fickle": "class F { static int f() { 1 } }"}, "F.f()"),
    ],
)
def test_what_the_paper_lacks_is_not_judged(tmp_path, classes, main):
    reduction = typed(written(tmp_path, loader_files(CHILD_FIRST, TWO_COINS | classes, main)))
    assert reduction.start.typing.holds is None and False not in verdicts(reduction)


def test_cms_and_the_sharing_cores_have_no_rules_to_judge_by():
    assert verdicts(typed(EXAMPLES / "loaders/parent-first/main.mcl", engine="cms")) == {None}
    assert verdicts(typed(EXAMPLES / "sharing/delegation.sharing")) == {None}


def test_a_wrong_reduction_rule_is_caught_at_its_step(monkeypatch):
    def breaking_rule():
        reduction = typed(EXAMPLES / "loaders/parent-first/main.mcl")
        return reduction.steps[reduction.first_break() - 1].rule

    def caches_under_the_initiator(request, defined, cache):
        wrong = defined._replace(loader=request.loader)
        return loading.Contraction("load-class-ret", loading.Value(defined), {**cache, request: wrong})

    ret = running.ret
    monkeypatch.setattr(running, "ret", lambda redex, stack, cache: (ret(redex, stack, cache)[0], stack))
    assert breaking_rule() == "ret"
    monkeypatch.setattr(loading, "load_class_ret", caches_under_the_initiator)
    assert breaking_rule() == "load-class-ret"

from pathlib import Path

import pytest
from fickle.calculus.cms.core import printed_text
from fickle.calculus.cms.terms import configuration_text
from fickle.cms import Basic, Const, Halt, Link, Module, Needs, Operator, Sum, Var, reduce, step
from fickle.project.analysis import Analysis
from fickle.project.linking import link
from fickle.translate.cms import to_cms
from programs import linked, outcome
from random_mcl import arithmetic_program

TWO = Const(value=2)
X, Y = {"X": "X"}, {"Y": "Y"}
EXAMPLES = Path(__file__).parents[2] / "examples" / "loaders"


def plus_one(variable):
    return Operator("+", (Var(variable), Const(value=1)))


def needing(variable):
    inner = Basic(Module({"x": "X", "y": "Y"}, {"X": TWO}), plus_one(variable))
    return Link(Y, Sum(Link(X, inner), Module(outputs={"Y": TWO})))


def test_a_link_that_is_needed_comes_before_the_sum():
    linked_x = Basic(Module({"y": "Y"}, {"X": TWO}, {"x": TWO}), plus_one("x"))
    assert step(needing("x")) == Link(Y, Sum(linked_x, Module(outputs={"Y": TWO})))
    assert reduce(needing("x")) == Const(value=3)


def test_a_link_that_is_not_needed_lets_the_outer_operators_pass():
    summed = Basic(Module({"x": "X", "y": "Y"}, {"X": TWO, "Y": TWO}), plus_one("y"))
    after_sum = step(step(needing("y")))
    assert after_sum == Link(Y, Link(X, summed))
    assert step(after_sum) == Link(X, Link(Y, summed))
    assert step(step(after_sum)) == Link(
        X, Basic(Module({"x": "X"}, summed.module.outputs, {"y": TWO}), plus_one("y"))
    )
    assert step(summed) == Needs("Y", frozenset("XY"))


def test_a_sum_keeps_variables_apart():
    user = Basic(Module({"y": "Y"}, {}, {"z": Const(value=10)}), Operator("+", (Var("y"), Var("z"))))
    assert reduce(Link(Y, Sum(user, Module({}, {"Y": Var("z")}, {"z": TWO})))) == Const(value=12)


def in_cms(program):
    try:
        return printed_text(reduce(to_cms(program))), "ok"
    except Halt as halt:
        return "", halt.verdict


@pytest.mark.parametrize("name", ["parent-first", "child-first", "two-versions"])
def test_examples_agree_with_the_machine(name):
    program = link(Analysis(), str(EXAMPLES / name / "main.mcl"))
    assert in_cms(program) == outcome(program)


def test_a_request_is_all_that_it_loads_with_its_own_class_last():
    text = configuration_text(to_cms(link(Analysis(), str(EXAMPLES / "parent-first" / "main.mcl"))))
    assert "(x(Host, Greeting); x(Guest, Greeting)).text()" in text
    assert "x(Guest, Greeting) : X(Host, Greeting)" in text


def test_random_programs_agree_with_the_machine():
    verdicts = set()
    for seed in range(40):
        source = arithmetic_program(seed)
        program = linked(source, "mcl")
        assert in_cms(program) == outcome(program), source
        verdicts.add(outcome(program)[1])
    assert verdicts == {"ok", "exception"}


def test_deep_recursion():
    source = "class A { static int f(int n) { if (n == 0) { 0 } else { 1 + f(n - 1) } } } A.f(5000)"
    assert in_cms(linked(source, "mcl")) == ("5000", "ok")

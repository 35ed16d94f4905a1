import json
from pathlib import Path

import pytest
from fickle.calculus.cms import core
from fickle.calculus.cms.reduction import applications, basic_in
from fickle.ide.programs import sharing
from fickle.translate.cms import to_cms
from mcl_theorems import is_simulated
from programs import linked
from random_sharing import well_typed

EXAMPLES = Path(__file__).parents[2] / "examples"
NESTED = "class A { static int f(int n) { n + 1 } } class B { static int h() { 4 } } A.f(B.h())"


def compared(fickle, *arguments):
    status, out, _ = fickle("compare", *map(str, arguments), "--format", "json")
    return status, json.loads(out)


def rules(cell):
    return " ".join(line["rule"] for line in cell if "rule" in line)


def test_each_step_of_mcl_stands_beside_those_of_cms(fickle, write):
    status, found = compared(fickle, write("a.mcl", NESTED))
    assert (status, found["agrees"]) == (0, True)
    assert [(rules(mcl), rules(cms), match[0]["text"]) for mcl, cms, match in found["rows"]] == [
        ("", "", "exact"),
        ("load", "link⁻ link⁻/basic var link⁻/basic", "loose"),
        ("meth", "var c-meth", "loose"),
        ("ret", "", "loose"),
        ("load", "", "loose"),
        ("meth", "c-meth", "exact"),
        ("sum", "c-sum", "exact"),
        ("ret", "", "exact"),
    ]


def test_cms_never_has_the_argument_linked_without_the_receiver():
    """MCL's first step loads `B` alone, so Theorem 5.1 as printed would need ρ to have just x(B)."""
    steps = applications(to_cms(linked(NESTED, "mcl")))
    linked_sets = {tuple(basic_in(applied.outcome).module.locals) for applied in steps}
    assert linked_sets == {(), ("x(A)",), ("x(A)", "x(B)")}


def test_random_programs_are_simulated(tmp_path):
    comparisons = [is_simulated(seed, tmp_path / str(seed)) for seed in range(24)]
    assert {row[2][0].text for one in comparisons for row in one.rows} == {"exact", "loose"}
    assert {one.ending.verdict for one in comparisons} == {"ok", "exception"}


def test_namesakes_and_built_in_classes_are_simulated(fickle, write):
    write("b.mcl", "class A { static int f() { 1 } } class B { static int g() { A.f() } }")
    main = write("a.mcl", 'class A { static int f() { 20 } } "" + new Object() + new A() + (A.f() + B.g())')
    assert compared(fickle, main)[1]["agrees"]


def test_a_wrong_rule_of_cms_is_noticed(fickle, write, monkeypatch):
    monkeypatch.setattr(core, "c_if_t", core.c_if_f)
    status, found = compared(fickle, write("a.mcl", "if (true) { 1 } else { 2 }"))
    assert (status, found["agrees"], found["rows"][-1][2]) == (70, False, [{"text": "none"}])


@pytest.mark.parametrize(
    ("name", "source", "status"),
    [
        ("a.mcl", "1 / 0", 3),
        ("a.mcl", "class A { static int f() { A.f() } } A.f()", 4),
        ("a.sharing", "class A { A a } a.a = this", 3),
        ("a.sharing", "class A { m() { m() } } m()", 4),
    ],
)
def test_runs_that_do_not_end_well_still_agree(fickle, write, name, source, status):
    outcome, found = compared(fickle, write(name, source), "--max-steps", 20)
    assert (outcome, found["agrees"]) == (status, True)


@pytest.mark.parametrize("name", ["inheritance", "delegation", "concatenation"])
def test_a_sharing_program_runs_in_all_three_cores(fickle, name):
    path = EXAMPLES / "sharing" / f"{name}.sharing"
    status, found = compared(fickle, path)
    assert (status, found["columns"]) == (0, ["Inheritance", "Delegation", "Concatenation"])
    printed = fickle("run", str(path)).out.splitlines()
    assert [[line["text"] for line in cell] for cell in found["rows"][-1]] == [printed] * 3


def test_random_sharing_programs_take_the_same_steps_in_each_core(fickle, write):
    seen = 0
    for seed in range(25):
        status, out, _ = fickle(
            "compare", str(write("a.sharing", str(well_typed(seed).file.text))), "--format=json"
        )
        if status not in (1, 2):
            found, seen = json.loads(out), seen + 1
            assert found["agrees"], seed
            assert all(len({rules(cell).rstrip("*") for cell in row}) == 1 for row in found["rows"]), seed
    assert seen > 10


def test_cores_that_disagree_are_noticed(fickle, monkeypatch):
    monkeypatch.setattr(sharing, "run", lambda program: ([str(program.core)], None, 0))
    status, found = compared(fickle, EXAMPLES / "sharing" / "delegation.sharing")
    assert (status, found["agrees"]) == (70, False)


def test_the_two_sums(fickle):
    status, found = compared(fickle, "--sums")
    assert (status, found["ending"]["message"]) == (0, "the values are 37 and 39")
    assert [*map(rules, found["rows"][1])] == [
        "link⁻/basic var c-sum",
        "sum/link⁻ sum/basic link⁻/swap link⁻/basic var c-sum",
    ]
    assert "except for our (link⁻/swap)" in fickle("compare", "--sums").out
    latex = fickle("compare", "--sums", "--format", "latex").out
    assert latex.isascii() and "[U+" not in latex and "(sum/basic)" in latex


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "give either"),
        (["none.mcl", "--sums"], 2, "give either"),
        (["a.fickle"], 2, "neither an `.mcl` nor a `.sharing` file"),
        (["none.mcl"], 2, "no top-level expression"),
        (["none.sharing"], 2, "no top-level statements"),
        (["bad.mcl"], 1, "type-mismatch"),
        (["bad.sharing"], 1, "unknown-name"),
        (["absent.mcl"], 2, "absent.mcl"),
    ],
)
def test_refusals_name_their_cause(fickle, write, arguments, status, message):
    files = {"a.fickle": "1", "none.mcl": "class A { }", "none.sharing": "class A { }", "bad.mcl": "1 + true"}
    for name, text in (files | {"bad.sharing": "class A { } x = this"}).items():
        write(name, text)
    outcome = fickle("compare", *arguments)
    assert outcome.status == status and message in outcome.err

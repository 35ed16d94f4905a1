"""A step bears a paper's name only if the rule as printed allows it."""

import json
import re
from pathlib import Path

import pytest
from derivation_checker import steps_of, verify

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = {
    "a.fickle": """
root class R { bool on; bool f(bool x) { x } bool g(bool x) { this⇓T; x } bool none() { true } }
state class S extends R { bool own; }
state class T extends R { }
class K { R r; static bool s(bool x) { x } bool risky(bool x) throws Exception { x } }
root class Q { }
""",
    "a.mcl": "class A { static int m(Object o) { 1 } static int n(int x) { x } }",
    "a.statej": "state class L { state U { void m() { } } }",
}
ONLY = "This derivation uses only the paper's rules."


@pytest.fixture
def derive(write, fickle):
    def run(code, *flags, file="a.fickle"):
        write(file, FILES[file])
        this = {"a.fickle": "S", "a.mcl": "A", "a.statej": "L"}[file]
        return fickle("derive", file, "--expr", code, f"--this={this}", *flags).out

    return run


@pytest.mark.parametrize(
    ("code", "rule", "departure"),
    [
        ("if (true) then this⇓T else this⇓T", "cond", None),
        ("if (true) then this else null", "cond", None),
        ("if (this⇓T; true) then true else false", "cond", "re-classify `this`"),
        ("if (x.g(true)) then true else false", "cond", "re-classify `this`"),
        ("if (true) true", "cond", "`else`"),
        ("if (true) then this else x", "cond", "one type"),
        ("if (x instanceof S) then true else false", "cond", "tests of states"),
        ("this.f(x.f(true))", "meth", None),
        ("x.g(true)", "meth", None),
        ("x.f(x.g(true))", "meth", "re-classify `this`"),
        ("f(true)", "meth", "before the dot"),
        ("x.none()", "meth", "one parameter"),
        ("K.s(true)", "meth", "`static`"),
        ("new K().risky(true)", "meth", "`throws`"),
        ("this⇓T; x; true", "seq", None),
        ("bool y := true; y", "seq", "no variable is declared"),
        ('throw new Exception("no"); true', "seq", "`never`"),
        ("spawn(x.f(true))", "spawn", None),
        ("x.on := true", "a-field", None),
        ("x.on := x.g(true)", "a-field", "re-classify `this`"),
        ("x := null", "a-var", None),
        ("this.own", "field", "adds nothing"),
        ("on", "field", "before the dot"),
        ("1", "int", "no such rule"),
    ],
)
def test_a_fickle_step_is_the_papers_only_as_printed(derive, code, rule, departure):
    data = json.loads(derive(code, "--var=x:R", "--format=json"))
    (root,) = data["roots"]
    verify(data)
    assert root["rule"] == rule and data["onlyPapersRules"] == (departure is None)
    assert departure in root["departure"] if departure else root["departure"] is None


@pytest.mark.parametrize(
    ("code", "is_ours"),
    [("A.n(1 + 2)", False), ("n(1)", True), ("A.m(new A())", True), ("new Object()", True)],
)
def test_an_mcl_step_is_the_papers_only_as_printed(derive, code, is_ours):
    data = json.loads(derive(code, "--format=json", file="a.mcl"))
    assert data["holds"] and data["roots"][0]["ours"] == is_ours != data["onlyPapersRules"]


def test_the_premise_of_cond_is_printed_whether_or_not_it_holds(derive):
    held, failed = (derive(f"if ({test}) then true else false") for test in ("true", "this⇓T; true"))
    assert held.startswith("(cond)  ") and "R(P, Γ₁(this)) = R ∉ {}\n" in held
    assert failed.startswith("(cond)*  ") and "R(P, Γ₁(this)) = R ∈ {R}, so the step is ours" in failed


@pytest.mark.parametrize("notation", ["text", "latex", "json"])
def test_each_notation_says_whose_rules_were_used(derive, notation):
    assert ONLY in derive("this⇓T", f"--format={notation}")
    for file in FILES:
        assert "This derivation uses rules of ours:" in derive("1 - 1", f"--format={notation}", file=file)


def test_the_checker_refuses_a_wrong_star_or_verdict(derive):
    data = json.loads(derive("if (this⇓T; true) then x.f(true) else x.none()", "--var=x:R", "--format=json"))
    changes = [
        (data, "onlyPapersRules"),
        *[(one, key) for one in steps_of(data["roots"][0]) for key in ("ours", "departure")],
    ]
    for place, key in changes:
        was, place[key] = place[key], None if place[key] else True
        with pytest.raises(AssertionError, match="does not follow"):
            verify(data)
        place[key] = was
    verify(data)


@pytest.mark.parametrize(
    ("file", "code", "fact"),
    [
        ("a.fickle", "this.m(true)", "M(P, S, m) = Udf"),
        ("a.fickle", "this⇓T; this.own", "F(P, T, own) = Udf"),
        ("a.fickle", "y", "Γ₁(y) = Udf"),
        ("a.fickle", "this.f(this)", "P ⊬ S ≤ bool"),
        ("a.fickle", "this⇓K", "P ⊬ K ◇rs"),
        ("a.fickle", "this⇓Q", "R(P, Q) = Q, but R(P, S) = R"),
        ("a.mcl", "A.gone(1)", "mtype(Γ(A), gone) = Udf"),
        ("a.mcl", "gone(1)", "mtype(Γ(A), gone) = Udf"),
        ("a.statej", "this!!V", "attributes(L, V) = Udf"),
    ],
)
def test_a_premise_that_fails_is_written_out(derive, file, code, fact):
    out = derive(code, file=file)
    assert f"─ {fact}\n" in out and "✗" in out


def test_a_failed_star_is_named(fickle):
    status, out, _ = fickle("derive", str(EXAMPLES / "loaders/spoofing/main.mcl"), "main")
    assert status == 1 and "(★) fails, as D̃(Host, Badge) = Badge@Host, not Badge@Guest" in out


@pytest.mark.parametrize(
    ("file", "subject", "shown"),
    [
        ("loaders.mcl", ["Host"], "it declares class loadClass(cname)"),
        ("loaders.mcl", ["Guest"], "no `hasClassDec`"),
        ("loaders.mcl", ["--expr", "Host.loadClass(Tax)"], "(c)  "),
        ("host/old.mcl", ["Archive"], "(sum-1)  "),
        ("main.mcl", ["main"], "(sum-2)  "),
    ],
)
def test_both_levels_of_mcl_have_their_side_conditions(fickle, file, subject, shown):
    command = ["derive", str(EXAMPLES / "loaders/two-versions" / file), *subject]
    assert shown in fickle(*command).out
    verify(json.loads(fickle(*command, "--format=json").out))


def test_latex_draws_sibling_premises_side_by_side_or_names_them(derive):
    def first_tree(code):
        return re.search(
            r"\\fitted\{\\nabla_\{1\}.*?(?=\n\\)", derive(code, "--var=k:R", "--format=latex"), re.S
        )[0]

    wide, narrow = first_tree("this.f(k.f(true))"), first_tree("true; false")
    assert wide.count(r"\byrule") == 1 and r"\nabla_{2}\colon" in wide and r"\nabla_{3}\colon" in wide
    assert narrow.count(r"\byrule") == 3 and r"\noalign" not in narrow

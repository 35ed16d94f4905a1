import json
import re
import subprocess

import pytest
from tools import need

CLASSES = """root class R { void flip() { this⇓B } }
state class B extends R { int b; }
state class A extends R { int a; %s }
"""


@pytest.fixture
def derive(write, fickle):
    def run(member, *flags, name="A.m"):
        write("a.fickle", CLASSES % member)
        return fickle("derive", "a.fickle", name, *flags)

    return run


def test_each_step_has_its_rule_judgement_and_conditions(derive):
    assert derive("void m(R r) { this⇓B; r.flip() }")[:2] == (
        0,
        """\
(mdec)*  P, A ⊢ void m(R r) ⟨{R}, {}⟩ ◇
├─ (seq)  P, Γ₁ ⊢ { this⇓B; r.flip() } : void ‖ R ‖ ⟨{R}, {}⟩
│  ├─ (recl)*  P, Γ₁ ⊢ this⇓B : B ‖ B ‖ ⟨{R}, {}⟩
│  │  ├─ (this)*  P, Γ₁ ⊢ this : A ‖ A ‖ ⟨{}, {}⟩
│  │  │  └─ Γ₁(this) = A
│  │  ├─ P ⊢ B ◇rs
│  │  ├─ R(P, B) = R(P, A) = R
│  │  ├─ B is not abstract
│  │  └─ adds ⟨{R}, {}⟩
│  └─ (meth)*  P, Γ₂ ⊢ r.flip() : void ‖ R ‖ ⟨{R}, {}⟩
│     ├─ (var)*  P, Γ₂ ⊢ r : R ‖ B ‖ ⟨{}, {}⟩
│     │  └─ Γ₂(r) = R
│     ├─ R(P, Γ₂(this)) = R ∉ {}
│     ├─ {}@R = R, for the receiver
│     ├─ M(P, R, flip) = void flip() ⟨{R}, {}⟩
│     ├─ E(P, R) = {R}
│     ├─ flip is not static, of arity 0
│     ├─ {R}@B = R, for this
│     └─ adds ⟨{R}, {}⟩ ∪ ⟨{}, {R}⟩
└─ ⟨{R}, {}⟩ ⊆ ⟨{R}, {}⟩, the effect of A.m

where
  Γ₁ = this: A, r: R
  Γ₂ = this: B, r: R
  P(A) = state class A extends R { int a; A() ⟨{}, {}⟩; void m(R r) ⟨{R}, {}⟩ }
  P(B) = state class B extends R { int b; B() ⟨{}, {}⟩ }
  P(R) = root class R extends Object { R() ⟨{}, {}⟩; void flip() ⟨{R}, {}⟩ }
  * marks a rule whose name is not the paper's, or a step that needs a rule of ours.

This derivation uses rules of ours:
  mdec: the paper declares only `bool` and classes that are not states.
  meth: the paper's methods have exactly one parameter.
""",
    )


@pytest.mark.parametrize(
    ("member", "failing", "code"),
    [
        ("void m() { flip(); a := 1; print(2) }", "mdec seq a-field", "member-not-in-state"),
        ("void m() { flip(); print(this.a) }", "mdec seq print field", "member-not-in-state"),
        ("void m() { } { 1; this⇓B; print(2) }", "mdec seq recl", "effect-exceeded"),
        ("void m(int n) { m(true); print(2) }", "mdec seq meth", "type-mismatch"),
        ("void m() { if (1) print(2) }", "mdec cond", "type-mismatch"),
        ("int m() { }", "mdec", "type-mismatch"),
        ("int m() { 1; true }", "mdec", "type-mismatch"),
        ("void m() { for (;; nobody) { lost } }", "mdec loop var var", "unknown-name"),
        ("void m() <{}, {}> { }", "mdec", "missing-receive-effect"),
        ("static void m() { this⇓B }", "mdec recl this", "this-unavailable"),
    ],
)
def test_a_failure_stands_in_the_rule_that_it_breaks(derive, member, failing, code):
    status, out, _ = derive(member)
    assert (status, " ".join(re.findall(r"\(([\w-]+)\)\*?  .*⊬", out))) == (1, failing)
    assert f"✗ {code}" in out and ("print(2)" in member) == ("⊢ print(2)" in out)


def test_a_class_goes_on_past_each_error(derive):
    status, out, _ = derive("Lost l; void m(Gone g) { } int n() { b + true } void o() { }", name="A")
    assert status == 1 and out.startswith("(cdec)*  P ⊬ A ◇") and "P, A ⊢ void o()" in out
    assert re.findall(r"✗ ([\w-]+)", out) == [
        "unknown-class",
        "member-not-in-state",
        "type-mismatch",
        "unknown-class",
    ]


def test_an_expression(write, fickle):
    write("a.fickle", CLASSES % "")

    def typed(*flags):
        return fickle("derive", "a.fickle", "--expr", *flags)

    assert "⊢ x.flip() : void ‖ R ‖ ⟨{R}, {}⟩" in typed("x.flip()", "--this=A", "--var=x:R").out
    assert "⊢ x.b + n[0] : int ‖ – ‖ ⟨{}, {R}⟩" in typed("x.b + n[0]", "--var=x:B", "--var=n:int[]").out
    assert typed("this⇓B; a", "--this=A").status == 1
    for flags, why in [
        (["1", "--this=Z"], "no class `Z`"),
        (["1", "--this=A.U"], "no state `U`"),
        (["1", "--var=x:void"], "void"),
        ([""], "one or more statements"),
        (["1", "--var=x:R", "--var=x:R"], "twice"),
    ]:
        status, _, err = typed(*flags)
        assert status == 2 and why in err


def test_json_has_each_step_with_its_place(derive):
    (root,) = json.loads(derive("int m() { 1 }", "--format=json").out)["roots"]
    (step,) = root["premises"]
    assert [step[key] for key in ("rule", "ours", "line", "column", "endColumn")] == ["int", True, 3, 44, 45]
    assert r"\vdash \texttt{1}" in re.sub(r" *(\\texttt)", r" \1", step["conclusion"]["latex"])


def test_sharing(write, fickle):
    write(
        "a.sharing",
        "class M { A a; m() { a = new B; a = new M } }"
        "class A { n() { x() } } class B extends A { x() { } } m()",
    )
    status, out, _ = fickle("derive", "a.sharing", "M")
    assert status == 1 and "B <: A" in out and "concrete B" in out and "✗ type-mismatch" in out
    assert "x ∈ expthis" in fickle("derive", "a.sharing", "A.n").out
    assert "✗ not-concrete" in fickle("derive", "a.sharing", "--expr", "a = new A").out
    assert fickle("derive", "a.sharing", "--expr", "a").out.startswith("(path)*  Γ₁ ⊢ a : A\n")
    assert "⊢ new B : B" in fickle("derive", "a.sharing", "--expr", "new B").out
    status, out, _ = fickle("derive", "a.sharing", "--expr", "a", "--this", "B")
    assert status == 1 and "✗ unknown-name" in out


def test_the_states_of_statej(write, fickle):
    write(
        "a.statej", "state class L { state U { void m() { m() } int n() { this!!U; k } } state V(int k) { } }"
    )
    assert "the call takes {U} to {}" in fickle("derive", "a.statej", "L.m").out
    assert re.search(r"\(field\).*⊬ k .*\n.*\n.*\n.*✗", fickle("derive", "a.statej", "L.n").out)
    out = fickle("derive", "a.statej", "--expr", "k", "--this", "L.V").out
    assert "k is an attribute of each of {V}" in out


def test_names(derive):
    assert "R ⊢ void flip()" in derive("", name="A.flip").out
    assert "A ⊢ A()" in derive("A() { }", name="A.A").out
    assert derive("", name="R.flop")[::2] == (
        2,
        "fickle: error: there is no method `R.flop` with a body. Did you mean `R.flip`?\n",
    )
    status, out, err = derive("void m() { 1 + }")
    assert (status, out) == (1, "") and "syntax-error" in err


def test_statej_has_a_derivation_for_each_body_and_mcl_only_types(write, fickle):
    write("a.statej", "state class L { state U { void m() { this!!V } } state V { void m() { } } }")
    assert fickle("derive", "a.statej", "L.m").out.count("(mdec)") == 2
    assert "(trans)*  P, Γ₁ ⊢ this!!V : L ‖ L in {V}\n" in fickle("derive", "a.statej", "L.U.m").out
    write("a.mcl", "1 + 2")
    assert fickle("derive", "a.mcl", "main").out.startswith("(sum)  Γ; Π₁ ⊢ 1 + 2 : int\n")


def test_mcl_has_the_method_types_of_its_paper(write, fickle):
    write("a.mcl", "class A { static int m(int x, bool y) { x } } A.m(1, true)")
    out = fickle("derive", "a.mcl", "main").out
    assert "└─ mtype(Γ(A), m) = int m(int, bool)\n" in out and "Γ(A) = int m(int, bool)\n" in out


@pytest.mark.parametrize("notation", ["text", "latex"])
def test_stars_are_explained_only_where_there_is_one(write, fickle, notation):
    for operator, has_star in [("+", False), ("-", True)]:
        write("a.mcl", f"1 {operator} 2")
        assert ("marks a rule" in fickle("derive", "a.mcl", "main", "--format", notation).out) == has_star


@pytest.mark.parametrize("last", ["a", "nobody_é"])
def test_the_latex_compiles_whatever_the_text(derive, tmp_path, last):
    need("pdflatex")
    text = r'"\\input{x} $&#^_~% <|> é 字 😀"'
    body = f"String ünï_λ := {text}; {'a := a + 1; ' * 40} if (!(a < 2 || a % 2 != 0)) this!!A; {last}"
    (tmp_path / "out.tex").write_text(derive(f"int m() {{ {body} }}", "--format=latex").out, "ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "out.tex"]
    log = subprocess.run(
        command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, text=True
    ).stdout
    assert "Output written" in log and "Overfull" not in log, log[-2000:]


def test_a_file_that_two_loaders_read_is_judged_under_each(write, fickle):
    loader = "{ static class loadClass(cname c) { defineClass(getClassDec(c)) } }"
    write("loaders.mcl", f"class One {loader} class Two {loader}")
    folders = '[loaders.folders]\nOne = ["one", "both"]\nTwo = ["two", "both"]'
    write("fickle.toml", f'[loaders]\nprogram = "loaders.mcl"\ninitial = "One"\n{folders}')
    write("one/Tax.mcl", "class Tax { static int on() { 1 } }")
    write("two/Tax.mcl", "class Tax { static bool on() { true } }")
    write("both/Use.mcl", "class Use { static int m() { Tax.on() } }")
    one, two, *_ = fickle("derive", "both/Use.mcl", "Use.m").out.split("\n\n")
    assert "⊢[One]" in one and "✗" not in one and "✗ type-mismatch" in two


def test_the_star_is_explained_only_where_there_is_one(write, fickle):
    write("a.mcl", "class A { static int m() { 1 } }\nA.m()")
    status, text = fickle("derive", "a.mcl", "main")[:2]
    assert (status, "(meth)" in text, "*" in text) == (0, True, False)

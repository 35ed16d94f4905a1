import re
import subprocess

import pytest
from cursors import at_cursor
from fickle.ide.features.derivations import derivation
from fickle.source.dialect import Dialect
from random_programs import fickle_program, statej_program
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


def test_each_step_has_its_rule_and_judgement(derive):
    assert derive("void m(R r) { if (true) this⇓B; r.flip() }")[:2] == (
        0,
        """\
(mdec)  A ⊢ void m(R r) ⟨{R}, {}⟩ is well formed
├─ (seq)  A ⊢ { if (true) this⇓B; r.flip() } : void ‖ R ‖ ⟨{R}, {}⟩
│  ├─ (cond)  A ⊢ if (true) this⇓B : void ‖ R ‖ ⟨{R}, {}⟩
│  │  ├─ (true)  A ⊢ true : bool ‖ A ‖ ⟨{}, {}⟩
│  │  ├─ (recl)  A ⊢ this⇓B : B ‖ B ‖ ⟨{R}, {}⟩
│  │  │  └─ R(B) = R(A) = R
│  │  └─ B ⊔ A = R
│  └─ (meth)  R ⊢ r.flip() : void ‖ R ‖ ⟨{R}, {}⟩
│     ├─ (var)  R ⊢ r : R ‖ R ‖ ⟨{}, {}⟩
│     │  └─ Γ(r) = R
│     └─ M(R, flip) = void flip() ⟨{R}, {}⟩
└─ ⟨{R}, {}⟩ ⊆ ⟨{R}, {}⟩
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
        ("void m() { for (;; nobody) { lost } }", "mdec loop var", "unknown-name"),
        ("void m() <{}, {}> { }", "mdec", "missing-receive-effect"),
        ("static void m() { this⇓B }", "mdec recl", "this-unavailable"),
    ],
)
def test_an_ill_typed_method_is_derived_up_to_the_premise_that_fails(derive, member, failing, code):
    status, out, _ = derive(member)
    assert (status, " ".join(re.findall(r"\(([\w-]+)\)  .* : \?$", out, re.MULTILINE))) == (1, failing)
    assert f"✗ {code}" in out.splitlines()[-1] and "(int)  A ⊢ 2" not in out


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
    assert "(trans)  L in U ⊢ this!!V : L ‖ L in V\n" in fickle("derive", "a.statej", "L.U.m").out
    write("a.mcl", "1 + 2")
    assert fickle("derive", "a.mcl", "main").out.startswith("(sum)  ⊢ 1 + 2 : int\n")


@pytest.mark.parametrize(
    ("write", "dialect"), [(fickle_program, Dialect.FICKLE), (statej_program, Dialect.STATEJ)]
)
def test_what_the_checker_accepts_has_a_derivation(write, dialect):
    for seed in range(10):
        analysis, path, _ = at_cursor(write(seed), dialect)
        for name in ["main", *[f"{'S' if dialect is Dialect.FICKLE else 'Z'}.{method}" for method in "abc"]]:
            assert derivation(analysis, path, name, "text").holds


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
    one, two = fickle("derive", "both/Use.mcl", "Use.m").out.split("\n\n")
    assert "Use@One" in one and "✗" not in one and "✗ type-mismatch" in two

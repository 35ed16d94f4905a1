"""Promises, targets and threads reach across files, and an edited analysis still equals a new one."""

import random

import pytest
from fickle.project.analysis import Analysis
from fickle.source.text import Text

PROMISES = ["", "", "⇓A", "⇓B", "⇓R", "⇓K"]
MOVES = ["", "this⇓A", "this⇓B", "n()", "m()", "assert this instanceof A", "this⇓A; new K"]
USES = ["", "spawn(1)", "new K", "L.go()", "new L", "var x := new A; x.m(); x.a", "new B.n()"]
CLIENTS = [
    "var x := new A; x.a",
    "var x := new A; x.m(); x.b",
    "var x := new B; x.n(); x.a; new K",
    "var x := new A; L.go(); x.a",
    "R x; while (x instanceof A) { x.a; x.m() }",
]
CHOICES = {
    "r": ["root class R { void m() @ { % } void n() @ { % } }"],
    "a": ["state class A extends R { int a; }", "state class A extends R { int a; void m() @ { % } }"],
    "b": [f"state class B extends {above} {{ int b; void n() @ {{ % }} }}" for above in "RRA"],
    "k": ["class K { void f() { # } }", "class K extends L { }", "class K { R L; void f() { L.m() } }", ""],
    "l": ["class L { static void go() { # } }"] * 4 + ["class L { static void go() { } } class var { }"],
    "main": CLIENTS,
    "user": [f"class User {{ void use() {{ {client} }} }}" for client in CLIENTS],
}
FILLINGS = {"@": PROMISES, "%": MOVES, "#": USES}

PROTOCOL_CLIENTS = [
    "var x := new A; var y := new A; new K.f(x, y); x.a; y.a",
    "var x := new K.make(null); new K.make(x).m(); x.a",
    "var x := new A; L.give(x, null).m(); L.use(x)",
    "var x := new A; var y := new A; while (new K.f(y, null)) { y.a; x.a; y := L.give(x, y) }",
    "var x := new A; try { new K.f(new A, x) } catch (Exception e) { L.use(x) }",
]
PROTOCOL_CHOICES = {
    "r": ["root class R { R r; void m() ⇓B { this⇓B } } state class A extends R { int a; }"],
    "b": ["state class B extends R { }", "state class B extends R { void m() { r.m(); this⇓B } }"],
    "k": ["class K { bool f(R p, R q) @ { %; ? } R⇓A make(R p) { R q; # } }"],
    "sub": [
        "",
        "class Sub extends K { bool f(R p, R q) { %; ? } }",
        "class Sub extends K { R⇓A make(R q) { R p; # } }",
    ],
    "l": ["class L { static R give(R p, R q) { %; # } static int use(R~ p) { 0 } }"],
    "main": [*PROTOCOL_CLIENTS, "var x := new A; spawn(x.m()); L.use(x)"],
    "user": [f"class User {{ void use() {{ {client} }} }}" for client in PROTOCOL_CLIENTS],
}
PROTOCOL_FILLINGS = {
    "@": ["", "", "{R}", "⟨{R}, {}⟩", "p⇓A else R", "q⇓B"],
    "%": ["1", "1", "p.m()", "q.m()", "p.r.m()", "new A.m()", "new K.f(q, p)", "L.give(p, q).m()"],
    "?": ["true", "p instanceof A", "new K.f(p, q)"],
    "#": ["new A", "new A", "null", "assert p instanceof A; p", "new K.make(q)", "L.give(q, p)"],
    "~": ["", "⇓A", "⇓A", "⇓B"],
}
FAMILIES = {"promises": (CHOICES, FILLINGS), "protocols": (PROTOCOL_CHOICES, PROTOCOL_FILLINGS)}


def written(rng, forms, fillings):
    return "".join(rng.choice(fillings.get(mark, [mark])) for mark in rng.choice(forms))


def answers(analysis, files, asked):
    for path, content in files.items():
        analysis.open(path, Text.of(content))
    return {
        path: [
            (d.code, d.span[1:], d.message, d.notes, [(r.at.span[1:], r.message) for r in d.related])
            for d in analysis.diagnostics(path)
        ]
        for path in asked
    }


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("family", FAMILIES)
def test_incremental_equals_fresh(family, seed, tmp_path):
    choices, fillings = FAMILIES[family]
    rng, analysis = random.Random(seed), Analysis()
    (tmp_path / "fickle.toml").write_text("")
    files = {str(tmp_path / f"{name}.fickle"): written(rng, choices[name], fillings) for name in choices}
    codes = set()
    for _ in range(60):
        name = rng.choice([*choices])
        files[str(tmp_path / f"{name}.fickle")] = written(rng, choices[name], fillings)
        asked = rng.sample(sorted(files), rng.choice([2, len(files)]))
        found = answers(analysis, files, asked)
        assert found == answers(Analysis(), files, asked[::-1]), files
        codes |= {code for diagnostics in found.values() for code, *_ in diagnostics}
    assert codes >= {"broken-promise", "member-not-in-state"}


def test_a_spawn_typed_in_another_file_reaches_the_main_program(tmp_path):
    analysis, main, other = Analysis(), str(tmp_path / "main.fickle"), str(tmp_path / "other.fickle")
    (tmp_path / "fickle.toml").write_text("")
    analysis.open(main, Text.of("var x := new A; x.a"))
    for body, codes in [("1", []), ("spawn(1)", ["member-not-in-state"]), ("2", [])]:
        text = f"root class R {{ void m() {{ {body} }} }} state class A extends R {{ int a; }}"
        analysis.open(other, Text.of(text))
        assert [found.code for found in analysis.diagnostics(main)] == codes

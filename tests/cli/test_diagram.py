import re
import subprocess
from pathlib import Path

import pytest
from fickle.source.dialect import dialect_of
from tools import need

EXAMPLES = Path(__file__).parents[2] / "examples"


def edges(mermaid):
    labels = dict(re.findall(r'^ +(g\d+n\d+)\W+?"(.*)"', mermaid, re.MULTILINE)[::-1])
    found = re.findall(r'(g\d+n\d+) -\.?->\|"(.*)"\| (g\d+n\d+)', mermaid)
    return sorted(f"{labels[source].strip()} {label} {labels[target]}" for source, label, target in found)


@pytest.fixture
def drawn(write, fickle):
    def draw(name, source, only):
        write(name, source)
        status, out, _ = fickle("diagram", name, "--only", only)
        assert status == 0
        return edges(out)

    return draw


def test_edges_follow_the_class_of_this(drawn, write):
    write("other.fickle", "state class D extends A { void far() { this⇓B } }")
    source = """root class R { void reset() { this⇓A } }
        state class A extends R { void twice() { this⇓B; this⇓C } void after(R r) { r.reset(); this⇓C } }
        state class B extends R { void fork(bool b) { if (b) this⇓A; this⇓R } }
        state class C extends R { void spin() { while (true) this⇓A } }"""
    assert drawn("a.fickle", source, "states") == [
        *["A fork R", "A spin A", "A twice B", "B fork A", "B fork R", "B twice C"],
        *["C spin A", "D far B", "D is a A", "R A.after C", "R reset A"],
    ]


def test_promises_and_tests_give_edges(drawn):
    source = """abstract root class R { abstract void reset() ⇓A;
          void go() { if (this instanceof A) this⇓B } }
        state class A extends R { void reset() { } void start() ⇓B { go(); assert this instanceof B } }
        state class B extends R { void reset() { this⇓A } void stop() ⇓A { reset() } }"""
    assert drawn("a.fickle", source, "states") == [
        "A go B",
        "A start B",
        "B reset A",
        "B stop A",
        "R reset A",
    ]


def test_a_deciding_method_is_a_fork(drawn, fickle):
    source = """abstract root class R { }
        state class A extends R {
          bool ask(bool b) ⇓B else C { if (b) { this⇓B; true } else { this⇓D; this⇓C; false } } }
        state class B extends R { } state class C extends R { } state class D extends R { }"""
    assert drawn("a.fickle", source, "states") == [" false C", " true B", "A ask  ", "A ask D", "D ask C"]
    assert '{" "}' in fickle("diagram", "a.fickle").out
    assert fickle("diagram", "a.fickle", "--format=dot").out.count("shape=diamond") == 1


def test_promises_about_parameters_are_drawn(drawn):
    source = """root class R { } state class A extends R { void go() ⇓B { this⇓B } }
        state class B extends R { }
        class K { static void push(R⇓A r) r⇓B { r.go() } void keep(R⇓A r) r⇓A { }
          bool isA(R r) r⇓A else R { r instanceof A } }"""
    found = drawn("a.fickle", source, "states")
    assert found == [" false R", " true A", "A K.push(r) B", "A go B", "R K.isA(r)  "]


def test_transitions_are_those_of_each_class(drawn, write):
    write(
        "base.statej",
        "state class L { state A { void go() { this!!B } void hop() { this!!A } } state B { } }",
    )
    source = """state class M extends L { state A { void go() { super.go(); this!!C } void hop() { } }
        state C { } void any() { this!!A } }"""
    assert drawn("a.statej", source, "states") == [
        " new A",
        "A any A",
        "A go B",
        "B any A",
        "B go C",
        "C any A",
    ]


def test_hierarchies(drawn):
    assert drawn("a.fickle", "class A { } class B extends A { }", "hierarchy") == ["B extends A"]
    assert drawn("a.sharing", "object A { } object B embeds A { }", "hierarchy") == ["B embeds A"]


def test_loader_delegation_names_the_classes_found_that_way(fickle):
    out = fickle("diagram", str(EXAMPLES / "loaders/plug-in/main.fickle"), "--only=loaders").out
    assert edges(out) == ["Guest Document and Published Host"]


def test_names_are_neither_keywords_nor_markup(drawn):
    source = "root class end { void __a_b__() { this⇓end } }"
    assert drawn("a.fickle", source, "states") == ["end #95;#95;a_b#95;#95; end"]


def test_a_file_with_errors_is_drawn_all_the_same(write, fickle):
    write("a.fickle", "root class R { } state class S extends R { void m() { this⇓R; 1 + } }")
    status, out, err = fickle("diagram", "a.fickle")
    assert status == 1 and "S m R" in edges(out) and "1 error" in err


def test_graphviz_draws_every_example(write, fickle):
    need("dot")
    write("a.fickle", "root class graph { void édge() { this⇓node } } state class node extends graph { }")
    examples = sorted(path for path in EXAMPLES.rglob("*") if dialect_of(path.name))
    with_edges = set()
    for path in [*examples, Path("a.fickle")]:
        status, text, err = fickle("diagram", str(path), "--format=dot")
        # Some examples show an error, and are drawn all the same.
        assert status in (0, 1), err
        svg = subprocess.run(
            ["dot", "-Tsvg"], input=text, capture_output=True, encoding="utf-8", check=True
        ).stdout
        assert svg.count('class="edge"') == text.count(" -> ")
        if " -> " in text:
            with_edges.add(path.suffix)
    assert with_edges == {".fickle", ".statej", ".mcl", ".sharing"} and ">édge<" in svg

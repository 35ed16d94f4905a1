"""The premises that the rules note when a proof is asked for."""

import shutil
from pathlib import Path

import pytest
from cursors import at_cursor
from fickle.check import failures
from fickle.check.messages import report
from fickle.check.model import proof as p
from fickle.check.model.record import Failure
from fickle.check.model.subtyping import apply_phi, fits
from fickle.project.analysis import Analysis
from fickle.source.dialect import Dialect
from fickle.source.limits import deep_recursion
from fickle.source.text import Text
from random_programs import fickle_program, statej_program

KETTLE = """
root class Kettle { int size; int boil() {Kettle} { this⇓Hot; 1 } void fill(int n) { } }
state class Hot extends Kettle { int heat; }
state class Cold extends Kettle { void m(Kettle k, bool b) { %s } }
"""


def view_of(source, dialect="fickle"):
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    return analysis.views(path)[0]


def class_of(view, name):
    return next(cls for cls in view.program.table.classes_in(view.scope, view.file) if cls.name == name)


def shown(value):
    if isinstance(value, frozenset):
        return "{" + " ".join(sorted(map(shown, value))) + "}"
    if type(value) is tuple:
        return " ".join(map(shown, value))
    return value.name if isinstance(value, p.Role | p.Whose | p.Local | p.State) else str(value)


def lines(inference, anchor=None):
    def show(value):
        return anchor.text[value.start : value.end].decode() if isinstance(value, p.Node) else shown(value)

    return [f"({inference.rule})"] + [
        f"{type(one).__name__} {', '.join(map(show, vars(one).values()))}" for one in inference.premises
    ]


@deep_recursion()
def step(view, cls, text):
    method = class_of(view, cls).members.methods["m"]
    steps, anchor = view.program.proof(method).steps, method.anchor
    return lines(next(steps[n] for n in steps if anchor.text[n.start : n.end].decode() == text), anchor)


def in_cold(text):
    return step(view_of(KETTLE % text), "Cold", text)


def test_a_method_is_looked_up_after_its_arguments():
    assert in_cold("this.fill(k.boil())") == [
        "(meth)",
        "Typed this",
        "Typed k.boil()",
        "Applied {Kettle}, Cold, Kettle, RECEIVER",
        "MethodLookup Kettle, Kettle.fill",
        "Applicable Kettle.fill, 1",
        "Subtype k.boil(), int, int, ARGUMENT",
        "Applied {}, Kettle, Kettle, THIS",
        "Adds Kettle.fill, ⟨{}, {}⟩, ⟨{}, {Kettle}⟩",
    ]


def test_a_lookup_names_the_class_in_which_it_was_made():
    assert in_cold("size") == [
        "(field)",
        "ThisLookup Cold",
        "Applied {}, Cold, Cold, RECEIVER",
        "FieldLookup Cold, Kettle.size",
    ]


def test_an_assigned_field_is_looked_up_after_the_value():
    assert in_cold("this.size := k.boil()") == [
        "(a-field)",
        "Typed this",
        "Typed k.boil()",
        "Applied {Kettle}, Cold, Kettle, RECEIVER",
        "FieldLookup Kettle, Kettle.size",
        "Subtype k.boil(), int, int, ASSIGNED",
    ]


def test_the_tests_on_a_target():
    assert in_cold("this⇓Hot") == [
        "(recl)",
        "Typed this",
        "ClassNamed Hot, Hot, None",
        "RootOrState Hot",
        "SameRoot Hot, Cold, Kettle",
        "Concrete Hot",
        "Adds None, ⟨{}, {}⟩, ⟨{Kettle}, {}⟩",
    ]


def test_branches_join():
    assert in_cold("if (b) this⇓Hot else this")[-2:] == [
        "JoinedTypes Hot Cold, Kettle",
        "JoinedClasses Hot Cold, Kettle",
    ]


def test_a_loop_keeps_only_the_turn_from_its_fixed_point():
    inner = "while (b) { this⇓Hot }"
    found = step(view_of(KETTLE % f"while (b) {{ {inner}; this⇓Cold }}"), "Cold", inner)
    assert [line for line in found if line.startswith("Typed")] == ["Typed b", "Typed { this⇓Hot }"]
    assert "JoinedClasses Kettle Hot, Kettle" in found


def test_a_failed_premise_stands_in_its_place():
    found = in_cold("k.fill(b)")
    assert found[4:7] == [
        "MethodLookup Kettle, Kettle.fill",
        "Applicable Kettle.fill, 1",
        "TypeMismatch b, bool, int, ARGUMENT, n, Kettle.fill",
    ]
    assert found[-1].startswith("Adds")


def test_a_transition():
    view = view_of(
        "state class Lamp { state OFF { void m() { this!!ON(1) } } state ON(int watts) { } }", "statej"
    )
    assert step(view, "Lamp", "this!!ON(1)")[-2:] == [
        "StateLookup Lamp, ON",
        "Subtype 1, int, int, ATTRIBUTE",
    ]


@deep_recursion()
def test_the_current_loader_and_its_star(tmp_path):
    shutil.copytree(Path(__file__).parents[2] / "examples/loaders/parent-first", tmp_path, dirs_exist_ok=True)
    (tmp_path / "host/Key.mcl").write_text("class Key { static int fit(Key k) { 1 } }")
    analysis, path = Analysis(), tmp_path / "use.mcl"
    path.write_text("Key.fit(new Key())")
    analysis.open(str(path), Text.of(path.read_text()), Dialect.MCL)
    program, scope, file = analysis.views(str(path))[0]
    proof = program.proof(program.main(scope, file))
    premises = [one for used in proof.steps.values() for one in used.premises]
    assert proof.loader == "Guest"
    assert ("Guest", "Host") in {
        (one.loader, one.cls.scope.tag) for one in premises if type(one) is p.ClassNamed
    }
    assert any(str(one.wanted).endswith("@Host") for one in premises if type(one) is p.SameTags)


@deep_recursion()
def test_a_class():
    view = view_of("class A { void m() { } } class B extends A { int f := 1; void m() { } }")
    proof = view.program.class_proof(class_of(view, "B"))
    assert proof.rule == "cdec"
    assert [type(one) for one in proof.premises] == [
        p.ClassNamed, p.Extends, p.FreshField, p.Subtype, p.SameSignature, p.Within,
    ]  # fmt: skip


@pytest.mark.parametrize("dialect", ["fickle", "statej"])
@deep_recursion()
def test_noted_premises_hold_and_cover_every_step(dialect):
    holds = {
        p.Subtype: lambda one: fits(one.given, one.wanted),
        p.Applied: lambda one: apply_phi(one.phi, one.cls) is one.result,
        p.MethodLookup: lambda one: one.cls.is_subclass_of(one.method.owner),
        p.FieldLookup: lambda one: one.cls.find_field(one.field.name) is one.field,
        p.JoinedClasses: lambda one: all(cls.is_subclass_of(one.result) for cls in one.classes),
    }
    met = set()
    for seed in range(4):
        view = view_of((fickle_program if dialect == "fickle" else statej_program)(seed), dialect)
        for cls in view.program.table.classes():
            for body in cls.members.without_duplicates():
                proof = view.program.proof(body)
                premises = [one for used in (proof.root, *proof.steps.values()) for one in used.premises]
                typed = [one.node for one in premises if isinstance(one, p.Typed)]
                assert len(typed) == len(proof.steps)
                assert set(typed) == set(proof.steps) <= set(view.program.details_without_states(body).facts)
                assert all(holds[type(one)](one) for one in premises if type(one) in holds)
                met |= set(map(type, premises))
    assert met >= set(holds)


def test_every_failure_has_a_handler():
    kinds = {kind for kind in Failure.__subclasses__() if kind.__module__.startswith(failures.__name__)}
    assert kinds == set(report.explain.registry) - {object}

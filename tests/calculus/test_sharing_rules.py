from collections import Counter
from pathlib import Path

import pytest
from fickle.calculus.records import ReduceOptions
from fickle.calculus.sharing.reduction import reduce_sharing
from fickle.ide.programs.sharing import run
from fickle.sharing.cores import Core
from random_sharing import checked, draft, well_typed
from sequential_reductions import part, redex_sequence, rules
from sharing_runs import reduces_as_it_runs

EXAMPLES = Path(__file__).parents[2] / "examples" / "sharing"


def test_random_programs_reduce_as_they_run():
    seen = Counter()
    for seed in range(120):
        program = well_typed(seed)
        if not program.file.main:
            continue
        reduction = reduces_as_it_runs(program)
        seen.update([*rules(reduction), (program.core, reduction.ending.verdict)])
    every_rule = [
        "ASS1",
        "ASS2",
        "CALL1",
        "CALL2",
        "CALL3",
        "RET",
        "SEQ",
        "CLONE",
        "THIS",
        "SELF",
        "FIELD1",
        "FIELD2",
    ]
    assert all(seen[one] for one in [*every_rule, *[(core, "ok") for core in Core]]), seen


def test_programs_that_are_not_checked_get_stuck_where_they_do_in_a_run():
    programs = [checked("\n".join(draft(seed))) for seed in range(20)]
    halts = [run(program).halt for program in programs]
    endings = [reduce_sharing(program, ReduceOptions(5000)).ending for program in programs]
    assert [one.verdict for one in endings] == [halt.verdict if halt else "ok" for halt in halts]
    assert "stuck" in [one.verdict for one in endings]


@pytest.mark.parametrize(
    ("core", "written"),
    [("inheritance", "Device"), ("delegation", "Device"), ("concatenation", "Device, Printer, ℓ₂, ℓ₃")],
)
def test_each_core_writes_a_shared_field_in_its_own_way(core, written):
    reduction = reduce_sharing(checked((EXAMPLES / f"{core}.sharing").read_text("utf-8")), ReduceOptions())
    premises = [one for step in reduction.steps for one in step.premises]
    assert any(one.startswith(f"U(ℳ, ℓ₂, queue, ℓ₄) writes to {written}") for one in premises), premises


def test_a_call_changes_the_current_type_until_it_returns():
    program = checked("class B extends A { m() { super.m() } } class A { A a; m() { a = this } } m()")
    reduction = reduce_sharing(program, ReduceOptions())
    assert rules(reduction) == ["CALL1", "CALL2", "THIS", "ASS1", "RET", "RET"]
    assert redex_sequence(reduction) == ["m()", "super.m()", "this", "a = ℓ₁", "ret(ε)", "ret(ε)"]
    current = [part(step.after, "this")[""].split(", ")[1] for step in reduction.steps]
    assert "".join(current) == "BAAABB"
    assert [reduce_sharing(program, ReduceOptions(bound)).ending.verdict for bound in (5, 6)] == [
        "incomplete",
        "ok",
    ]


@pytest.mark.parametrize(
    ("source", "starred"),
    [
        ("class B extends A { } class A { A a; m() { a = this } } m()", []),
        ("class C extends B { } class B extends A { m() { super.m() } } class A { m() { } } m()", ["CALL1*"]),
        ("class A { static A a } a = this; a = a", ["ASS1*", "FIELD1*", "ASS1*"]),
        ("class B extends A { } class A { static A a } a = this; a = a", []),
        ("object B embeds A { } object A { shared A a } a = self; a = a", ["ASS1*", "ASS1*"]),
        ("object A { shared A a } a = self", []),
    ],
)
def test_a_step_is_starred_only_where_the_printed_rule_would_do_otherwise(source, starred):
    steps = reduces_as_it_runs(checked(source)).steps
    assert [step.rule for step in steps if step.is_ours and step.rule != "RET"] == starred
    assert [step.rule for step in steps if step.departure] == starred

from collections import Counter
from pathlib import Path

import pytest
from fickle.calculus.records import ReduceOptions
from fickle.calculus.sharing.reduction import reduce_sharing
from fickle.calculus.sharing.rules import Rules, body, has_ended
from fickle.ide.programs.sharing import run
from fickle.sharing.cores import Core
from random_sharing import checked, draft, well_typed
from sequential_reductions import part, redex_sequence, rules

EXAMPLES = Path(__file__).parents[2] / "examples" / "sharing"


def heap(program):
    """The last memory, as a run prints it."""
    state, statements = Rules(program), body(program.file.main)
    while not has_ended(statements):
        _, statements = state.step(statements)
    memory, reached = state.memory, {}

    def visit(o):
        if o is not None and o not in reached:
            names = sorted(field.name for field in memory.types[o].fields())
            reached[o] = {a: memory.records[memory.g_field(o, a)][a] for a in names}
            for value in reached[o].values():
                visit(value)

    visit(1)
    names = {None: "null"} | {o: f"#{number}" for number, o in enumerate(reached, 1)}
    texts = {o: ", ".join(f"{a} = {names[v]}" for a, v in fields.items()) for o, fields in reached.items()}
    return [f"{names[o]} {memory.types[o]} {{ {text}{' ' * bool(text)}}}" for o, text in texts.items()]


def test_random_programs_reduce_as_they_run():
    seen = Counter()
    for seed in range(120):
        program, events = well_typed(seed), []
        if not program.file.main:
            continue
        lines, halt, _ = run(program, trace=events.append)
        reduction, text = reduce_sharing(program, ReduceOptions(5000)), str(program.file.text)
        assert reduction.ending.verdict == (halt.verdict if halt else "ok"), text
        assert halt or heap(program) == lines, text
        statements = [rule for rule in rules(reduction) if rule.startswith(("ASS", "CALL"))]
        assert statements == [event.rule for event in events], text
        assert len(redex_sequence(reduction)) == len(reduction.steps)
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

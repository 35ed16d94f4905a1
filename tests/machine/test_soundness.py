"""What the type system promises about runs, on random programs. FICKLE_SEEDS=100:600 tries other clients."""

import os
from collections import Counter
from functools import cache

import pytest
from fickle.check.rules.body import RULES
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore import explorer
from java_runs import run_in_java
from programs import linked, outcome
from random_clients import client_program
from random_programs import fickle_program, statej_program

SEEDS = range(60)
CLIENT_SEEDS = range(*map(int, os.environ.get("FICKLE_SEEDS", "0:12").split(":")))


@cache
def program(seed):
    return linked(fickle_program(seed))


def explore(linked_program, **options):
    return explorer.explore(image_of(linked_program), max_states=20_000, **options)


def test_the_generator_reaches_every_typing_rule():
    reached = set()
    for one in [*map(program, SEEDS), linked(client_program(0))]:
        bodies = [one.main, *[body for cls in one.classes for body in cls.members.bodies()]]
        reached |= {type(node) for body in bodies for node in one.program.details(body).facts}
    assert reached >= set(RULES)


def test_no_schedule_reaches_a_missing_member_or_deadlocks_unless_gamma_is_off():
    assert {explore(program(seed)).verdict for seed in SEEDS} == {"ok"}
    assert any(explore(program(seed), synchronised=False).verdict == "stuck" for seed in SEEDS)


@pytest.mark.parametrize("synchronised", [True, False])
def test_merging_steps_changes_no_verdict_and_no_outputs(synchronised):
    compared = 0
    for one in map(program, SEEDS[:30]):
        merged, plain = [explore(one, synchronised=synchronised, takes_short_cuts=on) for on in (True, False)]
        if plain.verdict != "incomplete":
            assert (merged.verdict, merged.outputs) == (plain.verdict, plain.outputs)
            compared += merged.states < plain.states
    assert compared >= 20


def test_no_client_reaches_a_missing_member_unless_gamma_is_off():
    unsynchronised = set()
    for seed in CLIENT_SEEDS:
        assert outcome(linked(client_program(seed, threads=False)))[1] == "ok", seed
        one = linked(client_program(seed))
        assert explore(one).verdict in ("ok", "incomplete"), seed
        unsynchronised.add("stuck" in unsynchronised or explore(one, synchronised=False).verdict)
    assert "stuck" in unsynchronised


@pytest.mark.parametrize("synchronised", [True, False])
def test_merging_steps_loses_no_outcome_of_a_test(synchronised):
    compared = 0
    for seed in CLIENT_SEEDS[:8]:
        one = linked(client_program(seed))
        merged, plain = [explore(one, synchronised=synchronised, takes_short_cuts=on) for on in (True, False)]
        if plain.verdict != "incomplete":
            assert (merged.verdict, merged.outputs) == (plain.verdict, plain.outputs), seed
            compared += 1
    assert compared >= 4


def test_statej_never_reaches_a_missing_attribute():
    verdicts = Counter()
    for seed in range(40):
        one = linked(statej_program(seed), "statej")
        merged, plain = explore(one), explore(one, takes_short_cuts=False)
        verdicts[merged.verdict] += 1
        assert plain.verdict == "incomplete" or (merged.verdict, merged.outputs) == (
            plain.verdict,
            plain.outputs,
        )
        # A search ends at its first deadlock, so single runs look beyond that.
        verdicts.update(outcome(one, seed=run)[1] for run in range(10))
    assert set(verdicts) == {"ok", "deadlock"}


def test_java_agrees_with_the_machine(tmp_path):
    alone = [linked(fickle_program(seed, threads=False)) for seed in range(12)]
    programs = [*alone, *map(program, SEEDS[:6])]
    programs += [linked(client_program(seed, threads=seed % 3 == 0)) for seed in CLIENT_SEEDS[:9]]
    for one, run in zip(programs, run_in_java(tmp_path, [(one, "notify") for one in programs]), strict=True):
        assert run.status == 0
        assert tuple(run.out.splitlines()) in explore(one).outputs

"""What the type system promises about runs, on random programs. FICKLE_SEEDS=100:600 tries other clients."""

import os
from collections import Counter
from functools import cache

import pytest
from fickle.check.rules.body import RULES
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore import explorer
from fickle.machine.runtime.schedulers import run
from fickle.machine.runtime.state import Machine
from java_runs import run_in_java
from programs import linked
from random_clients import client_program
from random_programs import fickle_program, statej_program
from random_protocols import protocol_program

SEEDS = range(60)
CLIENT_SEEDS = range(*map(int, os.environ.get("FICKLE_SEEDS", "0:12").split(":")))

# One worker runs them all, so that each program is drawn and compiled once.
pytestmark = pytest.mark.xdist_group("soundness")


class Program:
    """A checked program that is compiled once, however often it is run or searched."""

    def __init__(self, source, dialect="fickle"):
        self.linked = linked(source, dialect)
        self.image = image_of(self.linked)

    def verdict_of_a_run(self, **options):
        halt = run(Machine(self.image, lambda line: None), **options)
        return halt.verdict if halt else "ok"

    def explore(self, **options):
        return explorer.explore(self.image, max_states=20_000, **options)


@cache
def program(seed):
    return Program(fickle_program(seed))


@cache
def client(seed, threads):
    return Program(client_program(seed, threads))


@cache
def protocol(seed, threads):
    return Program(protocol_program(seed, threads))


def test_the_generator_reaches_every_typing_rule():
    reached = set()
    for drawn in [*map(program, SEEDS), client(0, threads=True)]:
        one = drawn.linked
        bodies = [one.main, *[body for cls in one.classes for body in cls.members.bodies()]]
        reached |= {type(node) for body in bodies for node in one.program.details(body).facts}
    assert reached >= set(RULES)


def test_no_schedule_reaches_a_missing_member_or_deadlocks_unless_gamma_is_off():
    assert {program(seed).explore().verdict for seed in SEEDS} == {"ok"}
    assert any(program(seed).explore(synchronised=False).verdict == "stuck" for seed in SEEDS)


@pytest.mark.parametrize("synchronised", [True, False])
def test_merging_steps_changes_no_verdict_and_no_outputs(synchronised):
    compared = 0
    for one in map(program, SEEDS[:30]):
        merged, plain = [one.explore(synchronised=synchronised, takes_short_cuts=on) for on in (True, False)]
        if plain.verdict != "incomplete":
            assert (merged.verdict, merged.outputs) == (plain.verdict, plain.outputs)
            compared += merged.states < plain.states
    assert compared >= 20


def test_no_client_reaches_a_missing_member_unless_gamma_is_off():
    synchronised, unsynchronised = set(), set()
    for seed in CLIENT_SEEDS:
        assert client(seed, threads=False).verdict_of_a_run() == "ok", seed
        one = client(seed, threads=True)
        synchronised.add(one.explore().verdict)
        assert synchronised <= {"ok", "incomplete"}, seed
        unsynchronised.add("stuck" in unsynchronised or one.explore(synchronised=False).verdict)
    assert "ok" in synchronised and "stuck" in unsynchronised


def test_no_protocol_reaches_a_missing_member_unless_gamma_is_off():
    synchronised, unsynchronised = set(), set()
    for seed in CLIENT_SEEDS:
        assert protocol(seed, threads=False).verdict_of_a_run() == "ok", seed
        one = protocol(seed, threads=True)
        synchronised.add(one.explore().verdict)
        assert synchronised <= {"ok", "incomplete"}, seed
        unsynchronised.add("stuck" in unsynchronised or one.explore(synchronised=False).verdict)
    assert "ok" in synchronised and "stuck" in unsynchronised


@pytest.mark.parametrize("synchronised", [True, False])
def test_merging_steps_loses_no_outcome_of_a_test(synchronised):
    compared = 0
    for seed in CLIENT_SEEDS[:8]:
        one = client(seed, threads=True)
        merged, plain = [one.explore(synchronised=synchronised, takes_short_cuts=on) for on in (True, False)]
        if plain.verdict != "incomplete":
            assert (merged.verdict, merged.outputs) == (plain.verdict, plain.outputs), seed
            compared += 1
    assert compared >= 4


def test_statej_never_reaches_a_missing_attribute():
    verdicts, compared = Counter(), 0
    for seed in range(40):
        one = Program(statej_program(seed), "statej")
        merged, plain = one.explore(), one.explore(takes_short_cuts=False)
        verdicts[merged.verdict] += 1
        if plain.verdict != "incomplete":
            assert (merged.verdict, merged.outputs) == (plain.verdict, plain.outputs), seed
            compared += 1
        # A search ends at its first deadlock, so single runs look beyond that.
        verdicts.update(one.verdict_of_a_run(seed=schedule) for schedule in range(10))
    assert set(verdicts) == {"ok", "deadlock"} and compared >= 20


def test_java_agrees_with_the_machine(tmp_path):
    alone = [Program(fickle_program(seed, threads=False)) for seed in range(12)]
    programs = [*alone, *map(program, SEEDS[:6])]
    programs += [client(seed, threads=seed % 3 == 0) for seed in CLIENT_SEEDS[:9]]
    programs += [protocol(seed, threads=seed % 2 == 0) for seed in CLIENT_SEEDS[:6]]
    java_runs = run_in_java(tmp_path, [(one.linked, "notify") for one in programs])
    for one, java in zip(programs, java_runs, strict=True):
        assert java.status == 0
        assert tuple(java.out.splitlines()) in one.explore().outputs


def test_java_casts_no_state_that_is_only_passed_on(tmp_path):
    """`pass` and `make` hold no part of γ, so the object leaves its state while they run."""
    one = Program("""
        root class Gate { bool isDown := false; void lower() { this⇓Down; isDown := true } }
        state class Up extends Gate { }
        state class Down extends Gate { }
        class Keeper {
          static Gate⇓Up pass(Gate⇓Up g) { g }
          static Gate⇓Up make() { var g := new Up; spawn(g.lower()); while (!g.isDown) { } pass(g) }
        }
        print(Keeper.make());
    """)
    [java] = run_in_java(tmp_path, [(one.linked, "notify")])
    assert (java.status, java.out) == (0, "Down\n")

"""Fickle_MT and FSJ give the machine's results, on random programs and on the examples."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest
from fickle.ide.programs import ExploreOptions, HasErrorsError, open_program
from fickle.project.analysis import Analysis
from programs import ran, reduced, without_notation
from random_clients import client_program
from random_joins import joining_program, marked_program
from random_programs import fickle_program, statej_program
from random_protocols import protocol_program
from random_threads import threaded_program
from waiting_programs import JOINING, WAITING

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def _without_notation():
    with without_notation():
        yield


@pytest.fixture
def opened(tmp_path):
    def open_text(source, dialect="fickle"):
        path = tmp_path / f"p.{dialect}"
        path.write_text(source, encoding="utf-8")
        return open_program(Analysis(), str(path))

    return open_text


@pytest.mark.parametrize("generate", [fickle_program, client_program])
def test_one_thread(opened, generate):
    for seed in range(10):
        program = opened(generate(seed, threads=False))
        assert reduced(program) == ran(program), seed


def test_protocols(opened):
    for seed in range(2):
        program = opened(protocol_program(seed, threads=False))
        lines, verdict = ran(program)
        assert reduced(program) == (lines, verdict) == (lines, "ok"), seed


def test_what_the_calculi_lack(opened):
    program = opened("""
        class Oops extends Exception { Oops(int n) { super("no " + n) } }
        root class R { int kept = 3; R() { kept++ } void fail() throws Oops { this⇓S; throw new Oops(kept) } }
        state class S extends R { bool fresh; }
        class M { static int half(int n) { if (n < 0) return 0; n /  2 } }
        int[] a := new int[3]; R r := new R; R none;
        for (int i := 0; ; i++) { if (i == 1) continue; if (i > 2) break; a[i] += i + M.half(9) }
        print(a[0]++ + a[0] + a[2] + a.length + M.half(-1));
        try { r.fail() } catch (RuntimeException e) { print(0) } catch (Oops e) { print(e.getMessage() + r) }
        try { r.fail() } catch (Exception e) { print(r instanceof S && !(none instanceof S)) }
        try { a[3] } catch (Exception e) { print(e) }
        try { 1 % 0 } catch (Exception e) { print(e) }
        try { none.kept := 1 } catch (Exception e) { print("" + e + none) }
        assert r.kept == 5
    """)
    lines, verdict = reduced(program)
    assert (lines, verdict) == ran(program)
    assert (lines[:3], verdict) == (("18", "no 4S", "true"), "assertion")


def test_threads_give_an_explored_output_and_follow_saved_schedules(opened):
    sources = [(fickle_program(seed), "fickle") for seed in range(8)]
    sources += [(statej_program(seed), "statej") for seed in range(12)]
    sources += [(threaded_program(seed, kind), kind) for seed in range(12) for kind in ("fickle", "statej")]
    sources += [(joining_program(seed, kind), kind) for seed in range(6) for kind in ("fickle", "statej")]
    sources += [(marked_program(seed), "statej") for seed in range(10)]
    compared = Counter()
    for source, dialect in sources:
        program = opened(source, dialect)
        for sync in (True, False) if dialect == "fickle" else (True,):
            found = program.explore(ExploreOptions(max_states=3_000, synchronised=sync))
            if found.verdict == "ok" and found.outputs_complete:
                for seed in range(3):
                    lines, verdict = reduced(program, seed=seed, synchronised=sync, max_steps=2_000)
                    # Some of these programs are servers, which never end.
                    if verdict != "incomplete":
                        assert (verdict, lines in found.outputs) == ("ok", True), source
                        compared["ended"] += 1
            elif found.schedule:
                lines, verdict = ran(program, schedule=found.schedule)
                expected = lines, "incomplete" if verdict == "hang" else verdict
                assert reduced(program, schedule=found.schedule) == expected, source
            compared[found.verdict] += 1
    assert {"ok", "deadlock", "stuck"} <= set(compared)
    assert compared["ended"] >= 30


def test_examples_without_threads_under_loaders_too():
    compared = 0
    for path in sorted([*EXAMPLES.rglob("*.fickle"), *EXAMPLES.rglob("*.statej")]):
        program = open_program(Analysis(), str(path))
        if program.has_main and "spawn" not in path.read_text(encoding="utf-8"):
            # Some examples show an error.
            with suppress(HasErrorsError):
                assert reduced(program) == ran(program), path
                compared += 1
    assert compared >= 2


def test_a_saved_schedule_reaches_the_exception_of_a_race(opened):
    program = opened("""
        class Link { Link next; int n; }
        Link link := new Link; link.next := new Link;
        spawn(print("cut"); link.next := null);
        link.next.n++; print("counted"); link.next.n++;
    """)
    failures = program.explore(ExploreOptions(finds_all=True)).failures
    assert [failure.verdict for failure in failures] == ["exception"] * 2
    for failure in failures:
        assert reduced(program, schedule=failure.schedule) == ran(program, schedule=failure.schedule)


@pytest.mark.parametrize("name", WAITING)
def test_join_and_idle_threads(opened, name):
    source, lines, verdict = WAITING[name]
    program = opened(source, "statej")
    assert reduced(program) == ran(program) == (lines, verdict)


def test_a_saved_schedule_goes_through_join(opened):
    program = opened(JOINING + "assert tally.n == 0;")
    schedule = program.explore(ExploreOptions()).schedule
    assert reduced(program, schedule=schedule) == (("2",), "assertion")

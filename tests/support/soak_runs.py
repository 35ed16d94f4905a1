"""The soak's rounds that run programs which the checker accepts."""

import random

from fickle.cli.console import Status
from fickle.ide.programs import WAKEUPS, ExploreOptions, open_program
from fickle.project.analysis import Analysis
from fickle.project.linking import link
from invariants import judged_runs
from java_runs import run_in_java
from mcl_theorems import stays_well_formed
from programs import ran, reduced, without_notation
from random_calculi import calculus_program
from random_clients import client_program
from random_joins import joining_program, marked_program
from random_mcl import arithmetic_program, policy_project
from random_programs import fickle_program, loader_project, mcl_program, statej_family, statej_program
from random_protocols import protocol_program
from random_sharing import well_typed
from random_threads import threaded_program
from sharing_runs import reduces_as_it_runs, round_trips

_STATES = 5_000
_JAVA_BATCH = 8
_TEXTS = {
    "fickle": [
        fickle_program,
        client_program,
        lambda seed: fickle_program(seed, threads=False),
        lambda seed: client_program(seed, threads=False),
        lambda seed: threaded_program(seed, "fickle"),
        lambda seed: joining_program(seed // 8, "fickle"),
        protocol_program,
        lambda seed: protocol_program(seed, threads=False),
    ],
    "statej": [
        statej_program,
        statej_family,
        lambda seed: threaded_program(seed, "statej"),
        lambda seed: joining_program(seed, "statej"),
        marked_program,
    ],
    "mcl": [mcl_program, arithmetic_program, loader_project, policy_project, policy_project],
    "sharing": [lambda seed: str(well_typed(seed).file.text)],
}


def write_program(dialect, seed, folder):
    """Gives the texts by path, the main program first."""
    drawn = _TEXTS[dialect][seed % len(_TEXTS[dialect])](seed)
    texts = {f"main.{dialect}": drawn} if isinstance(drawn, str) else drawn
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return {folder / name: text for name, text in texts.items()}


def _opened(dialect, seed, folder):
    path, *_ = write_program(dialect, seed, folder)
    return open_program(Analysis(), str(path))


def _explored(program, **options):
    return program.explore(ExploreOptions(max_states=_STATES, **options))


def _is_exhaustive(found):
    return found.verdict == "ok" and found.outputs_complete


def explore(dialect, seed, folder):
    """No schedule reaches a missing member, and a run gives nothing that the search did not find."""
    program = _opened(dialect, seed, folder)
    found = _explored(program, finds_all=True)
    for failure in found.failures:
        assert failure.verdict != "stuck", failure.message
        assert ran(program, schedule=failure.schedule)[1] == failure.verdict
    for schedule in range(3):
        lines, verdict = ran(program, seed=schedule, max_steps=20_000)
        assert verdict != "stuck", schedule
        if _is_exhaustive(found) and verdict != "incomplete":
            assert verdict == "ok" and lines in found.outputs, (schedule, verdict, lines)
    return 1


def reduce(dialect, seed, folder):
    if dialect == "sharing":
        program = well_typed(seed)
        return int(bool(program.file.main and reduces_as_it_runs(program)))
    program = _opened(dialect, seed, folder)
    if dialect == "mcl":
        return _agrees(reduced(program), ran(program))
    with without_notation():
        found = _explored(program, synchronised=dialect == "statej" or random.Random(seed).random() < 0.8)
        if found.schedule:
            lines, verdict = ran(program, schedule=found.schedule)
            expected = lines, "incomplete" if verdict == "hang" else verdict
            assert (got := reduced(program, schedule=found.schedule)) == expected, (got, expected)
            return 1
        if not _is_exhaustive(found):
            return 0
        lines, verdict = reduced(program, seed=seed, max_steps=20_000)
    # Some of these programs are servers, which never end.
    if verdict == "incomplete":
        return 0
    assert verdict == "ok" and lines in found.outputs, (verdict, lines)
    return 1


def types(dialect, seed, folder):
    """The invariant holds at every step. Every other program has only the constructs of its calculus."""
    if dialect == "mcl":
        return len(stays_well_formed(seed, folder).steps)
    if seed % 2:
        program = _opened(dialect, seed // 2, folder)
    else:
        path = folder / f"main.{dialect}"
        path.write_text(calculus_program(seed, dialect), "utf-8")
        program = open_program(Analysis(), str(path))
    return judged_runs(program, seed, max_steps=1_500)[True]


def _agrees(got, expected):
    if "incomplete" in (got[1], expected[1]):
        return 0
    assert got == expected, (got, expected)
    return 1


def java(dialect, seed, folder):
    """Java's schedule cannot be chosen, so it must end in one of the ways that a whole search has found."""
    batch = []
    for number in range(seed * _JAVA_BATCH, (seed + 1) * _JAVA_BATCH):
        (path, text), *_ = write_program(dialect, number, folder / str(number)).items()
        # Each `while` of these generators spins, and may never end.
        if "while" not in text:
            analysis = Analysis()
            found = _explored(open_program(analysis, str(path)), finds_all=True)
            if found.outputs_complete and not found.limit:
                batch.append((link(analysis, str(path)), WAKEUPS[number % 2], found))
    runs = run_in_java(folder / "java", [one[:2] for one in batch]) if batch else []
    compared = 0
    for (linked, _, found), run in zip(batch, runs, strict=True):
        if run.status == Status.RUN_FAILED:
            is_found = any(failure.verdict in run.err.lower() for failure in found.failures)
        elif run.status == Status.OK and found.failures:
            # A search that finds a failure lists no outputs, so there is nothing to compare with.
            continue
        else:
            is_found = run.status == Status.OK and tuple(run.out.splitlines()) in found.outputs
        assert is_found, (run, str(linked.file.text))
        compared += 1
    return compared


def cms(dialect, seed, folder):
    """Both as `run` reduces the translation, and as `reduce` does."""
    program, lines = _opened(dialect, seed, folder), []
    halt, expected = program.run_in_cms(lines.append), ran(program)
    _agrees(reduced(program, engine="cms", max_steps=500), expected)
    return _agrees((tuple(lines), halt.verdict if halt else "ok"), expected)


def cores(dialect, seed, folder):
    round_trips(well_typed(seed))
    return 1

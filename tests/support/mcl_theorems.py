"""Checks the theorems of Fagorzi and Zucca on one random MCL program that the checker accepts."""

from fickle.calculus.records import ReduceOptions
from fickle.ide.programs import open_program
from fickle.ide.programs.comparisons import compare
from fickle.project.analysis import Analysis
from random_mcl import arithmetic_program, policy_project


def written(folder, files):
    """Write the files of a project, and give the path of its `main.mcl`."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return str(folder / "main.mcl")


def _random_program(seed, folder):
    return written(folder, policy_project(seed) if seed % 3 else {"main.mcl": arithmetic_program(seed)})


def stays_well_formed(seed, folder):
    """Propositions 3.1 and 3.2: every state is well formed, and none is stuck. Gives the reduction."""
    program = open_program(Analysis(), _random_program(seed, folder))
    reduction = program.reduce(ReduceOptions(max_steps=1000, types=True))
    doubts = [one.typing.reason for one in reduction.configurations() if one.typing.holds is not True]
    assert not doubts and reduction.ending.verdict != "stuck", (seed, doubts[:1], reduction.ending)
    return reduction


def is_simulated(seed, folder):
    """Theorem 5.1, at least loosely: CMS keeps level with every step. Gives the comparison."""
    comparison = compare(Analysis(), _random_program(seed, folder), "main.mcl", 1000)
    assert comparison.agrees, seed
    return comparison

"""Holds the typings of a program's reductions against what the papers' theorems promise."""

from collections import Counter

from fickle.ide.programs import ExploreOptions, ReduceOptions
from programs import without_notation


def judged_runs(program, seed, max_steps):
    """Count the configurations of an accepted program's run by `holds`, and under "race" a run that gets
    stuck without γ. No typing may fail with γ. Without it, γ's must fail before the run gets stuck.
    """
    options = ReduceOptions(max_steps=max_steps, seed=seed, types=True)
    with without_notation():
        found = program.reduce(options)
        typings = [one.typing for one in found.configurations()]
        assert found.first_break() is None, typings[found.first_break()]
        counts = Counter(typing.holds for typing in typings)
        if found.calculus == "Fickle_MT" and any(step.thread > 1 for step in found.steps):
            # Few schedules get stuck, so the search is asked for one.
            search = program.explore(ExploreOptions(max_states=5_000, synchronised=False))
            schedule = search.schedule if search.verdict == "stuck" else None
            racing = program.reduce(options._replace(synchronised=False, schedule=schedule))
            if (first := racing.first_break()) is not None:
                assert racing.configurations()[first].typing.reason.startswith("γ: ")
            if racing.ending.verdict == "stuck":
                # Between the two stand at least the re-classification and the step that is stuck.
                assert first <= len(racing.steps) - 2
                counts["race"] += 1
    return counts

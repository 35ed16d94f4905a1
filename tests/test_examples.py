from pathlib import Path

import fickle
import pytest
from fickle.project.analysis import Analysis

EXAMPLES = Path(__file__).parents[1] / "examples"


def test_every_program_states_what_it_does_and_does_it():
    results = fickle.test_path(EXAMPLES).tests
    assert [(one.path, one.case, one.message) for one in results if not one.passed] == []
    analysis = Analysis()
    files = filter(None, map(analysis.parsed, analysis.discover(str(EXAMPLES))))
    programs = {Path(file.path).resolve() for file in files if file.main}
    assert set() < programs <= {Path(one.path).resolve() for one in results}


@pytest.mark.parametrize(
    ("name", "outputs"),
    [
        ("game.fickle", ["soars at 50", "stares"]),
        (
            "statej/semaphore.statej",
            ["first in|first out|second in|second out", "second in|second out|first in|first out"],
        ),
    ],
)
def test_several_outputs_which_marks_cannot_state(name, outputs):
    assert ["|".join(lines) for lines in fickle.explore_path(EXAMPLES / name).outputs] == outputs

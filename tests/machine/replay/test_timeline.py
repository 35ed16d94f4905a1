import random

import pytest
from cursors import at_cursor
from fickle.machine.compile.bodies import image_of
from fickle.machine.replay import timeline as module
from fickle.machine.runtime.outcomes import Halt
from fickle.machine.runtime.snapshot import Snapshots, draft
from fickle.project.linking import link
from fickle.source.dialect import Dialect
from random_programs import fickle_program, statej_program


@pytest.mark.parametrize(
    ("write", "dialect"), [(fickle_program, Dialect.FICKLE), (statej_program, Dialect.STATEJ)]
)
def test_going_back_gives_the_state_that_there_was(write, dialect, monkeypatch):
    monkeypatch.setattr(module, "_CHECKPOINT_EVERY", -40)
    monkeypatch.setattr(module, "_MOST_CHECKPOINTS", 8)
    snapshots, steps_undone = Snapshots(), 0
    for seed in range(12):
        analysis, path, _ = at_cursor(write(seed), dialect)
        timeline, choose = (
            module.Timeline(image_of(link(analysis, path), for_debugging=True), True),
            random.Random(seed),
        )

        def state(timeline=timeline):
            machine = timeline.machine
            return (
                snapshots.capture([*map(draft, machine.threads)]),
                machine.allocated,
                [thread.id for thread in machine.threads],
            )

        states = [state()]
        for attempt in range(4):
            try:
                for thread in timeline.fair_future(attempt):
                    timeline.tick(thread)
                    states.append(state())
                    if timeline.halt:
                        break
            except Halt:
                pass
            time = choose.randrange(len(states) - 1 or 1)
            timeline.go_back(time)
            assert state() == states[time]
            steps_undone += len(states) - 1 - time
            del states[time + 1 :]
    assert steps_undone > 200

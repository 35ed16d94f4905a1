import json

import pytest
from connections import Process
from debugging import Debugger


@pytest.fixture
def launch(stored):
    started = []

    def launch(program, **arguments):
        started.append(Process("dap"))
        debugger = Debugger(started[-1], program, **arguments)
        assert debugger.launched["success"], debugger.launched
        return debugger

    yield launch
    for process in started:
        process.close()


def test_capabilities_and_where_a_launch_starts(launch, stored, still_offers):
    (stored / "spread/wrong.fickle").write_text("print(1);\nint n := true;\n")
    debugger = launch("wrong.fickle", cwd=str(stored / "spread"), unchecked=True, stopOnEntry=True)
    assert (debugger.wait(), debugger.stop["reason"]) == (1, "entry")
    filters = {one["filter"] for one in debugger.offers["exceptionBreakpointFilters"]}
    offered = {name for name, value in debugger.offers.items() if value is True}
    still_offers("dap", {"capability": offered, "filter": filters})


@pytest.mark.parametrize("is_inline", [False, True])
def test_a_saved_schedule_leads_to_its_failure(is_inline, launch, stored):
    schedule = json.loads((stored / "moth.json").read_text()) if is_inline else "moth.json"
    debugger = launch("moth.fickle", schedule=schedule)
    assert (debugger.wait(), debugger.stop["reason"]) == (8, "exception")


def test_seed_and_no_sync_choose_the_run_of_the_command_line(launch, command):
    def output(flags):
        return command(f"run moth.fickle {flags}").out

    unsynchronised = ((seed, output(f"--no-sync --seed {seed}")) for seed in range(200))
    default = output("--no-sync")
    seed, expected = next(
        (n, out) for n, out in unsynchronised if out not in (default, output(f"--seed {n}"))
    )
    debugger = launch("moth.fickle", seed=seed, noSync=True)
    debugger.wait()
    assert debugger.output.splitlines() == expected.splitlines()

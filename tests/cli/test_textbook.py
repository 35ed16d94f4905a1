"""Four exercises of a concurrency course, each right and with a classic bug that the first screen shows."""

from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
SCREEN = 30


def source(name, right="", wrong=""):
    text = (EXAMPLES / name).read_text("utf-8")
    assert right in text
    return text.replace(right, wrong) if right else text


@pytest.mark.parametrize(
    "name", ["statej/barbershop.statej", "statej/smokers.statej", "statej/barrier.statej", "dekker.fickle"]
)
def test_a_right_solution_is_ok(fickle, write, name):
    status, out, _ = fickle("explore", write(Path(name).name, source(name)).name, "--starvation")
    assert status == 0 and out.startswith("ok")


@pytest.mark.parametrize(
    ("name", "change", "verdict", "clues"),
    [
        (
            "statej/barbershop.statej",
            ("      mutex.release();\n      return;", "      return;"),
            "deadlock",
            [
                "thread 2 (Barber.run) waits to call `acquire` on shop.mutex (Sem#2)",
                "(Customer.run) has ended, and was the last to move shop.mutex (Sem#2) out of `POSITIVE`",
                "reads shop.waiting: 1; the thread then ends",
            ],
        ),
        (
            "statej/smokers-deadlock.statej",
            (),
            "deadlock",
            [
                "thread 1 (main) waits to call `acquire` on table.bare (Sem#2)",
                "(Smoker.run) was the last to move table.matches (Sem#5) out of `POSITIVE`",
                "calls Sem.acquire() on table.paper (Sem#4): POSITIVE(1) → ZERO",
            ],
        ),
        (
            "statej/barrier.statej",
            ("    exit.acquire();\n", ""),
            "assertion",
            ["fails in `Worker.run` with round = 2", "last set done[", "barrier.arrived: 2 → 1"],
        ),
        (
            "dekker.fickle",
            ("while (wants[1 - me])", "if (wants[1 - me])"),
            "assertion",
            ["thread 2 (Dekker.work)", "reads dekker.wants[1]: true", "dekker.inside: 1 → 2"],
        ),
    ],
)
def test_the_first_screen_shows_the_bug(fickle, write, name, change, verdict, clues):
    status, out, _ = fickle("explore", write(Path(name).name, source(name, *change)).name, "--starvation")
    screen = "\n".join(out.splitlines()[:SCREEN])
    assert status == 3 and out.startswith(verdict)
    assert [clue for clue in clues if clue not in screen] == []


def test_a_thread_that_starves_in_a_loop_is_told_what_keeps_it_there(fickle, write):
    write("a.fickle", source("dekker.fickle", "while (turn != me) { }", "").replace("turn != me", "true"))
    head = fickle("explore", "a.fickle", "--starvation").out.partition("The steps")[0]
    assert head.startswith("starvation") and "], to true in step" in head and "to false" not in head

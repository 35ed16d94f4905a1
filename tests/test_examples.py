from pathlib import Path

import pytest
from fickle.ide.programs import ExploreOptions, open_program
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.project.analysis import Analysis
from fickle.project.linking import link

EXAMPLES = Path(__file__).parents[1] / "examples"


def linked(name):
    return link(Analysis(), str(EXAMPLES / name))


@pytest.mark.parametrize(
    ("name", "outputs"),
    [
        ("account.fickle", ["the club owes 20|pay 20 first|the club has 5"]),
        (
            "connection.fickle",
            ["not connected|hello is line 1 to the printer|quit is line 2 to the printer|Offline"],
        ),
        ("game.fickle", ["soars at 50", "stares"]),
        (
            "parcel.fickle",
            ["with the morning van, on the way to the library|at the library, signed for by the porter"],
        ),
        (
            "statej/semaphore.statej",
            ["first in|first out|second in|second out", "second in|second out|first in|first out"],
        ),
        ("protocol/right-client.fickle", ["wrong PIN|paid out 20|80 left"]),
        ("statej/buffer.statej", ["1|4|9|16"]),
        ("statej/philosophers.statej", ["eats|eats|eats"]),
        ("loaders/three-deep/main.mcl", ["40"]),
        ("loaders/parent-first/main.mcl", ["hello from the host"]),
        ("loaders/child-first/main.mcl", ["hello from the guest"]),
        ("loaders/two-versions/main.mcl", ["then 110, now 120"]),
        ("loaders/plug-in/main.fickle", ["InReview@Guest|Published@Host"]),
    ],
)
def test_every_schedule_prints_one_of(name, outputs):
    program = linked(name)
    assert program.errors == []
    result = explore(image_of(program))
    assert (result.verdict, ["|".join(lines) for lines in result.outputs]) == ("ok", outputs)


@pytest.mark.parametrize(
    ("name", "options", "verdict"),
    [
        ("livelock.fickle", {}, "hang"),
        ("statej/starvation.statej", {}, "ok"),
        ("statej/starvation.statej", {"starvation": True}, "starvation"),
        ("statej/starvation-cured.statej", {"starvation": True}, "ok"),
        ("statej/idle-server.statej", {}, "deadlock"),
        ("statej/idle-server.statej", {"may_wait": ("Hatch.take",)}, "ok"),
    ],
)
def test_the_verdicts_that_comments_promise(name, options, verdict):
    program = open_program(Analysis(), str(EXAMPLES / name))
    assert program.explore(ExploreOptions(**options)).verdict == verdict


def test_the_examples_that_go_wrong():
    assert explore(image_of(linked("game.fickle")), synchronised=False).verdict == "stuck"
    assert explore(image_of(linked("statej/philosophers-deadlock.statej"))).verdict == "deadlock"
    assert [error.code for error in linked("loaders/spoofing/main.mcl").errors] == ["loader-mismatch"]
    refused = [(error.code, error.span.text) for error in linked("protocol/wrong-client.fickle").errors]
    assert refused == [("member-not-in-state", name) for name in ("eject", "withdraw", "eject")]

import json
from pathlib import Path

import pytest
from hosted import Hosted

FILE = {"uri": "untitled:Untitled-1"}


async def reduction(text, file=FILE, **params):
    host = Hosted()
    await host.ask("initialize", {"capabilities": {}})
    host.tell("textDocument/didOpen", {"textDocument": {"languageId": "fickle", "text": text} | file})
    return (await host.ask("fickle/reduction", {"textDocument": {"uri": file["uri"]}, **params}))["result"]


@pytest.mark.parametrize(("threads", "printed"), [([], ["2", "1"]), ([1, 2], ["1", "2"])])
async def test_the_user_picks_the_thread_in_an_unsaved_text(threads, printed):
    found = await reduction("spawn(print(1)); print(2);", threads=threads)
    assert found["steps"][0]["after"]["movable"] == [1, 2]
    assert [step["printed"] for step in found["steps"] if "printed" in step] == printed


async def test_a_place_needs_no_folder_and_counts_as_the_client_does(tmp_path):
    path = tmp_path / "face.fickle"
    step = (await reduction("/*😀*/ print(1)", {"uri": path.as_uri()}))["steps"][0]
    assert (step["path"], step["column"]) == (str(path), 8)


async def test_a_refusal_names_no_flag(tmp_path):
    refused = (await reduction("class A { }", {"uri": (tmp_path / "a.mcl").as_uri(), "languageId": "mcl"}))[
        "refused"
    ]
    assert refused.endswith("Give a request to a loader, such as `App.loadClass(C)`")


async def test_types_are_given_on_request():
    found = await reduction("print(1)", types=True)
    assert (found["start"]["typing"]["holds"], found["firstBreak"]) == (True, None)


async def test_a_thread_that_cannot_move_leaves_the_steps_so_far():
    found = await reduction("print(1 + 2)", threads=[1, 2])
    assert [step["rule"] for step in found["soFar"]["steps"]] == ["op"]


async def test_refusals_give_their_reason():
    assert await reduction("print(x)") == {"refused": "the program has 1 error"}
    assert "thread 2, which has not started" in (await reduction("print(1)", threads=[2]))["refused"]


@pytest.mark.parametrize(
    ("text", "bound"),
    [
        ("while (true) { }", "of 1000 steps"),
        ("print(1);" * 2_000, "output's size"),
        ("while (true) new int[400000];", "arrays and strings"),
        ('String s := "a"; while (true) s := s + s;', "arrays and strings"),
    ],
    ids=["steps", "terms", "arrays", "strings"],
)
async def test_no_program_holds_the_server(text, bound):
    ending = (await reduction(text, maxSteps=10**9))["ending"]
    assert (ending["verdict"], bound in ending["message"]) == ("incomplete", True)


async def test_an_ill_typed_program_is_stepped_on_request():
    found = await reduction("if (1) 2 else 3", unchecked=True, types=True)
    assert found["firstBreak"] == 0


@pytest.mark.parametrize(
    ("params", "threads"), [({}, [1, 2]), ({"threads": [1]}, [1, 1]), ({"threads": [1, 2]}, [1, 2])]
)
async def test_a_mark_chooses_the_threads_unless_the_request_does(params, threads):
    found = await reduction("spawn(print(1)); print(2); //~ threads 1, 3 //~ threads 2 // why", **params)
    assert [step["thread"] for step in found["steps"][:2]] == threads
    assert any("//~ threads" in sentence for sentence in found["summary"]) == (not params)


def saved(**keys):
    return json.dumps(
        {"format": "fickle-schedule", "version": 1, "verdict": "assertion", "sync": False} | keys
    )


@pytest.mark.parametrize(
    ("schedule", "reason"),
    [
        ("", "not JSON"),
        (saved(turns=[[2, 1]]), "does not fit"),
        (saved(turns=[[1, 10**12]]), "more than 100,000 steps"),
    ],
)
async def test_a_bad_schedule_is_refused(schedule, reason):
    assert reason in (await reduction("while (true) { }", schedule=schedule))["refused"]


async def test_only_the_user_level_of_mcl_stands_beside_cms():
    path = Path(__file__).parents[2] / "examples/loaders/parent-first/main.mcl"
    file = {"uri": path.as_uri(), "languageId": "mcl"}
    steps = (await reduction(path.read_text("utf-8"), file, besideCms=True))["steps"]
    beside = {step["rule"]: " ".join(step["inCms"]["lines"]) for step in steps if "inCms" in step}
    assert list(beside) == ["load", "meth", "ret"]
    assert "(link⁻/basic)" in beside["load"] and "(c-meth)" in beside["meth"] and beside["ret"] == "no step"

import pytest
from hosted import Hosted

LITERALS = {
    "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}
}
COMMANDS = {"experimental": {"commands": {"commands": ["fickle.tryWithOptions", "fickle.recordMarks"]}}}
URI = "untitled:Untitled-1"
FILE = {"textDocument": {"uri": URI}}


async def answer(text, method, capabilities=None, language="fickle", **params):
    host = Hosted()
    await host.ask("initialize", {"capabilities": capabilities or {}})
    host.tell("textDocument/didOpen", {"textDocument": {"uri": URI, "languageId": language, "text": text}})
    return (await host.ask(method, FILE | params))["result"]


async def completed(marked, language="fickle"):
    position = {"line": 0, "character": marked.index("$")}
    found = await answer(
        marked.replace("$", ""), "textDocument/completion", None, language, position=position
    )
    return found and sorted(found["items"], key=lambda item: item["sortText"])


async def test_a_lens_has_the_options_of_its_mark_or_is_not_shown():
    text = "class A { }\n//~ run ok\n//~ explore ok --no-sync --max-states 9 // why\n//~ run oops\n"

    async def lenses(capabilities):
        found = await answer(text, "textDocument/codeLens", capabilities)
        return [(lens["range"]["start"]["line"], *lens["command"].values()) for lens in found]

    plain = (1, "Run", "fickle.run", [URI])
    arguments = [URI, "explore", ["--no-sync", "--max-states", "9"]]
    with_options = (2, "Explore --no-sync --max-states 9", "fickle.tryWithOptions", arguments)
    assert await lenses(COMMANDS) == [plain, with_options]
    assert await lenses({}) == [plain]


async def test_a_sharing_program_has_its_lens():
    lenses = await answer("class A { }\na = new A;", "textDocument/codeLens", language="sharing")
    assert [lens["command"]["title"] for lens in lenses] == ["Run"]


async def test_only_an_expected_error_says_so():
    text = "int a := true; int b := true; //~ type-mismatch\nint c := true;\n"
    items = (await answer(text, "textDocument/diagnostic"))["items"]
    said = [(item["severity"], "expected by the mark" in item["message"]) for item in items]
    assert said == [(1, True), (1, False), (1, False)]


@pytest.mark.parametrize("language", ["fickle", "statej", "mcl", "sharing"])
async def test_marks_are_completed_in_every_dialect(language):
    labels = [item["label"] for item in await completed("//~ $", language)]
    assert labels[:4] == ["explore", "may-wait", "prints", "run"]
    assert "type-mismatch" in labels
    assert "bad-mark" not in labels


@pytest.mark.parametrize(
    ("marked", "labels"),
    [
        ("//~ run $", "assertion deadlock exception ok stuck"),
        ("//~ prints a //~ explore h$", "assertion deadlock exception hang ok starvation stuck"),
        ("//~ run ok --seed=1 --no-sync --m$", "--max-steps --may-wait --unchecked"),
        ("//~ explore ok $", "--max-states --may-wait --no-sync --starvation --unchecked"),
        ("//~ run ok --seed $", ""),
        ("//~ run ok$", ""),
        ("//~ prints r$", ""),
        ("//~ run ok // $", ""),
        ("// //~ run $", ""),
        ('print("//~ run $");', ""),
    ],
)
async def test_a_mark_is_offered_what_fits(marked, labels):
    assert [item["label"] for item in await completed(marked) or []] == labels.split()


async def test_the_code_of_the_line_comes_first_and_replaces_the_whole_word():
    first, *_ = await completed("int a := true; //~ type-$")
    assert (first["label"], first["textEdit"]["range"]["start"]["character"]) == ("type-mismatch", 19)
    first, *_ = await completed("int a := true; //~$")
    assert first["textEdit"]["newText"] == " type-mismatch"


async def test_recording_is_offered_to_a_client_that_can_do_it():
    start = {"line": 0, "character": 0}
    asked = {"range": {"start": start, "end": start}, "context": {"diagnostics": [], "only": ["source"]}}
    assert await answer("print(1);", "textDocument/codeAction", LITERALS, **asked) == []
    (action,) = await answer("print(1);", "textDocument/codeAction", LITERALS | COMMANDS, **asked)
    assert (action["command"]["command"], action["command"]["arguments"]) == ("fickle.recordMarks", [URI])


async def test_tests_and_cases_follow_the_disk_and_unsaved_text(tmp_path):
    named, marked, plain = (tmp_path / name for name in ("a_test.fickle", "b.fickle", "c.fickle"))
    named.write_text("print(1);")
    marked.write_text("print(1); //~ run ok")
    plain.write_text("print(1);")
    host = Hosted()
    await host.ask("initialize", {"capabilities": {}, "rootUri": tmp_path.as_uri()})

    async def cases(path):
        return (await host.ask("fickle/cases", {"textDocument": {"uri": path.as_uri()}}))["result"]

    assert (await host.ask("fickle/tests", {}))["result"] == [named.as_uri(), marked.as_uri()]
    assert await cases(named) == [{"name": "check", "line": 1}, {"name": "run ok", "line": 1}]
    assert await cases(plain) is None
    for path, text in ((marked, "print(1);"), (plain, "print(1);\n//~ explore ok --no-sync")):
        opened = {"uri": path.as_uri(), "languageId": "fickle", "text": text}
        host.tell("textDocument/didOpen", {"textDocument": opened})
    named.unlink()
    assert (await host.ask("fickle/tests", {}))["result"] == [plain.as_uri()]
    assert (await cases(plain))[1] == {"name": "explore ok --no-sync", "line": 2}
    assert await cases(named) is None

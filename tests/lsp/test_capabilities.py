"""A client is sent only what it has declared."""

import pytest
from hosted import Hosted
from language_client import PULLS

FILE = {"uri": "untitled:1"}
TAP = """root class Tap { }
state class Dry extends Tap { }
state class Wet extends Tap {
  int drops;
  /** Stops *all* `of` it. */
  int shut(int turns) { this⇓Dry; drops }
  int other() { this.shut(tru) }
}"""
LITERALS = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}


async def opened(capabilities, text=TAP, language="fickle"):
    host = Hosted()
    host.offers = (await host.ask("initialize", {"capabilities": capabilities}))["result"]["capabilities"]
    host.tell("textDocument/didOpen", {"textDocument": FILE | {"languageId": language, "text": text}})
    return host


async def at(host, method, line=0, column=0):
    place = {"line": line, "character": column}
    params = {"textDocument": FILE, "position": place, "range": {"start": place, "end": place}}
    return (await host.ask(f"textDocument/{method}", params))["result"]


@pytest.mark.parametrize("formats", [None, ["plaintext", "markdown"], ["a-future-format"]])
async def test_plain_text_has_no_markup(formats):
    host = await opened({"textDocument": {"hover": {"contentFormat": formats}}})
    contents = (await at(host, "hover", 5, 7))["contents"]
    assert contents["kind"] == "plaintext" and "Stops *all* of it." in contents["value"]
    assert not set("`\\") & set(contents["value"])
    (signature,) = (await at(host, "signatureHelp", 6, 26))["signatures"]
    assert signature["activeParameter"] == 0
    (shut,) = [item for item in (await at(host, "completion", 6, 21))["items"] if item["label"] == "shut"]
    assert "Stops *all* of it." in signature["documentation"] and "`" not in shut["documentation"]


async def test_causes_go_into_the_message_where_they_cannot_be_related():
    bare = (await at(await opened({}), "diagnostic"))["items"][0]
    able = await opened({"textDocument": {"publishDiagnostics": {"relatedInformation": True}}})
    rich = (await at(able, "diagnostic"))["items"][0]
    assert "relatedInformation" not in bare
    assert bare["message"].endswith(f"untitled:1:6: {rich['relatedInformation'][-1]['message']}")


async def test_symbol_kinds_past_the_first_eighteen_must_be_listed():
    text, listed = "state class A { state ON { } }", {"symbolKind": {"valueSet": list(range(1, 27))}}
    for declared, kind in [({}, 14), (listed, 22)]:
        host = await opened({"textDocument": {"documentSymbol": declared}}, text, "statej")
        assert [one["kind"] for one in await at(host, "documentSymbol")] == [5, kind]
        assert (await host.ask("workspace/symbol", {"query": "ON"}))["result"][0]["kind"] == 14


async def test_options_are_announced_only_to_who_can_read_them():
    offers = (await opened({"textDocument": {"diagnostic": {}}})).offers
    assert (offers["renameProvider"], offers["codeActionProvider"]) == (True, True)
    assert "diagnosticProvider" not in offers and "diagnosticProvider" in (await opened(PULLS)).offers


async def test_an_action_is_a_literal_a_command_or_nothing():
    text = "int count; coutn;"
    assert await at(await opened({}, text), "codeAction", 0, 12) == []
    (literal,) = await at(await opened({"textDocument": {"codeAction": LITERALS}}, text), "codeAction", 0, 12)
    assert "isPreferred" not in literal
    host = await opened({"workspace": {"applyEdit": True}}, text)
    (command,) = await at(host, "codeAction", 0, 12)
    assert command["command"] in host.offers["executeCommandProvider"]["commands"]
    await host.ask("workspace/executeCommand", command)
    assert [one["params"]["edit"] for one in host.received if one.get("method") == "workspace/applyEdit"] == [
        literal["edit"]
    ]
    host.tell("textDocument/didChange", {"textDocument": FILE, "contentChanges": [{"text": " " + text}]})
    assert "has changed" in (await host.ask("workspace/executeCommand", command))["error"]["message"]


async def test_settings_are_ours_or_asked_for():
    host = await opened({"workspace": {"configuration": True}})
    whole = {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}
    off = {"inlayHints": {"thisClass": False, "effects": False}}

    async def has_hints():
        return bool(
            (await host.ask("textDocument/inlayHint", {"textDocument": FILE, "range": whole}))["result"]
        )

    for settings in ({"fickle": off}, {"python": {"x": 1}}):
        host.tell("workspace/didChangeConfiguration", {"settings": settings})
        assert not await has_hints()
    host.tell("workspace/didChangeConfiguration", {"settings": None})
    await host.server.protocol.caught_up()
    (asked,) = [one for one in host.received if one.get("method") == "workspace/configuration"]
    assert asked["params"] == {"items": [{"section": "fickle"}]}
    host.server.protocol.receive(f'{{"id": "{asked["id"]}", "result": [{{}}]}}')
    assert await has_hints()


async def test_a_cancellation_overtakes_its_request_and_ends_its_progress():
    host = await opened(PULLS)
    host.tell("workspace/diagnostic", {"workDoneToken": "t"}, id="begun")
    await at(host, "hover")
    assert host.received[0]["params"]["value"]["kind"] == "begin"
    host.tell("textDocument/documentSymbol", {"textDocument": FILE}, id="queued")
    for request in ("queued", "begun"):
        host.tell("$/cancelRequest", {"id": request})
    await host.ask("shutdown")
    assert {one["id"]: one["error"]["code"] for one in host.received if "error" in one} == {
        "queued": -32800,
        "begun": -32800,
    }
    assert [one["params"]["value"]["kind"] for one in host.received if "method" in one] == ["end"]


async def test_java_habits_are_fixed_together():
    host = await opened({"textDocument": {"codeAction": LITERALS}}, "final int n = 0x10;")
    assert "source.fixAll" in host.offers["codeActionProvider"]["codeActionKinds"]
    start = {"line": 0, "character": 0}
    place = {"textDocument": FILE, "range": {"start": start, "end": start}}

    async def actions(kind):
        context = {"context": {"only": [kind], "diagnostics": []}}
        return (await host.ask("textDocument/codeAction", place | context))["result"]

    (everything,) = await actions("source.fixAll")
    assert [edit["newText"] for edit in everything["edit"]["changes"][FILE["uri"]]] == ["", "16"]
    assert [one["title"] for one in await actions("quickfix")] == ["Remove it", everything["title"]]


async def test_extracting_needs_a_selection_and_switching_notation_is_a_source_action():
    text = "root class R { void m() { print(1 + 2); this!!R } }"
    host = await opened({"textDocument": {"codeAction": LITERALS}}, text)

    async def kinds(selected, **context):
        start = text.index(selected)
        ends = [{"line": 0, "character": at} for at in (start, start + len(selected))]
        place = {"textDocument": FILE, "range": {"start": ends[0], "end": ends[1]}}
        answer = await host.ask(
            "textDocument/codeAction", place | {"context": {"diagnostics": [], **context}}
        )
        return [one["kind"] for one in answer["result"]]

    assert await kinds("print") == []
    assert await kinds("1 + 2") == ["refactor.extract"]
    assert await kinds("print", only=["source"]) == await kinds("!!") == ["source"]

"""What a client sends is understood wherever it can be, and refused by name where it cannot."""

import pytest
import pytest_lsp
from fickle.lsp.parsing import create_converter
from hosted import Hosted

FILE = {"uri": "untitled:1"}
AT = {"line": 0, "character": 1}
HERE = {"textDocument": FILE, "position": AT, "range": {"start": AT, "end": AT}}


@pytest.fixture
async def host():
    host = Hosted()
    completion = {"insertTextMode": 9, "completionItem": {"snippetSupport": True}}
    capabilities = {"textDocument": {"completion": completion, "diagnostic": {}}}
    await host.ask("initialize", {"capabilities": capabilities, "clientInfo": {}, "processId": "x"})
    host.tell("textDocument/didOpen", {"textDocument": FILE | {"languageId": "fickle", "text": "w"}})
    return host


@pytest.mark.parametrize(
    ("method", "more"),
    [
        ("textDocument/completion", {"context": {"triggerKind": 9}}),
        ("textDocument/signatureHelp", {"context": {}}),
        ("textDocument/codeAction", {"context": {"only": [1], "diagnostics": [{"severity": 9}]}}),
        ("textDocument/formatting", {"options": {"tabSize": -1}}),
        ("textDocument/hover", {"position": {"line": 2**40, "character": -1}}),
        ("textDocument/hover", {"textDocument": {"uri": "file://[x"}}),
        ("fickle/diagrams", {"format": None}),
    ],
)
async def test_what_is_not_needed_may_be_wrong(host, method, more):
    assert "result" in await host.ask(method, HERE | more)


async def test_an_unknown_value_leaves_the_rest_of_a_capability(host):
    items = (await host.ask("textDocument/completion", HERE))["result"]["items"]
    assert any(item["insertTextFormat"] == 2 for item in items)


@pytest.mark.parametrize(
    "change", [{"range": None}, {"range": {"start": AT | {"character": 0}, "end": AT}, "rangeLength": -1}]
)
async def test_no_edit_is_dropped(host, change):
    edited = FILE | {"version": 2**33}
    host.tell("textDocument/didChange", {"textDocument": edited, "contentChanges": [change | {"text": "1"}]})
    assert (await host.ask("textDocument/diagnostic", HERE))["result"]["items"] == []


@pytest.mark.parametrize(
    ("params", "message"),
    [
        (HERE | {"position": {"line": "1", "character": 0}}, "the parameter `line` has the wrong type"),
        ({"textDocument": FILE}, "the parameter `position` is missing"),
        ([1], "the parameter `params` has the wrong type"),
    ],
)
async def test_a_refusal_names_the_parameter(host, params, message):
    assert (await host.ask("textDocument/hover", params))["error"] == {"code": -32602, "message": message}


@pytest.mark.parametrize("method", ["textDocument/didSave", "$/setTrace", "$/fickle/refuse"])
async def test_what_is_no_request_is_refused_as_one(host, method):
    assert (await host.ask(method, HERE))["error"]["code"] == -32601


async def test_an_id_of_the_wrong_type_is_answered_and_stalls_nothing(host):
    await host.server.protocol.caught_up()
    host.server.protocol.receive('{"id": [1], "result": 1}')
    assert (await host.ask("shutdown"))["result"] is None
    assert (host.received[0]["id"], host.received[0]["error"]["code"]) == (None, -32600)


async def test_exit_waits_for_the_reply_to_shutdown(host):
    host.tell("workspace/diagnostic", {}, id=1)
    host.tell("shutdown", id=2)
    host.tell("exit")
    await host.server.protocol.caught_up()
    assert ([reply["id"] for reply in host.received[1:]], host.statuses) == ([1, 2], [0])


@pytest.mark.parametrize("client", ["visual-studio-code", "neovim", "emacs"])
def test_a_real_client_loses_no_capability(client):
    declared = pytest_lsp.client_capabilities(client)
    converter = create_converter()
    assert converter.structure(converter.unstructure(declared), type(declared)) == declared

"""The real server process, as VS Code and Neovim speak to it."""

import asyncio
import sys

import pytest
import pytest_lsp
from lsprotocol import types

ROOT = "root class Tap { void turn() { this⇓Dry } }\nstate class Dry extends Tap { int dust; }\n"
USER = "state class Wet extends Tap {\n  int drops;\n  int m() { /*🚰*/ turn(); drops }\n}\n"


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim"],
    config=pytest_lsp.ClientServerConfig(server_command=[sys.executable, "-m", "fickle", "lsp"]),
)
async def client(request, lsp_client: pytest_lsp.LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    capabilities = pytest_lsp.client_capabilities(request.param)
    result = await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    lsp_client.server_capabilities = result.capabilities
    yield
    await lsp_client.shutdown_session()


async def codes(client, uri, wanted):
    if client.server_capabilities.diagnostic_provider:
        params = types.DocumentDiagnosticParams(types.TextDocumentIdentifier(uri))
        assert not client.diagnostics, "pushed although the client pulls"
        return [d.code for d in (await client.text_document_diagnostic_async(params)).items]
    while [d.code for d in client.diagnostics.get(uri, [types.Diagnostic(None, "")])] != wanted:
        await asyncio.sleep(0.01)
    return wanted


@pytest.mark.asyncio
async def test_errors_hover_and_definition_across_files(client, tmp_path):
    root, user = (tmp_path / "root.fickle").as_uri(), (tmp_path / "a user.fickle").as_uri()
    for uri, text in ((root, ROOT), (user, USER)):
        item = types.TextDocumentItem(uri, "fickle", 1, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    assert await asyncio.wait_for(codes(client, user, ["member-not-in-state"]), 60) == ["member-not-in-state"]

    is_utf8 = client.server_capabilities.position_encoding == "utf-8"
    on_turn = types.Position(2, 21 if is_utf8 else 19)
    document = types.TextDocumentIdentifier(user)
    hover = await client.text_document_hover_async(types.HoverParams(document, on_turn))
    assert "⟨{Tap}, {}⟩" in hover.contents.value and "this: Wet" in hover.contents.value
    assert hover.range.start == on_turn
    (place,) = await client.text_document_definition_async(types.DefinitionParams(document, on_turn))
    assert (place.uri, place.range.start.character) == (root, 22)

    change = types.TextDocumentContentChangePartial(
        types.Range(types.Position(0, 31), types.Position(0, 999)), "} }"
    )
    edited = types.VersionedTextDocumentIdentifier(2, root)
    client.text_document_did_change(types.DidChangeTextDocumentParams(edited, [change]))
    assert await asyncio.wait_for(codes(client, user, []), 60) == []
    assert client.messages == []

import json

import pytest
from connections import Process
from language_client import PULLS, Client

DECLARED = {
    "diagnostic": {},
    "rename": {"prepareSupport": True},
    "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
}
WHOLE = {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}


@pytest.fixture
def start(stored):
    started = []

    def start(capabilities=PULLS, **params):
        started.append(Process("lsp"))
        server = Client(started[-1], capabilities, processId=None, rootUri=stored.as_uri(), **params)
        server.tell("initialized", {})
        return server

    yield start
    for process in started:
        process.close()


def opened(server, path):
    document = {"uri": path.as_uri(), "languageId": path.suffix[1:], "version": 1}
    server.tell("textDocument/didOpen", {"textDocument": document | {"text": path.read_text("utf-8")}})
    return {"textDocument": {"uri": path.as_uri()}}


def answer(server, method, params):
    reply = server.ask(method, params)
    assert "error" not in reply, method
    return reply["result"]


def announced(value, path=""):
    """A capability may grow from `true` into a table of options."""
    if isinstance(value, list):
        return {f"{path} has {json.dumps(part, ensure_ascii=False)}" for part in value}
    inner = value.items() if isinstance(value, dict) else ()
    below = {fact for key, part in inner for fact in announced(part, f"{path}.{key}".lstrip("."))}
    return below | ({path} if path and value not in (None, False) else set())


def test_capabilities_and_requests(start, stored, still_offers):
    (stored / "twice.fickle").write_text("class Kite { }\nclass   Kite { }\nprint(new Lrava);")
    server = start(PULLS | {"textDocument": DECLARED})
    still_offers("lsp-capabilities", announced(server.offers))
    moth, twice = opened(server, stored / "moth.fickle"), opened(server, stored / "twice.fickle")

    def at(line, character):
        return moth | {"position": {"line": line, "character": character}}

    larva, grow, call = at(5, 13), at(8, 8), at(13, 6)
    standard = {
        **dict.fromkeys(["hover", "definition", "declaration", "documentHighlight", "prepareRename"], call),
        **dict.fromkeys(["documentSymbol", "foldingRange", "codeLens", "semanticTokens/full"], moth),
        **dict.fromkeys(["inlayHint", "semanticTokens/range"], moth | {"range": WHOLE}),
        "implementation": call,
        "typeDefinition": at(13, 1),
        "references": call | {"context": {"includeDeclaration": True}},
        "completion": at(13, 5),
        "signatureHelp": at(13, 10),
        "selectionRange": moth | {"positions": [call["position"]]},
        "prepareTypeHierarchy": larva,
        "prepareCallHierarchy": grow,
        "rename": call | {"newName": "eat"},
        "codeAction": twice | {"range": WHOLE, "context": {"diagnostics": [], "only": ["quickfix"]}},
        "formatting": twice | {"options": {"tabSize": 2, "insertSpaces": True}},
        "diagnostic": twice,
    }
    asked = {f"textDocument/{name}": params for name, params in standard.items()}
    types, calls = "textDocument/prepareTypeHierarchy", "textDocument/prepareCallHierarchy"
    for method, prepare, place in [
        ("typeHierarchy/supertypes", types, larva),
        ("typeHierarchy/subtypes", types, at(1, 12)),
        ("callHierarchy/incomingCalls", calls, call),
    ]:
        asked[method] = {"item": answer(server, prepare, place)[0]}
    callers = answer(server, "callHierarchy/incomingCalls", asked["callHierarchy/incomingCalls"])
    asked["callHierarchy/outgoingCalls"] = {"item": callers[0]["from"]}
    asked |= {"workspace/symbol": {"query": "Larva"}, "workspace/diagnostic": {"previousResultIds": []}}
    # The protocol fixes the shape of these answers, and allows several.
    assert [method for method, params in asked.items() if not answer(server, method, params)] == []
    assert "duplicate-declaration" in server.codes(twice["textDocument"]["uri"])

    ours = {
        "fickle/thisClass": at(8, 30),
        "fickle/views at a position": larva,
        "fickle/views by name": moth | {"name": "Larva"},
        "fickle/derivation at a position": grow,
        "fickle/derivation as text": moth | {"name": "Larva.grow", "format": "text"},
        "fickle/derivation as latex": moth | {"name": "Larva.grow", "format": "latex"},
        "fickle/derivation as json": moth | {"name": "Larva.grow", "format": "json"},
        "fickle/diagrams": moth,
        "fickle/info": at(8, 30),
        "fickle/reduction": moth | {"threads": [1], "maxSteps": 50, "sync": False},
        "fickle/reduction refused": twice | {"seed": 1},
        "fickle/explanation": {"code": "unknown-class"},
        "fickle/explanation of all": {},
    }
    found = {name: answer(server, name.split()[0], params) for name, params in ours.items()}
    assert found["fickle/thisClass"]["text"] == "this: Winged"
    assert found["fickle/views at a position"]["name"] == found["fickle/views by name"]["name"] == "Larva"
    assert found["fickle/derivation at a position"] == found["fickle/derivation as text"]
    assert "\\documentclass" in found["fickle/derivation as latex"]["text"]
    found["diagram kinds"] = {graph["kind"] for graph in found["fickle/diagrams"]}
    for lens in answer(server, "textDocument/codeLens", moth):
        found[f"lens {lens['command']['command']}"] = dict(enumerate(lens["command"]["arguments"]))
    still_offers("lsp-extensions", found)

    assert answer(server, "shutdown", None) is None
    server.tell("exit")
    assert server.connection.exit_status() == 0


def test_settings_and_pushed_diagnostics(start, stored):
    kinds = ("thisClass", "effects", "loaderTags")
    server = start(
        {"general": {"positionEncodings": ["utf-8"]}},
        initializationOptions={"inlayHints": dict.fromkeys(kinds, False)},
    )
    assert server.offers["positionEncoding"] == "utf-8"
    (stored / "wrong.fickle").write_text("int n := true;")
    assert "type-mismatch" in server.pushed(opened(server, stored / "wrong.fickle")["textDocument"]["uri"])
    files = [opened(server, stored / name) | {"range": WHOLE} for name in ("moth.fickle", "hosted/sum.mcl")]

    def hints(on=None):
        if on:
            settings = {"fickle": {"inlayHints": {kind: kind == on for kind in kinds}}}
            server.tell("workspace/didChangeConfiguration", {"settings": settings})
        found = [hint for file in files for hint in answer(server, "textDocument/inlayHint", file) or ()]
        return {json.dumps([hint["position"], hint["label"]]) for hint in found}

    always = hints()
    each = [hints(kind) - always for kind in kinds]
    assert all(each)
    assert len(set.union(*each)) == sum(map(len, each))

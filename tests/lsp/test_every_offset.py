"""Every request, at every offset of examples that are cut off at random, gets a proper answer."""

import json
import random
from pathlib import Path

import pytest
from fickle.lsp.features import REQUESTS
from fickle.lsp.server import create_server

EXAMPLES = Path(__file__).parents[2] / "examples"
SOURCES = sorted(
    path for path in EXAMPLES.rglob("*") if path.suffix in (".fickle", ".statej", ".mcl", ".sharing")
)
WINDOW = 60
REFUSED = -32803
WHOLE_FILE = ("Symbol", "symbol", "/full", "Lens", "foldingRange", "formatting", "diagrams")


class Wire:
    def write(self, data):
        self.last = json.loads(data.partition(b"\r\n\r\n")[2])


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.relative_to(EXAMPLES).as_posix())
def test_no_request_fails(path):
    wire = Wire()
    server = create_server(wire)

    def send(method, params, **more):
        server.protocol.receive(json.dumps({"method": method, "params": params, **more}).encode())

    send("initialize", {"capabilities": {}}, id=0)
    whole, uri = path.read_text("utf-8"), path.as_uri()
    text = whole[: random.Random(path.name).randrange(len(whole) // 2, len(whole))]
    send("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": path.suffix[1:], "text": text}})
    # All of two examples; of the others, the half-typed end.
    first = 0 if path.name in ("parcel.fickle", "delegation.sharing") else max(0, len(text) - WINDOW)
    for offset in range(first, len(text) + 1):
        at = {"line": text.count("\n", 0, offset), "character": offset - text.rfind("\n", 0, offset) - 1}
        here = {"start": at, "end": at}
        params = {"textDocument": {"uri": uri}, "position": at, "positions": [at], "range": here}
        params |= {"newName": "renamed", "item": {"uri": uri, "selectionRange": here}}
        for method in REQUESTS:
            if offset == first or not method.endswith(WHOLE_FILE):
                send(method, params, id=method)
                assert wire.last["id"] == method
                assert "result" in wire.last or wire.last["error"]["code"] == REFUSED, (wire.last, offset)

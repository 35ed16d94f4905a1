import gc
import json
from pathlib import Path

import pytest
from fickle.lsp.server import create_server

EXAMPLES = Path(__file__).parents[2] / "examples"


class Wire:
    def write(self, data):
        assert b'"error"' not in data


@pytest.mark.parametrize(
    "name",
    [
        "parcel.fickle",
        "statej/semaphore.statej",
        "loaders/spoofing/host/security.mcl",
        "sharing/delegation.sharing",
    ],
)
def test_two_thousand_edits_leave_memory_flat(name):
    server, path = create_server(Wire()), EXAMPLES / name
    document, text = {"uri": path.as_uri()}, path.read_text("utf-8")

    def send(method, params, **more):
        server.protocol.receive(json.dumps({"method": method, "params": params, **more}).encode())

    def edit(numbers):
        """Each brings names of its own: for a class, a member, a use, or a syntax error."""
        for n in numbers:
            old, new = [("{", f"{{ X{n} x{n};"), ("}", f"; y{n}() }}"), (" {", f"{n} {{")][n % 3]
            edited = text.replace(old, new, 1) + "#" * (n % 50 == 0)
            send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": edited}]})
            send("textDocument/diagnostic", {"textDocument": document}, id=n)
            server.diagnostics.work()
        gc.collect()
        return len(gc.get_objects())

    send("initialize", {"capabilities": {}}, id=0)
    send("textDocument/didOpen", {"textDocument": document | {"text": text}})
    settled = edit(range(100))
    assert edit(range(100, 2101)) - settled < 300

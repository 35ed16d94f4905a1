import gc
from pathlib import Path

import pytest
from hosted import Hosted
from language_client import PULLS

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(
    ("name", "edits"),
    [
        ("parcel.fickle", 650),
        ("statej/semaphore.statej", 650),
        ("loaders/spoofing/host/security.mcl", 650),
        ("sharing/delegation.sharing", 2000),
    ],
)
async def test_many_edits_leave_the_number_of_python_objects_flat(name, edits):
    host, path = Hosted(), EXAMPLES / name
    document, text = {"uri": path.as_uri()}, path.read_text("utf-8")

    async def edit(numbers):
        """Each brings names of its own: for a class, a member, a use, or a syntax error."""
        for n in numbers:
            old, new = [("{", f"{{ X{n} x{n};"), ("}", f"; y{n}() }}"), (" {", f"{n} {{")][n % 3]
            assert old in text
            edited = text.replace(old, new, 1) + "#" * (n % 50 == 0)
            host.tell(
                "textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": edited}]}
            )
            assert "result" in await host.ask("textDocument/diagnostic", {"textDocument": document})
            host.server.sweep.work()
        gc.collect()
        return len(gc.get_objects())

    await host.ask("initialize", {"capabilities": PULLS})
    host.tell("textDocument/didOpen", {"textDocument": document | {"text": text}})
    settled = await edit(range(100))
    assert await edit(range(100, 101 + edits)) - settled < 300

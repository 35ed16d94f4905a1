"""Every request, at every offset of examples that are cut off at random, gets a proper answer."""

import random
import re
from pathlib import Path

import pytest
from hosted import Hosted

EXAMPLES = Path(__file__).parents[2] / "examples"
SOURCES = sorted(
    path for path in EXAMPLES.rglob("*") if path.suffix in (".fickle", ".statej", ".mcl", ".sharing")
)
WINDOW = 15
DEEP_IN_A_COMMENT = re.compile(r"//.{3,}\Z")
WITHIN_A_WORD = re.compile(r"(?<=\w)\w|(?<= ) ")
REFUSED = -32803
NOT_ABOUT_TEXT = ("initialize", "initialized", "shutdown", "exit", "workspace/diagnostic")
WHOLE_FILE = ("Symbol", "symbol", "/full", "Lens", "foldingRange", "formatting", "diagrams", "explanation")
SLOW = ("/rename", "/codeAction")


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.relative_to(EXAMPLES).as_posix())
async def test_no_request_fails(path):
    host = Hosted()
    await host.ask("initialize", {"capabilities": {"workspace": {"applyEdit": True}}})
    requests = [
        method
        for method in host.server.protocol.fm.features
        if not method.endswith(NOT_ABOUT_TEXT) and "/did" not in method
    ]
    whole, uri = path.read_text("utf-8"), path.as_uri()
    text = whole[: random.Random(path.name).randrange(len(whole) // 2, len(whole))]
    host.tell(
        "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": path.suffix[1:], "text": text}}
    )
    # All of two examples; of the others, the half-typed end.
    first = 0 if path.name in ("game.fickle", "delegation.sharing") else max(0, len(text) - WINDOW)
    for offset in range(first, len(text) + 1):
        if offset > first and DEEP_IN_A_COMMENT.search(text, 0, offset):
            continue
        at = {"line": text.count("\n", 0, offset), "character": offset - text.rfind("\n", 0, offset) - 1}
        here = {"start": at, "end": at}
        params = {"textDocument": {"uri": uri}, "position": at, "positions": [at], "range": here}
        params |= {"newName": "renamed", "item": {"uri": uri, "selectionRange": here}}
        left_out = WHOLE_FILE + SLOW if WITHIN_A_WORD.match(text, offset) else WHOLE_FILE
        for method in requests:
            if offset == first or not method.endswith(left_out):
                reply = await host.ask(method, params)
                assert "result" in reply or reply["error"]["code"] == REFUSED, (reply, offset)

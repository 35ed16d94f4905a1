"""In examples that are cut off at random, each request about the text gets a result or a proper refusal."""

import random
import re
from pathlib import Path

import pytest
from fickle.source.dialect import dialect_of
from hosted import Hosted

EXAMPLES = Path(__file__).parents[2] / "examples"
SOURCES = sorted(
    path.relative_to(EXAMPLES).as_posix() for path in EXAMPLES.rglob("*") if dialect_of(path.name)
)
DEEP_IN_A_COMMENT = re.compile(r"//.{3,}\Z")
WITHIN_A_WORD = re.compile(r"(?<=\w)\w|(?<= ) ")
REFUSED = -32803
NOT_ABOUT_TEXT = ("initialize", "initialized", "shutdown", "exit", "workspace/diagnostic")
WHOLE_FILE = ("Symbol", "symbol", "/full", "Lens", "foldingRange", "formatting", "diagrams", "explanation")
SLOW = ("/rename", "/codeAction")
NEVER_REFUSED = {f"textDocument/{name}" for name in ("hover", "completion", "definition", "diagnostic")}


@pytest.mark.parametrize("name", SOURCES)
async def test_no_request_fails_in_the_last_15_characters(name):
    text = cut_off(name)
    await ask_from(max(0, len(text) - 15), name, text)


@pytest.mark.parametrize("name", ["game.fickle", "sharing/delegation.sharing"])
async def test_no_request_fails_from_the_start_to_the_cut(name):
    await ask_from(0, name, cut_off(name))


def cut_off(name):
    path = EXAMPLES / name
    whole = path.read_text("utf-8")
    return whole[: random.Random(path.name).randrange(len(whole) // 2, len(whole))]


async def ask_from(first, name, text):
    """Makes every request at the offset `first`, and goes on to the end of the text.

    At the later offsets it leaves out the requests about the whole file, the slow requests within a word,
    and all requests deep in a comment.
    """
    host, path = Hosted(), EXAMPLES / name
    await host.ask("initialize", {"capabilities": {"workspace": {"applyEdit": True}}})
    requests = [
        method
        for method in host.server.protocol.fm.features
        if not method.endswith(NOT_ABOUT_TEXT) and "/did" not in method
    ]
    assert set(requests) > NEVER_REFUSED
    uri = path.as_uri()
    host.tell(
        "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": path.suffix[1:], "text": text}}
    )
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
                if "result" not in reply:
                    assert reply["error"]["code"] == REFUSED and method not in NEVER_REFUSED, (reply, offset)

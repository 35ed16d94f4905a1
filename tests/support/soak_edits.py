"""The soak's rounds that edit through the protocol. The edited server must answer as a new one does."""

import asyncio
import random
import re

from fuzzing import SOURCES, mutated
from hosted import Hosted
from language_client import PULLS
from soak_runs import write_program

_CHANGES = 6
_REFUSED = -32803
_QUESTIONS = [
    "semanticTokens/full",
    "inlayHint",
    "documentSymbol",
    "foldingRange",
    "codeLens",
    "formatting",
    "codeAction",
    "completion",
    "hover",
    "definition",
    "references",
    "signatureHelp",
    "rename",
]


def _position(text, offset):
    lines = re.split("\r\n|\r|\n", text[:offset])
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le", "surrogatepass")) // 2}


def _shared(one, other):
    differing = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return one[: next(differing, len(other))]


def _change(old, new):
    """The one range that differs, and where its new text ends. No position lies within a CR LF."""
    start = len(_shared(old, new).removesuffix("\r"))
    kept = len(_shared(old[start:][::-1], new[start:][::-1]).removesuffix("\n"))
    replaced = {"start": _position(old, start), "end": _position(old, len(old) - kept)}
    return {"range": replaced, "text": new[start : len(new) - kept]}, len(new) - kept


def _next_texts(choose, text, original):
    """A mutation, an undo, a line deleted or copied, or the end of a line typed again letter by letter."""
    lines = text.splitlines(keepends=True) or [""]
    at, roll = choose.randrange(len(lines)), choose.random()
    before, line, after = "".join(lines[:at]), lines[at], "".join(lines[at + 1 :])
    if roll < 0.45:
        return [mutated(choose, text)]
    if roll < 0.7:
        return [original]
    if roll < 0.9:
        return [before + choose.choice(["", choose.choice(lines) + line]) + after]
    end = len(line.rstrip())
    return [before + line[:cut] + line[end:] + after for cut in range(max(0, end - 6), end + 1)]


async def _started(texts):
    host = Hosted()
    await host.ask("initialize", {"capabilities": PULLS})
    for path, text in texts.items():
        host.tell(
            "textDocument/didOpen", {"textDocument": {"uri": path.as_uri(), "version": 1, "text": text}}
        )
    return host


async def _answer(host, method, path, text, offset):
    at = _position(text, offset)
    whole = {"start": _position(text, 0), "end": _position(text, len(text))}
    params = {"textDocument": {"uri": path.as_uri()}, "position": at, "newName": "renamed"}
    params["range"] = whole if method == "inlayHint" else {"start": at, "end": at}
    reply = await host.ask(f"textDocument/{method}", params)
    assert "result" in reply or reply["error"]["code"] == _REFUSED, (method, at, reply, text)
    if isinstance(result := reply.get("result"), dict):
        result.pop("resultId", None)
    return reply


async def _edit(choose, originals):
    texts, edits = dict(originals), 0
    host = await _started(texts)
    for path, text in texts.items():
        await _answer(host, "diagnostic", path, text, 0)
    for _ in range(_CHANGES):
        path = choose.choice([*texts])
        for text in _next_texts(choose, texts[path], originals[path]):
            change, offset = _change(texts[path], text)
            document, texts[path] = {"uri": path.as_uri(), "version": 1}, text
            host.tell("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
            await _answer(host, choose.choice(["diagnostic", "completion"]), path, text, offset)
            edits += 1
        fresh = await _started(texts)
        questions = [("diagnostic", other, texts[other], 0) for other in texts]
        questions += [(method, path, texts[path], offset) for method in choose.sample(_QUESTIONS, 3)]
        for question in choose.sample(questions, len(questions)):
            got, expected = await _answer(host, *question), await _answer(fresh, *question)
            assert got == expected, f"{question}\nedited: {got}\nfresh:  {expected}"
    return edits


def edits(dialect, seed, folder):
    """Of a random program, or of a copy of an example."""
    choose = random.Random(seed)
    if choose.random() < 0.7:
        originals = write_program(dialect, seed, folder)
    else:
        example = choose.choice([path for path in SOURCES if path.suffix == f".{dialect}"])
        originals = {folder / example.name: example.read_text("utf-8")}
    return asyncio.run(_edit(choose, originals))

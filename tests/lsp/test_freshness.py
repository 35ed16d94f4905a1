"""After any edits, opens, closes and changes on disk, what a client shows is a fresh check.

The three models keep what real clients keep, and ask only when those do.
"""

import asyncio
import random

import pytest
from fickle.lsp import background
from fickle.project.analysis import Analysis
from fickle.source.text import Text
from hosted import Hosted
from language_client import PULLS

TEXTS = {
    "a.fickle": [
        "class A { int f() { 1 } }",
        "class A { int g() { 1 } }",
        "class A { int f() { true } }",
        "",
    ],
    "b.fickle": ["class B { int m(A a) { a.f() } }", "\nclass B { int m(A a) { a.g() } }", "class B {"],
    "c c.fickle": ["new B().m(new A);", "nobody();", "class A { }"],
    "sub/d.fickle": ["class D extends A { }", "class D { }"],
    "sub/e.sharing": ["class E { }", "class E { F f }"],
    "fickle.toml": ["", 'exclude = ["sub/**"]', "oops"],
}


class Pushed(Hosted):
    """Shows what was last published, and forgets it when it closes the file."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.buffers, self.visible, self.shown, self.version = folder, {}, set(), {}, 0

    def uri(self, name):
        return (self.folder / name).as_uri()

    async def start(self, capabilities):
        reply = await self.ask("initialize", {"capabilities": capabilities, "rootUri": self.folder.as_uri()})
        self.offers = reply["result"]["capabilities"]

    def document(self, name):
        self.version += 1
        return {"uri": self.uri(name), "version": self.version}

    def open(self, name, is_visible):
        if name not in self.buffers:
            path = self.folder / name
            self.buffers[name] = path.read_text() if path.exists() else ""
            self.tell(
                "textDocument/didOpen", {"textDocument": self.document(name) | {"text": self.buffers[name]}}
            )
        if is_visible:
            self.visible.add(self.uri(name))

    def edit(self, name, text):
        self.buffers[name] = text
        self.tell(
            "textDocument/didChange",
            {"textDocument": self.document(name), "contentChanges": [{"text": text}]},
        )

    def close(self, name):
        self.closing(self.uri(name))
        del self.buffers[name]
        self.visible.discard(self.uri(name))
        self.tell("textDocument/didClose", {"textDocument": {"uri": self.uri(name)}})

    def closing(self, uri):
        self.shown.pop(uri, None)

    def take(self, message):
        if message.get("method") == "textDocument/publishDiagnostics":
            assert "diagnosticProvider" not in self.offers, "announced both ways"
            self.shown[message["params"]["uri"]] = message["params"]["diagnostics"]

    async def turn(self):
        await asyncio.sleep(0)
        while self.received:
            self.take(self.received.pop(0))

    async def settle(self):
        quiet = 0
        while quiet < 10:
            await asyncio.sleep(0)
            quiet = 0 if self.received or self.server.sweep.has_work else quiet + 1
            await self.turn()


class PullsOnce(Pushed):
    """Neovim 0.11: if pulls are offered, it pulls a file when that very file changes."""

    def __init__(self, folder):
        super().__init__(folder)
        self.pulled = {}

    def pull(self, uri):
        if "diagnosticProvider" in self.offers and uri in self.visible:
            params = {"textDocument": {"uri": uri}, "previousResultId": self.pulled.setdefault(uri, None)}
            self.tell("textDocument/diagnostic", params, id=uri)

    def open(self, name, is_visible):
        super().open(name, is_visible)
        self.pull(self.uri(name))

    def edit(self, name, text):
        super().edit(name, text)
        self.pull(self.uri(name))

    def take(self, message):
        super().take(message)
        if (uri := message.get("id")) in self.visible:
            self.pulled[uri] = message["result"]["resultId"]
            if message["result"]["kind"] == "full":
                self.shown[uri] = message["result"]["items"]


class PullsAgain(PullsOnce):
    """VS Code: it pulls the visible files when told to, and takes the workspace's report for the others."""

    async def start(self, capabilities):
        await super().start(capabilities)
        self.reported = {}
        self.pull_workspace()

    def pull_workspace(self):
        known = [{"uri": uri, "value": self.pulled.get(uri) or value} for uri, value in self.reported.items()]
        self.tell("workspace/diagnostic", {"previousResultIds": known}, id="workspace")

    def closing(self, uri):
        if uri in self.visible:
            self.pull(uri)
            self.pulled.pop(uri)
            self.reported.pop(uri, None)

    def take(self, message):
        super().take(message)
        if message.get("method") == "workspace/diagnostic/refresh":
            self.server.protocol.receive(f'{{"id": "{message["id"]}", "result": null}}')
            for uri in self.visible:
                self.pull(uri)
        elif message.get("id") == "workspace":
            for report in message["result"]["items"]:
                self.reported[report["uri"]] = report["resultId"]
                if report["uri"] not in self.pulled:
                    self.shown[report["uri"]] = report["items"]
            self.pull_workspace()


def fresh_check(client):
    analysis, paths = Analysis(), {name: str(client.folder / name) for name in TEXTS}
    for name, text in client.buffers.items():
        analysis.open(paths[name], Text.of(text))
    return {
        client.uri(name): [(one.code.value, one.span.source.text.line_of(one.span.start)) for one in found]
        for name, path in paths.items()
        if (found := analysis.diagnostics(path))
    }


def act(client, choices):
    name = choices.choice(list(TEXTS))
    path, text, roll = client.folder / name, choices.choice(TEXTS[name]), choices.random()
    if roll < 0.2:
        client.open(name, is_visible=roll < 0.12)
    elif roll < 0.3:
        # Replace in Files: opened, changed, saved and closed without ever being shown.
        client.open(name, is_visible=False)
        client.edit(name, text)
        path.write_text(text)
        client.close(name)
    elif name in client.buffers:
        client.edit(name, text) if roll < 0.8 else client.close(name)
    else:
        kind = 3 if roll > 0.85 else 2 if path.exists() else 1
        path.unlink(missing_ok=True)
        if kind != 3:
            path.write_text(text)
        client.tell("workspace/didChangeWatchedFiles", {"changes": [{"uri": client.uri(name), "type": kind}]})


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("model", "capabilities"),
    [(Pushed, {}), (PullsOnce, {"textDocument": {"diagnostic": {}}}), (PullsAgain, PULLS)],
)
async def test_the_client_shows_a_fresh_check(model, capabilities, seed, tmp_path, monkeypatch):
    monkeypatch.setattr(background, "_QUIET", 0)
    (tmp_path / "sub").mkdir()
    manifest = tmp_path / "fickle.toml"
    choices, client = random.Random(seed), model(tmp_path)
    await client.start(capabilities)
    different_displays = set()
    for _ in range(40):
        for _ in range(choices.randint(1, 3)):
            act(client, choices)
            for _ in range(choices.choice([0, 0, 3, 10, 30])):
                await client.turn()
        await client.settle()
        shown = {
            uri: [(one["code"], one["range"]["start"]["line"]) for one in items]
            for uri, items in client.shown.items()
            if items
        }
        wanted = fresh_check(client)
        if "exclude" in client.buffers.get("fickle.toml", manifest.read_text() if manifest.exists() else ""):
            # A file that the manifest leaves out need be reported only while it is open.
            kept = {*shown, *map(client.uri, client.buffers)}
            wanted = {uri: found for uri, found in wanted.items() if uri in kept or "/sub/" not in uri}
        assert shown == wanted
        different_displays.add(str(sorted(shown.items())))
    assert len(different_displays) > 5


@pytest.mark.parametrize(("model", "capabilities"), [(Pushed, {}), (PullsAgain, PULLS)])
async def test_errors_outside_the_workspace_go_with_the_last_open_file(
    model, capabilities, tmp_path, monkeypatch
):
    monkeypatch.setattr(background, "_QUIET", 0)
    client = model(tmp_path / "workspace")
    await client.start(capabilities)
    client.folder = tmp_path
    for name in ("a.fickle", "b.fickle"):
        (tmp_path / name).write_text("nobody();")
    client.open("a.fickle", is_visible=True)
    await client.settle()
    assert {uri for uri, items in client.shown.items() if items} == {
        client.uri("a.fickle"),
        client.uri("b.fickle"),
    }
    client.close("a.fickle")
    await client.settle()
    assert not any(client.shown.values())

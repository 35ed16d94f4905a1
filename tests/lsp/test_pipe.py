"""The real server process on a raw pipe, where nothing forgives a lost reply or a stray byte."""

import json
import queue
import shutil
import subprocess
import sys
import threading

import pytest

PULLS = {"textDocument": {"diagnostic": {}}}


class Pipe:
    def __init__(self, capabilities, prelude="", **params):
        program = f"import sys, fickle.cli\n{prelude}\nsys.exit(fickle.cli.main(['lsp']))"
        self.process = subprocess.Popen([sys.executable, "-c", program], stdin=-1, stdout=-1)
        self.inbox = queue.Queue()
        threading.Thread(target=self.read, daemon=True).start()
        self.ask("initialize", {"capabilities": capabilities, **params})

    def read(self):
        stream = self.process.stdout
        for header in iter(stream.readline, b""):
            length = int(header.removeprefix(b"Content-Length: "))
            while stream.readline().strip():
                pass
            self.inbox.put(json.loads(stream.read(length)))

    def write(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def tell(self, method, params=None, **more):
        self.write(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode())

    def until(self, is_wanted):
        while not is_wanted(message := self.inbox.get(timeout=60)):
            pass
        return message

    def ask(self, method, params=None):
        self.tell(method, params, id=method)
        return self.until(lambda message: message.get("id") == method)

    def open(self, uri, text):
        self.tell(
            "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "fickle", "text": text}}
        )

    def pull(self, uri):
        return self.ask("textDocument/diagnostic", {"textDocument": {"uri": uri}})["result"]["items"]

    def pushed(self, uri):
        message = self.until(lambda message: message.get("params", {}).get("uri") == uri)
        return [found["code"] for found in message["params"]["diagnostics"]]


@pytest.fixture
def start():
    pipes = []
    yield lambda *args, **params: pipes.append(Pipe(*args, **params)) or pipes[-1]
    for pipe in pipes:
        pipe.process.kill()
        pipe.process.wait()


def test_every_request_gets_a_reply(start):
    pipe = start({"textDocument": {"hover": {"contentFormat": ["a-future-format"]}}}, trace="shouting")
    assert pipe.ask("textDocument/hover", {})["error"]["code"] == -32602
    assert pipe.ask("textDocument/hover", {"textDocument": {"uri": 1}})["error"]["code"] == -32602
    assert pipe.ask("no/such")["error"]["code"] == -32601
    pipe.write(b"{not json")
    assert pipe.until(lambda message: "error" in message)["error"]["code"] == -32700
    assert pipe.ask("shutdown")["result"] is None
    assert pipe.ask("textDocument/hover", {})["error"]["code"] == -32600
    pipe.tell("exit")
    assert pipe.process.wait(60) == 0


def test_an_internal_error_or_a_stray_print_costs_only_its_request(start):
    prelude = "from fickle.lsp.features import REQUESTS\nREQUESTS['fail'] = lambda *_: print('junk') or 1 / 0"
    pipe = start(PULLS, prelude)
    assert pipe.ask("fail")["error"]["code"] == -32603
    pipe.open("untitled:1", "1 + true")
    assert [found["code"] for found in pipe.pull("untitled:1")] == ["type-mismatch"]
    pipe.tell("exit")
    assert pipe.process.wait(60) == 1


def test_only_real_line_ends_count_and_half_a_pair_survives(start):
    pipe = start(PULLS)
    pipe.open("untitled:1", "// \f \u2028 \ud83d\r1;\r\ntrue")
    place = {"line": 2, "character": 99}
    changes = [{"range": {"start": place, "end": place}, "text": " + 1"}]
    pipe.tell("textDocument/didChange", {"textDocument": {"uri": "untitled:1"}, "contentChanges": changes})
    assert [found["range"]["start"] for found in pipe.pull("untitled:1")] == [{"line": 2, "character": 0}]


def test_the_server_ends_with_its_client(start):
    client = subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=-1)
    pipe = start({}, processId=client.pid)
    client.communicate()
    assert pipe.process.wait(60) == 1


def test_other_files_follow_edits_and_the_disk_without_any_event(start, tmp_path):
    (tmp_path / "fickle.toml").write_text("")
    (tmp_path / "lib").mkdir()
    user = tmp_path / "lib" / "é user.fickle"
    user.write_text("class User extends Base { }")
    base = (tmp_path / "base.fickle").as_uri()
    pipe = start({})
    pipe.open(base, "class Other { User user; }")
    assert pipe.pushed(base) == []
    assert pipe.pushed(user.as_uri()) == ["unknown-class"]
    shutil.rmtree(tmp_path / "lib")
    assert pipe.pushed(base) == ["unknown-class"]
    assert pipe.pushed(user.as_uri()) == []


def test_workspace_diagnostics_report_closed_files_with_progress(start, tmp_path):
    (tmp_path / "closed.fickle").write_text("1 + true")
    pipe = start(PULLS, rootUri=tmp_path.as_uri())
    pipe.tell("workspace/diagnostic", {"previousResultIds": [], "workDoneToken": "t"}, id=1)
    assert pipe.until(lambda message: message.get("method") == "$/progress")["params"]["token"] == "t"
    (report,) = pipe.until(lambda message: message.get("id") == 1)["result"]["items"]
    assert [found["code"] for found in report["items"]] == ["type-mismatch"]


def test_a_client_that_never_pauses_still_sees_the_disk_change(start, tmp_path):
    uri = (tmp_path / "main.fickle").as_uri()
    pipe = start(PULLS)
    pipe.open(uri, "new Later;")
    assert pipe.pull(uri)
    (tmp_path / "later.fickle").write_text("class Later { }")
    assert any(not pipe.pull(uri) for _ in range(500_000))

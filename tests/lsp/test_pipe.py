"""What only the real process on a pipe can show: its framing, its life cycle, and what it starts."""

import subprocess
import sys

from language_client import PULLS


def test_a_request_that_is_wrong_or_too_late_gets_an_error_reply(start_process):
    pipe = start_process(
        {"textDocument": {"hover": {"contentFormat": ["a-future-format"]}}}, trace="shouting"
    )
    assert pipe.ask("textDocument/hover", {})["error"]["code"] == -32602
    assert pipe.ask("textDocument/hover", {"textDocument": {"uri": 1}})["error"]["code"] == -32602
    assert pipe.ask("no/such")["error"]["code"] == -32601
    pipe.connection.send(b"{not json")
    assert pipe.until(lambda message: "error" in message)["error"]["code"] == -32700
    assert pipe.ask("shutdown")["result"] is None
    assert pipe.ask("textDocument/hover", {})["error"]["code"] == -32600
    pipe.tell("exit")
    assert pipe.connection.exit_status() == 0


def test_an_internal_error_or_a_stray_print_costs_only_its_request(start_process):
    prelude = """
from fickle.lsp.features.navigation import features
features.on("fail")(lambda _: print("junk") or 1 / 0)"""
    pipe = start_process(PULLS, prelude)
    assert pipe.ask("fail")["error"]["code"] == -32603
    pipe.open("untitled:1", "1 + true")
    assert [found["code"] for found in pipe.pull("untitled:1")] == ["type-mismatch"]
    pipe.tell("exit")
    assert pipe.connection.exit_status() == 1


def test_only_real_line_ends_count_and_half_a_pair_survives(start_process):
    pipe = start_process(PULLS)
    pipe.open("untitled:1", "// \f \u2028 \ud83d\r1;\r\ntrue")
    place = {"line": 2, "character": 99}
    changes = [{"range": {"start": place, "end": place}, "text": " + 1"}]
    pipe.tell("textDocument/didChange", {"textDocument": {"uri": "untitled:1"}, "contentChanges": changes})
    assert [found["range"]["start"] for found in pipe.pull("untitled:1")] == [{"line": 2, "character": 0}]


def test_the_server_ends_with_its_client(start_process):
    client = subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=-1)
    pipe = start_process({}, processId=client.pid)
    client.communicate()
    assert pipe.connection.exit_status() == 1


def test_a_hover_is_answered_while_a_large_file_is_being_checked(start_process):
    pipe = start_process({})
    pipe.open("untitled:1", "".join(f"class C{n} {{ int m() {{ {'1; ' * 40} }} }}\n" for n in range(3000)))
    params = {"textDocument": {"uri": "untitled:1"}, "position": {"line": 0, "character": 7}}
    for number in range(3):
        pipe.tell("textDocument/hover", params, id=number)
        assert pipe.until(lambda message: True).get("id") == number
    assert pipe.pushed("untitled:1") == []


def test_the_server_starts_no_process_and_ends_when_its_input_does(start_process, tmp_path):
    forbid = "import os\nsys.addaudithook(lambda event, _: event in {STARTS} and os._exit(99))"
    starts = ("os.fork", "os.exec", "os.posix_spawn", "os.system", "subprocess.Popen", "socket.connect")
    (tmp_path / "main.fickle").write_text("while (true) print(1);" + " " * 300_000)
    (tmp_path / "other.fickle").write_text("1 + true")
    pipe = start_process(PULLS, forbid.replace("{STARTS}", str(starts)), rootUri=tmp_path.as_uri())
    assert len(pipe.workspace_report()) == 1
    pipe.connection.process.stdin.close()
    assert pipe.connection.exit_status() == 1


def test_pygls_can_serve_it_on_a_transport_of_its_own(start_process):
    pipe = start_process(
        PULLS, "from fickle.lsp.factory import create_server\nsys.exit(create_server().start_io())"
    )
    pipe.open("untitled:1", "1 + true")
    assert pipe.codes("untitled:1") == ["type-mismatch"]
    assert pipe.ask("textDocument/hover", {})["error"]["code"] == -32602


def test_the_server_starts_no_thread_and_imports_no_feature_unasked(start_process):
    prelude = """
import threading
del threading.Thread.start
from fickle.lsp.features.navigation import features
features.on("imported")(lambda _: [name for name in sys.modules if "ide.features." in name])"""
    pipe = start_process(PULLS, prelude)
    pipe.open("untitled:1", "1 + true")
    assert (pipe.codes("untitled:1"), pipe.ask("imported")["result"]) == (["type-mismatch"], [])
    assert pipe.at("hover", "untitled:1", 0, 0)
    imported = pipe.ask("imported")["result"]
    assert "fickle.ide.features.hover" in imported and "fickle.ide.features.rename" not in imported


def test_messages_can_come_from_a_file(tmp_path):
    bodies = [b'{"id": 1, "method": "initialize"}', b'{"id": 2, "method": "shutdown"}', b'{"method": "exit"}']
    (tmp_path / "in").write_bytes(b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(b), b) for b in bodies))
    with open(tmp_path / "in") as given:
        done = subprocess.run([sys.executable, "-m", "fickle", "lsp"], stdin=given, capture_output=True)
    assert (done.returncode, done.stdout.count(b'"result"'), done.stderr) == (0, 2, b"")


def test_the_selection_grows_to_the_whole_file_from_deep_in_a_sum(start_process):
    server, uri = start_process(PULLS), "untitled:a.fickle"
    server.open(uri, "class A { int m() {\n" + "1 + " * 600 + "1\n} }\n")
    asked = {"textDocument": {"uri": uri}, "positions": [{"line": 1, "character": 0}]}
    (step,) = server.ask("textDocument/selectionRange", asked)["result"]
    while "parent" in step:
        step = step["parent"]
    assert step["range"] == {"start": {"line": 0, "character": 0}, "end": {"line": 3, "character": 0}}


def test_a_failure_in_the_background_costs_only_its_file(start_process):
    prelude = """
from fickle.project.analysis import Analysis
check = Analysis.check_until
Analysis.check_until = lambda self, path, at: 1 / 0 if path.endswith("bad") else check(self, path, at)"""
    pipe = start_process({}, prelude)
    pipe.open("untitled:good", "1 + true")
    pipe.open("untitled:bad", "1")
    assert pipe.pushed("untitled:good") == ["type-mismatch"]

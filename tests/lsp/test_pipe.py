"""The life cycle of the real server, and how it follows the disk."""

import shutil
import subprocess
import sys

from pipe import PULLS

NO_POLLING = "from fickle.lsp.background import Background\nBackground._poll = lambda self: None"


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
    prelude = """
from fickle.lsp.features.navigation import features
features.on("fail")(lambda _: print("junk") or 1 / 0)"""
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


def test_watcher_events_are_enough_and_one_stands_for_a_deleted_folder(start, tmp_path):
    (tmp_path / "fickle.toml").write_text("")
    lib, uri = tmp_path / "lib", (tmp_path / "main.fickle").as_uri()
    pipe = start(PULLS, NO_POLLING)

    def tell_of(path, kind):
        pipe.tell("workspace/didChangeWatchedFiles", {"changes": [{"uri": path.as_uri(), "type": kind}]})
        return pipe.codes(uri)

    pipe.open(uri, "(new Later).n;")
    assert pipe.codes(uri) == ["unknown-class"]
    lib.mkdir()
    (lib / "a.fickle").write_text("class Later { }")
    assert tell_of(lib / "a.fickle", 1) == ["unknown-member"]
    (lib / "a.fickle").write_text("class Later { int n; }")
    assert tell_of(lib / "a.fickle", 2) == []
    shutil.rmtree(lib)
    assert tell_of(lib, 3) == ["unknown-class"]


def workspace_report(pipe, known=()):
    previous = [{"uri": one["uri"], "value": one["resultId"]} for one in known]
    while not (items := pipe.ask("workspace/diagnostic", {"previousResultIds": previous})["result"]["items"]):
        pass
    return items


def test_several_folders_are_reported_without_what_is_not_the_users(start, tmp_path):
    wanted = ["one/a b.fickle", "two/é/c.statej", "two/d.mcl", "two/e.sharing"]
    for name in [*wanted, "one/.git/x.fickle", "one/.venv/x.fickle", "two/node_modules/x.fickle"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("nobody()")
    (tmp_path / "one" / "loop").symlink_to(tmp_path / "one")
    pipe = start(PULLS, workspaceFolders=[{"uri": (tmp_path / name).as_uri()} for name in ("one", "two")])
    first = workspace_report(pipe)
    assert {one["uri"] for one in first} == {(tmp_path / name).as_uri() for name in wanted}
    (tmp_path / "two/e.sharing").unlink()
    [gone] = workspace_report(pipe, first)
    assert (gone["uri"], gone["items"]) == ((tmp_path / "two/e.sharing").as_uri(), [])


def test_a_file_in_a_new_folder_is_reported_without_any_event(start, tmp_path):
    pipe = start(PULLS, rootUri=tmp_path.as_uri())
    assert pipe.ask("workspace/diagnostic", {"previousResultIds": []})["result"]["items"] == []
    (tmp_path / "new").mkdir()
    (tmp_path / "new" / "a.sharing").write_text("nobody()")
    assert [one["uri"] for one in workspace_report(pipe)] == [(tmp_path / "new" / "a.sharing").as_uri()]


def test_an_unreadable_file_is_reported_and_the_rest_goes_on(start, tmp_path):
    (tmp_path / "locked.fickle").write_text("class Locked { }")
    # The superuser can read any file, so the refusal is made up.
    refusal = (
        "import fickle.project.disk as d\ndef read(p): raise PermissionError(13, 'denied')\nd.read = read"
    )
    pipe, uri = start({}, refusal), (tmp_path / "main.fickle").as_uri()
    pipe.open(uri, "1 + true")
    assert pipe.pushed(uri) == ["type-mismatch"]
    assert pipe.pushed((tmp_path / "locked.fickle").as_uri()) == ["unreadable-file"]


def test_a_failure_in_the_background_costs_only_its_file(start):
    prelude = """
from fickle.project.analysis import Analysis
check = Analysis.check_until
Analysis.check_until = lambda self, path, at: 1 / 0 if path.endswith("bad") else check(self, path, at)"""
    pipe = start({}, prelude)
    pipe.open("untitled:good", "1 + true")
    pipe.open("untitled:bad", "1")
    assert pipe.pushed("untitled:good") == ["type-mismatch"]


def test_a_hover_is_answered_while_a_large_file_is_being_checked(start):
    pipe = start({})
    pipe.open("untitled:1", "".join(f"class C{n} {{ int m() {{ {'1; ' * 40} }} }}\n" for n in range(3000)))
    params = {"textDocument": {"uri": "untitled:1"}, "position": {"line": 0, "character": 7}}
    for number in range(3):
        pipe.tell("textDocument/hover", params, id=number)
        assert pipe.until(lambda message: True).get("id") == number
    assert pipe.pushed("untitled:1") == []


def test_the_server_starts_no_process_and_ends_when_its_input_does(start, tmp_path):
    forbid = "import os\nsys.addaudithook(lambda event, _: event in {STARTS} and os._exit(99))"
    starts = ("os.fork", "os.exec", "os.posix_spawn", "os.system", "subprocess.Popen", "socket.connect")
    (tmp_path / "main.fickle").write_text("while (true) print(1);" + " " * 300_000)
    (tmp_path / "other.fickle").write_text("1 + true")
    pipe = start(PULLS, forbid.replace("{STARTS}", str(starts)), rootUri=tmp_path.as_uri())
    assert len(workspace_report(pipe)) == 1
    pipe.process.stdin.close()
    assert pipe.process.wait(60) == 1


def test_a_rename_edits_a_closed_file_as_it_is_on_disk_now(start, tmp_path):
    user, uri = tmp_path / "user.fickle", (tmp_path / "a.fickle").as_uri()
    user.write_text("class B { int g(A a) { a.f() } }")
    pipe = start({}, NO_POLLING)
    pipe.open(uri, "class A { int f() { 1 } }")
    assert pipe.pushed(uri) == []
    user.write_text("\n\nclass B { bool g(A a) { a.f() } }")
    params = {"textDocument": {"uri": uri}, "position": {"line": 0, "character": 14}, "newName": "h"}
    [edit] = pipe.ask("textDocument/rename", params)["result"]["changes"][user.as_uri()]
    assert edit["range"]["start"] == {"line": 2, "character": 26}
    assert pipe.pushed(user.as_uri()) == ["type-mismatch"]


def test_pygls_can_serve_it_on_a_transport_of_its_own(start):
    pipe = start(PULLS, "from fickle.lsp.factory import create_server\nsys.exit(create_server().start_io())")
    pipe.open("untitled:1", "1 + true")
    assert pipe.codes("untitled:1") == ["type-mismatch"]
    assert pipe.ask("textDocument/hover", {})["error"]["code"] == -32602


def test_the_server_starts_no_thread_and_imports_no_feature_unasked(start):
    prelude = """
import threading
del threading.Thread.start
from fickle.lsp.features.navigation import features
features.on("imported")(lambda _: [name for name in sys.modules if "ide.features." in name])"""
    pipe = start(PULLS, prelude)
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


def test_a_malformed_capability_costs_only_itself(start):
    pipe = start(PULLS | {"textDocument": {"diagnostic": {}, "semanticTokens": {}, "hover": 7}, "window": 1})
    assert "diagnosticProvider" in pipe.offers


def test_the_selection_grows_to_the_whole_file_from_deep_in_a_sum(start):
    server, uri = start(PULLS), "untitled:a.fickle"
    server.open(uri, "class A { int m() {\n" + "1 + " * 600 + "1\n} }\n")
    asked = {"textDocument": {"uri": uri}, "positions": [{"line": 1, "character": 0}]}
    (step,) = server.ask("textDocument/selectionRange", asked)["result"]
    while "parent" in step:
        step = step["parent"]
    assert step["range"] == {"start": {"line": 0, "character": 0}, "end": {"line": 3, "character": 0}}

"""The server follows the files on disk, with or without events from its client."""

import shutil

import pytest
from fickle.lsp.background import Background
from fickle.project import disk
from language_client import PULLS


@pytest.fixture
def no_polling(monkeypatch):
    monkeypatch.setattr(Background, "_poll", lambda self: None)


def test_other_files_follow_edits_and_the_disk_without_any_event(start, tmp_path):
    (tmp_path / "fickle.toml").write_text("")
    (tmp_path / "lib").mkdir()
    user = tmp_path / "lib" / "é user.fickle"
    user.write_text("class User extends Base { }")
    base = (tmp_path / "base.fickle").as_uri()
    client = start({})
    client.open(base, "class Other { User user; }")
    assert client.pushed(base) == []
    assert client.pushed(user.as_uri()) == ["unknown-class"]
    shutil.rmtree(tmp_path / "lib")
    assert client.pushed(base) == ["unknown-class"]
    assert client.pushed(user.as_uri()) == []


def test_workspace_diagnostics_report_closed_files_with_progress(start, tmp_path):
    (tmp_path / "closed.fickle").write_text("1 + true")
    client = start(PULLS, rootUri=tmp_path.as_uri())
    client.tell("workspace/diagnostic", {"previousResultIds": [], "workDoneToken": "t"}, id=1)
    assert client.until(lambda message: message.get("method") == "$/progress")["params"]["token"] == "t"
    (report,) = client.until(lambda message: message.get("id") == 1)["result"]["items"]
    assert [found["code"] for found in report["items"]] == ["type-mismatch"]


def test_a_client_that_never_pauses_still_sees_the_disk_change(start, tmp_path):
    uri = (tmp_path / "main.fickle").as_uri()
    client = start(PULLS)
    client.open(uri, "new Later;")
    assert client.pull(uri)
    (tmp_path / "later.fickle").write_text("class Later { }")
    assert any(not client.pull(uri) for _ in range(500_000))


def test_watcher_events_are_enough_and_one_stands_for_a_deleted_folder(start, tmp_path, no_polling):
    (tmp_path / "fickle.toml").write_text("")
    lib, uri = tmp_path / "lib", (tmp_path / "main.fickle").as_uri()
    client = start(PULLS)

    def tell_of(path, kind):
        client.tell("workspace/didChangeWatchedFiles", {"changes": [{"uri": path.as_uri(), "type": kind}]})
        return client.codes(uri)

    client.open(uri, "(new Later).n;")
    assert client.codes(uri) == ["unknown-class"]
    lib.mkdir()
    (lib / "a.fickle").write_text("class Later { }")
    assert tell_of(lib / "a.fickle", 1) == ["unknown-member"]
    (lib / "a.fickle").write_text("class Later { int n; }")
    assert tell_of(lib / "a.fickle", 2) == []
    shutil.rmtree(lib)
    assert tell_of(lib, 3) == ["unknown-class"]


def test_several_folders_are_reported_without_what_is_not_the_users(start, tmp_path):
    wanted = ["one/a b.fickle", "two/é/c.statej", "two/d.mcl", "two/e.sharing"]
    for name in [*wanted, "one/.git/x.fickle", "one/.venv/x.fickle", "two/node_modules/x.fickle"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("nobody()")
    (tmp_path / "one" / "loop").symlink_to(tmp_path / "one")
    client = start(PULLS, workspaceFolders=[{"uri": (tmp_path / name).as_uri()} for name in ("one", "two")])
    first = client.workspace_report()
    assert {one["uri"] for one in first} == {(tmp_path / name).as_uri() for name in wanted}
    (tmp_path / "two/e.sharing").unlink()
    [gone] = client.workspace_report(first)
    assert (gone["uri"], gone["items"]) == ((tmp_path / "two/e.sharing").as_uri(), [])


def test_a_file_in_a_new_folder_is_reported_without_any_event(start, tmp_path):
    client = start(PULLS, rootUri=tmp_path.as_uri())
    assert client.ask("workspace/diagnostic", {"previousResultIds": []})["result"]["items"] == []
    (tmp_path / "new").mkdir()
    (tmp_path / "new" / "a.sharing").write_text("nobody()")
    assert [one["uri"] for one in client.workspace_report()] == [(tmp_path / "new" / "a.sharing").as_uri()]


def test_an_unreadable_file_is_reported_and_the_rest_goes_on(start, tmp_path, monkeypatch):
    def refuse(path):
        raise PermissionError(13, "denied")

    (tmp_path / "locked.fickle").write_text("class Locked { }")
    # The superuser can read any file, so the refusal is made up.
    monkeypatch.setattr(disk, "read", refuse)
    client, uri = start({}), (tmp_path / "main.fickle").as_uri()
    client.open(uri, "1 + true")
    assert client.pushed(uri) == ["type-mismatch"]
    assert client.pushed((tmp_path / "locked.fickle").as_uri()) == ["unreadable-file"]


def test_a_rename_edits_a_closed_file_as_it_is_on_disk_now(start, tmp_path, no_polling):
    user, uri = tmp_path / "user.fickle", (tmp_path / "a.fickle").as_uri()
    user.write_text("class B { int g(A a) { a.f() } }")
    client = start({})
    client.open(uri, "class A { int f() { 1 } }")
    assert client.pushed(uri) == []
    user.write_text("\n\nclass B { bool g(A a) { a.f() } }")
    params = {"textDocument": {"uri": uri}, "position": {"line": 0, "character": 14}, "newName": "h"}
    [edit] = client.ask("textDocument/rename", params)["result"]["changes"][user.as_uri()]
    assert edit["range"]["start"] == {"line": 2, "character": 26}
    assert client.pushed(user.as_uri()) == ["type-mismatch"]

from pathlib import Path
from urllib.parse import quote

from debugging import Debugger
from language_client import PULLS, Client


def vscode_uri(path):
    """VS Code writes the drive in lower case, and escapes its colon."""
    return f"file:///{path.drive.lower()[0]}%3A{quote(path.as_posix()[2:])}"


def symbols(client):
    return [one["name"] for one in client.ask("workspace/symbol", {"query": "Till"})["result"]]


def test_a_file_that_is_opened_in_another_case_is_there_once(fickle, connect):
    root = vscode_uri(Path(str(fickle.folder).upper()))
    connection = connect("lsp")
    client = Client(connection, PULLS, rootUri=root)
    client.tell("initialized", {})
    uri = f"{root}/sub/till.fickle"
    client.open(uri, (fickle.folder / "Sub/Till.fickle").read_bytes().decode())
    assert client.codes(uri) == [] and symbols(client) == ["Till"]
    [found] = client.at("definition", uri, 2, 16)
    assert found["uri"].endswith("/ZO%C3%8B%20B/Sub/Bank.fickle")
    assert found["range"]["start"] == {"line": 1, "character": 6}

    client.edit(uri, (1, 6), (1, 11), "total")
    assert client.codes(f"{root}/SUB/bank.fickle") == ["unknown-member"]
    assert client.ask("shutdown")["result"] is None
    client.tell("exit")
    assert connection.exit_status() == 0


def test_the_home_folder_is_not_walked(fickle, connect):
    fickle.options["env"]["USERPROFILE"] = str(fickle.folder).lower()
    client = Client(connect("lsp"), PULLS, rootUri=vscode_uri(fickle.folder))
    client.open("untitled:1", "class Tiller { }")
    assert symbols(client) == ["Tiller"]


def test_the_debugger_stops_in_a_file_that_is_named_in_another_case(fickle, connect):
    client = Debugger(connect("dap"), str(fickle.folder / "Sub/Bank.fickle").lower(), [5])
    assert client.wait() == 5
    client.source = {"path": str(fickle.folder / "Sub/Till.fickle").upper()}
    client.break_at(3)
    assert client.go("continue") == [3]
    assert client.frames()[0]["source"]["path"] == str(fickle.folder / "Sub/Till.fickle")
    assert client.go("continue") == [None] and client.output == "größe ⇓ 7\n"

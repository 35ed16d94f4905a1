"""Ways in which pygls, tree-sitter and clients are known to mislead a server."""

import pytest
from language_client import PULLS
from tools import needs_unix

URI = "untitled:1"


def starts(client, uri=URI):
    return [(one["range"]["start"]["line"], one["range"]["start"]["character"]) for one in client.pull(uri)]


@pytest.mark.parametrize(("unit", "column"), [("utf-8", 11), ("utf-16", 9), ("utf-32", 8)])
def test_columns_count_in_the_clients_first_known_unit(start, unit, column):
    client = start(PULLS | {"general": {"positionEncodings": ["utf-7", unit, "utf-16"]}})
    client.open(URI, "/* 𝔽 */ 1")
    client.edit(URI, (0, column), (0, column + 1), "nobody")
    assert (client.offers["positionEncoding"], starts(client)) == (unit, [(0, column)])


@pytest.mark.parametrize("character", "\v\f\x1c\x1d\x1e\x85\u2028\u2029")
def test_only_cr_and_lf_end_a_line(start, character):
    client = start(PULLS)
    client.open(URI, f"// {character} more\n1")
    client.edit(URI, (1, 0), (1, 1), "nobody")
    assert starts(client) == [(1, 0)]


@pytest.mark.parametrize(
    ("language", "text"), [("fickle", "// a\r// b\r\nnobody"), ("sharing", "// a\r// b\r\nm()")]
)
def test_a_comment_ends_at_any_line_end_and_a_bom_is_one_column(start, language, text):
    client = start(PULLS)
    client.open(URI, text, language)
    assert starts(client) == [(2, 0)]
    client.edit(URI, (0, 0), (2, 0), "\ufeff")
    assert starts(client) == [(0, 1)]


def test_many_edits_in_one_message_to_a_long_file(start):
    client = start(PULLS)
    client.open(URI, "//\n" * 20_000)
    places = [{"line": line, "character": 0} for line in range(0, 20_000, 20)]
    changes = [{"range": {"start": place, "end": place}, "text": "1;"} for place in places]
    changes[-1]["text"] = "nobody;"
    client.tell("textDocument/didChange", {"textDocument": {"uri": URI}, "contentChanges": changes})
    assert starts(client) == [(19_980, 0)]


@pytest.mark.parametrize("after", ["", "\n1;"], ids=["sealed", "in the file's tree"])
def test_an_edit_that_leaves_the_shape_of_the_tree_is_noticed(start, after):
    client = start(PULLS)
    client.open(URI, "class A { int a; int m() { a } }" + after)
    for name, codes in [("a", []), ("b", ["unknown-name"]), ("a", [])]:
        client.edit(URI, (0, 27), (0, 28), name)
        assert client.codes(URI) == codes


def test_typing_through_syntax_errors_gives_what_opening_the_text_does(start):
    client, text = (
        start(PULLS),
        'class A { int m(int n) { if (n > 0) { print("}") } /* { */ n } } class B { } 1;',
    )
    client.open(URI, "")
    for column, character in enumerate(text):
        client.edit(URI, (0, column), (0, column), character)
        client.open(f"untitled:{column}x", text[: column + 1])
        assert str(client.pull(URI)) == str(client.pull(f"untitled:{column}x")).replace(
            f"untitled:{column}x", URI
        )
    assert client.pull(URI) == []


def test_error_and_missing_nodes_and_a_long_sum(start_process):
    client = start_process(PULLS)
    for text, codes in [
        ("int a := 1\nint b;", ["syntax-error"]),
        ("1; # 2;", ["syntax-error"]),
        ("1" + "+1" * 600, []),
    ]:
        client.open(URI, text)
        assert client.codes(URI) == codes


@needs_unix
def test_answers_use_the_clients_spelling_of_a_uri_through_links(start, tmp_path):
    (tmp_path / "c: real").mkdir()
    (tmp_path / "c: real" / "base.fickle").write_text("class Base { }")
    (tmp_path / "c: link").symlink_to("c: real")
    folder = tmp_path.as_uri() + "/c%3a%20link"
    client = start(PULLS)
    client.open(f"{folder}/main.fickle", "class Own { } new Own; new Base;")
    other_spelling = tmp_path.as_uri() + "/c:%20link/./main.fickle"
    assert client.at("definition", other_spelling, 0, 19)[0]["uri"] == f"{folder}/main.fickle"
    assert client.at("definition", other_spelling, 0, 28)[0]["uri"].endswith("link/base.fickle")


def test_a_home_folder_is_not_walked(start, tmp_path, monkeypatch):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep" / "far.fickle").write_text("class Far { }")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    client = start(PULLS, rootUri=tmp_path.as_uri())
    client.open((tmp_path / "near.fickle").as_uri(), "class Near { }")
    assert [one["name"] for one in client.ask("workspace/symbol", {"query": "ar"})["result"]] == ["Near"]


def test_a_request_that_waits_is_answered_when_cancelled_or_shut_down(start):
    client = start(PULLS)
    client.ask("workspace/diagnostic", {})
    for number, (method, more) in enumerate([("$/cancelRequest", {}), ("shutdown", {"id": "last"})]):
        client.tell("workspace/diagnostic", {}, id=number)
        client.tell(method, {"id": number}, **more)
        assert client.until(lambda message: "id" in message)["error"]["code"] == -32800


def test_a_bad_notification_is_survived_in_silence(start):
    client = start(PULLS)
    client.tell("textDocument/didOpen", {"textDocument": 3})
    client.tell("textDocument/didChange")
    client.tell("shutdown", id=1)
    assert client.until(lambda message: True) == {"jsonrpc": "2.0", "id": 1, "result": None}


def test_a_malformed_capability_costs_only_itself(start):
    client = start(
        PULLS | {"textDocument": {"diagnostic": {}, "semanticTokens": {}, "hover": 7}, "window": 1}
    )
    assert "diagnosticProvider" in client.offers

import pytest
from fickle.explanations import explanation
from fickle.source.codes import Code
from language_client import PULLS


def test_every_code_has_its_page_and_is_listed(start):
    server = start(PULLS)
    listed = server.ask("fickle/explanation", {})["result"]["text"]
    for code in Code:
        answer = server.ask("fickle/explanation", {"code": code.value})["result"]
        assert answer == {"name": code.value, "text": explanation(code)}
        assert f"- `{code}`: " in listed


def test_a_misspelt_code_is_corrected(start):
    answer = start(PULLS).ask("fickle/explanation", {"code": "type-mismach"})
    assert "Did you mean `type-mismatch`?" in answer["error"]["message"]


@pytest.mark.parametrize(
    ("experimental", "line", "only", "offered"),
    [
        ({"commands": {"commands": ["fickle.explain"]}}, 0, None, [["type-mismatch"]]),
        ({"commands": {"commands": ["fickle.explain"]}}, 1, None, []),
        ({"commands": {"commands": ["fickle.explain"]}}, 0, ["refactor"], []),
        ({"commands": True}, 0, None, []),
        (None, 0, None, []),
    ],
)
def test_the_action_is_for_clients_that_have_the_command(start, experimental, line, only, offered):
    literals = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}
    server = start({"textDocument": {"codeAction": literals}, "experimental": experimental})
    uri, at = "untitled:a.fickle", {"line": line, "character": 0}
    server.open(uri, "int a := true; int b := false;\nprint(1);\n")
    context = {"diagnostics": [], "only": only}
    asked = {"textDocument": {"uri": uri}, "range": {"start": at, "end": at}, "context": context}
    actions = server.ask("textDocument/codeAction", asked)["result"]
    assert [action["command"]["arguments"] for action in actions if "command" in action] == offered

import pytest
from language_client import PULLS


@pytest.mark.parametrize(("terms", "has_data"), [(60, True), (600, False)])
def test_the_steps_come_as_data_unless_they_are_too_deep(start_process, terms, has_data):
    server, uri = start_process(PULLS), "untitled:sum.fickle"
    server.open(uri, " + ".join(["1"] * terms))
    answer = server.ask("fickle/derivation", {"textDocument": {"uri": uri}, "name": "main"})["result"]
    assert (answer["text"].count("(int)"), "derivation" in answer) == (terms, has_data)


def test_columns_are_in_the_units_of_the_client(start):
    server, uri = start(PULLS), "untitled:face.fickle"
    server.open(uri, "/*😀*/ 1")
    answer = server.ask("fickle/derivation", {"textDocument": {"uri": uri}, "name": "main"})["result"]
    step = answer["derivation"]["roots"][0]
    while step["premises"]:
        step = step["premises"][0]
    assert (step["column"], step["endColumn"]) == (8, 9)

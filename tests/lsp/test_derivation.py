import pytest
from pipe import PULLS


@pytest.mark.parametrize(("terms", "has_data"), [(60, True), (600, False)])
def test_the_steps_come_as_data_unless_they_are_too_deep(start, terms, has_data):
    server, uri = start(PULLS), "untitled:sum.fickle"
    server.open(uri, " + ".join(["1"] * terms))
    answer = server.ask("fickle/derivation", {"textDocument": {"uri": uri}, "name": "main"})["result"]
    assert (answer["text"].count("(int)"), "derivation" in answer) == (terms, has_data)

import io
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("command", "file", "more"),
    [
        ("derive", "parcel.fickle", ["Parcel"]),
        ("derive", "parcel.fickle", ["main"]),
        ("derive", "statej/semaphore.statej", ["main"]),
        ("derive", "loaders/parent-first/main.mcl", ["main"]),
        ("derive", "sharing/delegation.sharing", ["main"]),
        ("reduce", "parcel.fickle", []),
        ("reduce", "statej/semaphore.statej", []),
        ("reduce", "loaders/parent-first/main.mcl", []),
        ("reduce", "loaders/parent-first/main.mcl", ["--engine=cms"]),
        ("reduce", "sharing/delegation.sharing", []),
    ],
)
def test_notation_is_spelled_out_on_an_ascii_terminal(command, file, more, fickle, monkeypatch):
    terminal = Terminal(io.BytesIO(), "ascii", write_through=True)
    monkeypatch.setattr(sys, "stdout", terminal)
    fickle(command, str(EXAMPLES / file), *more)
    shown = terminal.buffer.getvalue().decode()
    assert len(shown) > 100 and "<U+" not in shown

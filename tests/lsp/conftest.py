from contextlib import ExitStack, closing

import pytest
from connections import Process, ServerInProcess
from language_client import Client


@pytest.fixture
def connections():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def start(connections):
    """Starts a server in this process, and gives its client."""

    def start(capabilities, **params):
        return Client(connections.enter_context(closing(ServerInProcess())), capabilities, **params)

    return start


@pytest.fixture
def start_process(connections):
    """Starts the real `fickle lsp`, and gives its client."""

    def start(capabilities, prelude="", **params):
        return Client(connections.enter_context(closing(Process("lsp", prelude))), capabilities, **params)

    return start

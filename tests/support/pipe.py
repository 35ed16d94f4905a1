"""The real server processes, in the form in which `test_limits.py` drives them."""

import connections
from language_client import PULLS, Client

__all__ = ["PULLS", "Pipe", "Process"]


class Process(connections.Process):
    write, until = connections.Process.send, Client.until

    @property
    def connection(self):
        return self


class Pipe(Client):
    def __init__(self, capabilities, prelude):
        super().__init__(connections.Process("lsp", prelude), capabilities)
        self.process = self.connection.process

"""The server that every feature is handed."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.lsp.server import LanguageServer

from .._version import VERSION
from .background import Background
from .diagnostics import Diagnostics
from .parsing import create_converter
from .protocol import Protocol, log
from .session import Session


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, on_exit: Callable[[int], object]) -> None:
        super().__init__("fickle", VERSION, protocol_cls=Protocol, converter_factory=create_converter)
        self.session = Session()
        self.diagnostics = Diagnostics(self, self.session)
        self.background = Background(self, self.session, self.diagnostics, self.end)
        self.protocol.after_message = self.background.postpone
        self.protocol.amend_capabilities = self._amend_capabilities
        self._on_exit = on_exit

    def _amend_capabilities(self, announced: lsp.ServerCapabilities) -> None:
        """pygls announces all that is registered, but a client that is pushed to must not be told to pull."""
        announced.execute_command_provider = None
        if not self.diagnostics.is_pulled:
            announced.diagnostic_provider = None

    def end(self) -> None:
        self.background.stop()
        self._on_exit(self.protocol.exit_status)

    def report_server_error(self, error: Exception, source: object) -> None:
        """To the log, and not in the user's face at every keystroke. A refusal has had its reply."""
        if isinstance(error, JsonRpcInternalError) or not isinstance(error, JsonRpcException):
            log.exception("internal error")

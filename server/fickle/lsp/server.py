"""The server that every feature is handed."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.lsp.server import LanguageServer

from .._version import VERSION
from .background import Background
from .diagnostics.pulling import Pulling
from .diagnostics.pushing import Pushing
from .diagnostics.sweep import Sweep
from .parsing import create_converter
from .protocol import Protocol, log
from .session import ACTION_LITERALS, Session


class Server(LanguageServer):
    """A pygls server that also holds the session, the delivery of diagnostics and the background work."""

    protocol: Protocol

    def __init__(self, on_exit: Callable[[int], object]) -> None:
        super().__init__("fickle", VERSION, protocol_cls=Protocol, converter_factory=create_converter)
        self.session = Session()
        self.pulling = Pulling(self, self.session)
        self.sweep = Sweep(self.session, [self.pulling])
        self.background = Background(self, self.session, self.sweep, self.end)
        self.protocol.after_message = self.background.postpone
        self.protocol.amend_capabilities = self._amend_capabilities
        self._on_exit = on_exit

    def choose_delivery(self) -> None:
        """Start pushing diagnostics to the client, unless its capabilities show that it pulls them."""
        if not self.session.is_pulling:
            self.sweep.deliveries.append(Pushing(self, self.session))

    def _amend_capabilities(self, announced: lsp.ServerCapabilities) -> None:
        """Withdraw or simplify what this client cannot use, since pygls announces all that is registered."""
        if not self.session.is_pulling:
            announced.diagnostic_provider = None
        if self.session.supports(ACTION_LITERALS):
            announced.execute_command_provider = None
        else:
            announced.code_action_provider = True

    def end(self) -> None:
        """Stop the background work, and tell the host to exit."""
        self.background.stop()
        self._on_exit(self.protocol.exit_status)

    def report_server_error(self, error: Exception, source: object) -> None:
        """Log an internal error, where pygls would show it to the user at every keystroke.

        A refused request is not logged, since its reply has told the reason.
        """
        if isinstance(error, JsonRpcInternalError) or not isinstance(error, JsonRpcException):
            log.exception("internal error")

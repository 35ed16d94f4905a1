"""pygls's protocol, changed so that every request gets a reply and pygls keeps no documents.

A message is first given its type, then waits in an inbox, and is handled on a later turn of the event loop.
"""

from __future__ import annotations

import asyncio
import json
import logging
from collections import deque
from collections.abc import Callable, Generator
from typing import Any

from cattrs import Converter
from lsprotocol import types as lsp
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcParseError,
    JsonRpcRequestCancelled,
)
from pygls.lsp.server import LanguageServer
from pygls.protocol import JsonRPCNotification, JsonRPCRequestMessage, LanguageServerProtocol, lsp_method

from .custom_types import REQUESTS
from .parsing import BadParameterError

log = logging.getLogger("fickle")

_SERVED_BY_PYGLS = (lsp.CANCEL_REQUEST, lsp.WORKSPACE_EXECUTE_COMMAND)
_REFUSE = "$/fickle/refuse"
"""pygls replies only from a handler, so a request that must fail is sent to one that raises its error."""


def refusal(reason: str) -> JsonRpcException:
    """The error to raise for a well-formed request that cannot be met. The user is shown `reason`."""
    return JsonRpcException(reason, lsp.LSPErrorCodes.RequestFailed.value)


class Protocol(LanguageServerProtocol):
    """Reads, queues and dispatches the client's messages."""

    is_initialized = False
    is_shut_down = False
    _is_shutting_down = False
    """Whether `shutdown` is waiting for cancelled requests to reply. No message is handled meanwhile."""

    def __init__(self, server: LanguageServer, converter: Converter) -> None:
        super().__init__(server, converter)
        self._read = converter.structure
        self.after_message: Callable[[], None] = lambda: None
        self.amend_capabilities: Callable[[lsp.ServerCapabilities], None] = lambda _: None
        self._inbox: deque[Any] = deque()
        """Messages wait here for a turn of the loop each, so that a cancellation can overtake them."""

    @property
    def exit_status(self) -> int:
        """The status to exit with, which is 0 only if the client has asked for `shutdown`."""
        return 0 if self.is_shut_down else 1

    def receive(self, body: bytes | str) -> None:
        """Take in one message, given as JSON without its header. It is handled on a later turn
        of the loop.
        """
        try:
            data = json.loads(body if isinstance(body, str) else body.decode("utf-8", "replace"))
        except (ValueError, RecursionError):
            return self.handle_message(_failing_request(None, JsonRpcParseError("the message is not JSON")))
        if not isinstance(data, dict):
            return self.handle_message(_not_a_request())
        return self.handle_message(self.structure_message(data | {"jsonrpc": self.VERSION}))

    async def caught_up(self) -> None:
        """Wait until every message received so far has been handed to its handler."""
        while self._inbox or self._is_shutting_down:
            await asyncio.sleep(0)

    def get_message_type(self, method: str) -> type[Any] | None:
        """The class of a method's messages, whether the method is Fickle's own or a standard one."""
        return REQUESTS.get(method) or super().get_message_type(method)

    def structure_message(self, data: dict[str, Any]) -> Any:
        """Turn a message's JSON into a typed message, without ever failing on a faulty one.

        A faulty request becomes one that is answered with an error, and any other faulty message one that is
        ignored. pygls also calls this for the objects inside a message, which are given back as they are.
        """
        if "jsonrpc" not in data:
            return data
        method, request_id = data.get("method"), data.get("id")
        if not isinstance(method, str | None) or not isinstance(request_id, int | str | None):
            return _not_a_request()
        try:
            return super().structure_message(data) if method is None else self._typed(method, data)
        except JsonRpcException as error:
            if method is not None and "id" in data:
                return _failing_request(request_id, error)
            log.warning("%s is ignored: %s", method or "a reply", error)
            return JsonRPCNotification("", self.VERSION, None)

    def _typed(self, method: str, data: dict[str, Any]) -> Any:
        """The typed message for a request or notification. Raises `JsonRpcException` if it cannot be served.

        A notification that no handler takes becomes a blank one, which pygls ignores.
        """
        is_served = method in self.fm.features or method in _SERVED_BY_PYGLS
        kind = self.get_message_type(method) or JsonRPCRequestMessage
        wants_reply, is_request = "id" in data, hasattr(kind, "id")
        if not is_served or wants_reply != is_request:
            if wants_reply:
                raise JsonRpcMethodNotFound(f"there is no request `{method}`")
            return JsonRPCNotification("", self.VERSION, None)
        given = {key: part for key, part in data.items() if part is not None}
        try:
            return self._read({"params": {}} | given, kind)
        except BadParameterError as error:
            raise JsonRpcInvalidParams(str(error)) from None

    def handle_message(self, message: Any) -> None:
        """Put a message in the inbox. If it cancels a request that still waits there, make that one fail
        instead.
        """
        if isinstance(message, lsp.CancelNotification):
            for index, waiting in enumerate(self._inbox):
                if hasattr(waiting, "method") and getattr(waiting, "id", None) == message.params.id:
                    self._inbox[index] = _failing_request(waiting.id, JsonRpcRequestCancelled())
                    return
        if not self._inbox:
            asyncio.get_running_loop().call_soon(self._handle_next)
        self._inbox.append(message)

    def _handle_next(self) -> None:
        """Handle the oldest message in the inbox, and come back on the loop's next turn if there are more."""
        try:
            if not self._is_shutting_down:
                self._dispatch(self._inbox.popleft())
        finally:
            if self._inbox:
                asyncio.get_running_loop().call_soon(self._handle_next)

    def _dispatch(self, message: Any) -> None:
        """Hand a message to its handler. If it comes too early or too late, a request fails and the rest is
        dropped.
        """
        error = self._life_cycle_error(getattr(message, "method", None))
        if error is None:
            super().handle_message(message)
        elif hasattr(message, "id"):
            super().handle_message(_failing_request(message.id, error))
        self.after_message()

    def _life_cycle_error(self, method: str | None) -> JsonRpcException | None:
        """The error for a message that comes before `initialize` or after `shutdown`, or None if it may be
        handled.
        """
        if method in (None, lsp.EXIT):
            return None
        if self.is_shut_down:
            return JsonRpcInvalidRequest("the server has been shut down")
        if self.is_initialized or method in (lsp.INITIALIZE, _REFUSE):
            return None
        return JsonRpcException("`initialize` must come first", lsp.ErrorCodes.ServerNotInitialized.value)

    @lsp_method(lsp.INITIALIZE)
    def lsp_initialize(self, params: lsp.InitializeParams) -> Generator[Any, Any, lsp.InitializeResult]:
        """Answer `initialize` as pygls does, but let the server amend the capabilities that it announces."""
        result = yield from super().lsp_initialize(params)
        self.is_initialized = True
        self.amend_capabilities(result.capabilities)
        return result

    @lsp_method(_REFUSE)
    def refuse(self, error: JsonRpcException) -> None:
        """Handle a request made by `_failing_request`, by raising its error so that pygls
        replies with that.
        """
        raise error

    # pygls's own versions of the rest are passed over. Its store ends lines at form feeds and fails past the
    # end of a line; after its `shutdown` no request gets a reply; and its `exit` ends the whole process.

    @lsp_method(lsp.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: lsp.DidOpenTextDocumentParams) -> None:
        self.fm.features[lsp.TEXT_DOCUMENT_DID_OPEN](params)

    @lsp_method(lsp.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: lsp.DidChangeTextDocumentParams) -> None:
        self.fm.features[lsp.TEXT_DOCUMENT_DID_CHANGE](params)

    @lsp_method(lsp.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: lsp.DidCloseTextDocumentParams) -> None:
        self.fm.features[lsp.TEXT_DOCUMENT_DID_CLOSE](params)

    @lsp_method(lsp.SHUTDOWN)
    def lsp_shutdown(self, params: None) -> Generator[Any, Any, None]:
        """Answer `shutdown`, once the requests that it cancels have had their replies."""
        self.is_shut_down = True
        if cancelled := self.fm.features[lsp.SHUTDOWN](params):
            # Their replies go first, since a client reads no further than this one.
            self._is_shutting_down = True
            yield asyncio.wait, (cancelled,), None
            self._is_shutting_down = False

    @lsp_method(lsp.EXIT)
    def lsp_exit(self, params: None) -> None:  # type: ignore[override]
        self.fm.features[lsp.EXIT](params)


def _failing_request(request_id: Any, error: JsonRpcException) -> JsonRPCRequestMessage:
    """A stand-in for the request with this id, to which pygls will reply with `error`."""
    return JsonRPCRequestMessage(request_id, _REFUSE, Protocol.VERSION, error)


def _not_a_request() -> JsonRPCRequestMessage:
    """A stand-in for JSON that is no message, which gets an error reply without an id."""
    return _failing_request(None, JsonRpcInvalidRequest("the message is not a request"))

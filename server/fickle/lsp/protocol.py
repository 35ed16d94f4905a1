"""pygls's protocol, with a reply to every request and without pygls's store of documents."""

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

_REFUSE = "$/fickle/refuse"
"""pygls replies only from a handler, so a request that must fail is sent to one that raises its error."""


def refusal(reason: str) -> JsonRpcException:
    """A well-formed request that cannot be met, with the reason for the user."""
    return JsonRpcException(reason, lsp.LSPErrorCodes.RequestFailed.value)


class Protocol(LanguageServerProtocol):
    is_initialized = False
    is_shut_down = False
    _is_shutting_down = False

    def __init__(self, server: LanguageServer, converter: Converter) -> None:
        super().__init__(server, converter)
        self._read = converter.structure
        self.after_message: Callable[[], None] = lambda: None
        self.amend_capabilities: Callable[[lsp.ServerCapabilities], None] = lambda _: None
        self._inbox: deque[Any] = deque()
        """Messages wait here for a turn of the loop each, so that a cancellation can overtake them."""

    @property
    def exit_status(self) -> int:
        return 0 if self.is_shut_down else 1

    def receive(self, body: bytes | str) -> None:
        """Take one message, without its header."""
        try:
            data = json.loads(body if isinstance(body, str) else body.decode("utf-8", "replace"))
        except (ValueError, RecursionError):
            return self.handle_message(_refused(None, JsonRpcParseError("the message is not JSON")))
        if not isinstance(data, dict):
            return self.handle_message(_refused(None, JsonRpcInvalidRequest("the message is not a request")))
        return self.handle_message(self.structure_message(data | {"jsonrpc": self.VERSION}))

    async def caught_up(self) -> None:
        while self._inbox or self._is_shutting_down:
            await asyncio.sleep(0)

    def get_message_type(self, method: str) -> type[Any] | None:
        return REQUESTS.get(method) or super().get_message_type(method)

    def structure_message(self, data: dict[str, Any]) -> Any:
        if "jsonrpc" not in data:
            return data
        method, request = data.get("method"), data.get("id")
        if not isinstance(method, str | None) or not isinstance(request, int | str | None):
            return _refused(None, JsonRpcInvalidRequest("the message is not a request"))
        try:
            return super().structure_message(data) if method is None else self._call(method, data)
        except JsonRpcException as error:
            if method is not None and "id" in data:
                return _refused(request, error)
            log.warning("%s is ignored: %s", method or "a reply", error)
            return JsonRPCNotification("", self.VERSION, None)

    def _call(self, method: str, data: dict[str, Any]) -> Any:
        is_served = method in self.fm.features or method in (
            lsp.CANCEL_REQUEST,
            lsp.WORKSPACE_EXECUTE_COMMAND,
        )
        kind = self.get_message_type(method) or JsonRPCRequestMessage
        if "id" in data and not (is_served and hasattr(kind, "id")):
            raise JsonRpcMethodNotFound(f"there is no request `{method}`")
        if not is_served or ("id" not in data and hasattr(kind, "id")):
            return JsonRPCNotification("", self.VERSION, None)
        try:
            return self._read(
                {"params": {}} | {key: part for key, part in data.items() if part is not None}, kind
            )
        except BadParameterError as error:
            raise JsonRpcInvalidParams(str(error)) from None

    def handle_message(self, message: Any) -> None:
        if isinstance(message, lsp.CancelNotification):
            for index, waiting in enumerate(self._inbox):
                if hasattr(waiting, "method") and getattr(waiting, "id", None) == message.params.id:
                    self._inbox[index] = _refused(waiting.id, JsonRpcRequestCancelled())
                    return
        if not self._inbox:
            asyncio.get_running_loop().call_soon(self._take_turn)
        self._inbox.append(message)

    def _take_turn(self) -> None:
        try:
            if not self._is_shutting_down:
                self._dispatch(self._inbox.popleft())
        finally:
            if self._inbox:
                asyncio.get_running_loop().call_soon(self._take_turn)

    def _dispatch(self, message: Any) -> None:
        error = self._out_of_order(getattr(message, "method", None))
        if error is None:
            super().handle_message(message)
        elif hasattr(message, "id"):
            super().handle_message(_refused(message.id, error))
        self.after_message()

    def _out_of_order(self, method: str | None) -> JsonRpcException | None:
        if method in (None, lsp.EXIT):
            return None
        if self.is_shut_down:
            return JsonRpcInvalidRequest("the server has been shut down")
        if self.is_initialized or method in (lsp.INITIALIZE, _REFUSE):
            return None
        return JsonRpcException("`initialize` must come first", lsp.ErrorCodes.ServerNotInitialized.value)

    @lsp_method(lsp.INITIALIZE)
    def lsp_initialize(self, params: lsp.InitializeParams) -> Generator[Any, Any, lsp.InitializeResult]:
        result = yield from super().lsp_initialize(params)
        self.is_initialized = True
        self.amend_capabilities(result.capabilities)
        return result

    @lsp_method(_REFUSE)
    def refuse(self, error: JsonRpcException) -> None:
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
        self.is_shut_down = True
        if cancelled := self.fm.features[lsp.SHUTDOWN](params):
            # Their replies go first, since a client reads no further than this one.
            self._is_shutting_down = True
            yield asyncio.wait, (cancelled,), None
            self._is_shutting_down = False

    @lsp_method(lsp.EXIT)
    def lsp_exit(self, params: None) -> None:  # type: ignore[override]
        self.fm.features[lsp.EXIT](params)


def _refused(request: Any, error: JsonRpcException) -> JsonRPCRequestMessage:
    return JsonRPCRequestMessage(request, _REFUSE, Protocol.VERSION, error)

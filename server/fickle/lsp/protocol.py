"""JSON-RPC on pygls, with a reply to every request.

Parameters stay plain JSON. Turning them into lsprotocol's types would refuse any enumeration value
newer than the library, and costs more than checking a keystroke does.
"""

from __future__ import annotations

import json
import logging
from typing import Any

from lsprotocol.types import ErrorCodes, LSPErrorCodes
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
)
from pygls.protocol import JsonRPCProtocol

Json = Any

log = logging.getLogger("fickle")


class Params(dict[str, Json]):
    """A JSON object from the client. To ask for a key that it lacks is the client's mistake."""

    def __missing__(self, key: str) -> Json:
        raise JsonRpcInvalidParams(f"the parameter `{key}` is missing")


def typed(value: Json, wanted: type, name: str) -> Json:
    if not isinstance(value, wanted):
        raise JsonRpcInvalidParams(f"the parameter `{name}` has the wrong type")
    return value


def refusal(reason: str) -> JsonRpcException:
    """A well-formed request that cannot be met, with the reason for the user."""
    return JsonRpcException(reason, LSPErrorCodes.RequestFailed.value)


class Protocol(JsonRPCProtocol):
    is_initialized = False
    current_request: Json = None
    _asked = 0

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown

    def shut_down(self) -> None:
        self._shutdown = True

    def receive(self, body: bytes) -> None:
        try:
            message = json.loads(body.decode("utf-8", "replace"), object_hook=Params)
        except (ValueError, RecursionError):
            self._fail(None, ErrorCodes.ParseError, "the message is not JSON")
            return
        if not isinstance(message, dict) or not isinstance(message.get("method", ""), str):
            self._fail(None, ErrorCodes.InvalidRequest, "the message is not a request")
        elif "method" not in message:
            return
        elif "id" in message:
            self._answer(message["id"], message["method"], message.get("params") or Params())
        elif message["method"] in self.fm.features and (self.is_initialized or message["method"] == "exit"):
            try:
                self.fm.features[message["method"]](message.get("params") or Params())
            except Exception:
                log.exception("the notification %s failed", message["method"])

    def tell(self, method: str, params: Json) -> None:
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})

    def ask(self, method: str, params: Json = None) -> None:
        """A request whose answer does not matter."""
        self._asked += 1
        request = {"jsonrpc": self.VERSION, "id": self._asked, "method": method}
        self._send_data(request if params is None else request | {"params": params})

    def reply(self, request: Json, result: Json) -> None:
        self._send_data({"jsonrpc": self.VERSION, "id": request, "result": result})

    def _answer(self, request: Json, method: str, params: Json) -> None:
        try:
            if self._shutdown:
                raise JsonRpcInvalidRequest("the server has been shut down")
            if not self.is_initialized and method != "initialize":
                raise JsonRpcException("`initialize` must come first", ErrorCodes.ServerNotInitialized.value)
            if method not in self.fm.features:
                raise JsonRpcMethodNotFound(f"there is no request `{method}`")
            self.current_request = request
            result = self.fm.features[method](typed(params, dict, "params"))
        except JsonRpcException as error:
            self._fail(request, error.code, error.message)
        except Exception as error:
            log.exception("the request %s failed", method)
            self._fail(request, ErrorCodes.InternalError, f"internal error: {type(error).__name__}: {error}")
        else:
            if result is not LATER:
                self.reply(request, result)

    def _fail(self, request: Json, code: int, message: str) -> None:
        self._send_data({"jsonrpc": self.VERSION, "id": request, "error": {"code": code, "message": message}})

    def cancel(self, request: Json) -> None:
        self._fail(request, LSPErrorCodes.RequestCancelled, "cancelled")


LATER = object()
"""What a handler gives if it will `reply` to `current_request` itself."""

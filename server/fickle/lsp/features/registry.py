"""Features are declared before any server exists, and registered with each one that the factory makes."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from pygls.lsp.server import LanguageServer

_Handler = TypeVar("_Handler", bound=Callable[..., object])


class Features:
    """The handlers declared so far. pygls hands the server to one whose first parameter is named `ls`."""

    def __init__(self) -> None:
        self._registrations: list[Callable[[LanguageServer], object]] = []

    def on(self, method: str, options: object = None) -> Callable[[_Handler], _Handler]:
        """A decorator that declares the handler of a protocol method. `options` are announced
        to the client.
        """

        def declare(handler: _Handler) -> _Handler:
            self._registrations.append(lambda server: server.feature(method, options)(handler))
            return handler

        return declare

    def command(self, name: str) -> Callable[[_Handler], _Handler]:
        """A decorator that declares the handler of a command which the client can ask the
        server to execute.
        """

        def declare(handler: _Handler) -> _Handler:
            self._registrations.append(lambda server: server.command(name)(handler))
            return handler

        return declare

    def register_with(self, server: LanguageServer) -> None:
        """Give a server all the declared handlers."""
        for register in self._registrations:
            register(server)


features = Features()

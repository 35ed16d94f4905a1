"""Features are declared before any server exists, and registered with each one that the factory makes."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from pygls.lsp.server import LanguageServer

_Handler = TypeVar("_Handler", bound=Callable[..., object])


class Features:
    """pygls hands the server to a handler whose first parameter is named `ls`."""

    def __init__(self) -> None:
        self._registrations: list[Callable[[LanguageServer], object]] = []

    def on(self, method: str, options: object = None) -> Callable[[_Handler], _Handler]:
        def declare(handler: _Handler) -> _Handler:
            self._registrations.append(lambda server: server.feature(method, options)(handler))
            return handler

        return declare

    def command(self, name: str) -> Callable[[_Handler], _Handler]:
        def declare(handler: _Handler) -> _Handler:
            self._registrations.append(lambda server: server.command(name)(handler))
            return handler

        return declare

    def register_with(self, server: LanguageServer) -> None:
        for register in self._registrations:
            register(server)

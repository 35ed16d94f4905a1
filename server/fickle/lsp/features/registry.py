"""Features are declared before any server exists, and registered with each one that the factory makes."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from pygls.lsp.server import LanguageServer

_Handler = TypeVar("_Handler", bound=Callable[..., object])


class Features:
    def __init__(self) -> None:
        self._declared: list[tuple[str, object, Callable[..., object]]] = []

    def on(self, method: str, options: object = None) -> Callable[[_Handler], _Handler]:
        """As `LanguageServer.feature`, which hands the server to a first parameter named `ls`."""

        def declare(handler: _Handler) -> _Handler:
            self._declared.append((method, options, handler))
            return handler

        return declare

    def register_with(self, server: LanguageServer) -> None:
        for method, options, handler in self._declared:
            server.feature(method, options)(handler)

"""Each feature says which request it answers, and what the server should announce for it."""

from __future__ import annotations

from collections.abc import Callable

from ..protocol import Json
from ..session import Session

Handler = Callable[[Session, Json], Json]

REQUESTS: dict[str, Handler] = {}
CAPABILITIES: dict[str, Json] = {}


def answers(method: str, **capabilities: Json) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        REQUESTS[method] = handler
        CAPABILITIES.update(capabilities)
        return handler

    return register

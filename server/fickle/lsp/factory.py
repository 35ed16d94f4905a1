"""Makes a server with every feature."""

from __future__ import annotations

import sys
from collections.abc import Callable

# Importing each of these modules declares its handlers in `features`.
from .features import (  # noqa: F401
    actions,
    documents,
    editing,
    hierarchies,
    life_cycle,
    navigation,
    overlays,
    reduction,
    structure,
    testing,
    workspace,
)
from .features.registry import features
from .server import Server


def create_server(on_exit: Callable[[int], object] = sys.exit) -> Server:
    """A new server, which calls `on_exit` with the exit status when it is to end.

    It needs a running asyncio loop, but no thread and no particular transport. Start it in one of pygls's
    ways, or call `protocol.set_writer`, then `protocol.receive` for each message.
    """
    server = Server(on_exit)
    features.register_with(server)
    return server

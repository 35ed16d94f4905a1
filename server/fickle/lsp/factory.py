"""A new server with every feature."""

from __future__ import annotations

import sys
from collections.abc import Callable

from .features import (
    actions,
    documents,
    editing,
    hierarchies,
    life_cycle,
    navigation,
    overlays,
    reduction,
    structure,
    workspace,
)
from .server import Server

_GROUPS = (
    life_cycle,
    workspace,
    navigation,
    editing,
    actions,
    structure,
    overlays,
    hierarchies,
    documents,
    reduction,
)


def create_server(on_exit: Callable[[int], object] = sys.exit) -> Server:
    """It needs a running asyncio loop, but no thread and no particular transport.

    Start it in one of pygls's ways, or call `protocol.set_writer`, then `protocol.receive` for each message.
    """
    server = Server(on_exit)
    for group in _GROUPS:
        group.features.register_with(server)
    return server

"""The language server: a thin edge between the protocol and the editor features.

`factory` makes a `server`, with the handlers in `features`. `protocol` takes each message, which `parsing`
turns into lsprotocol's types, or into those of `custom_types`. `session` holds the analysis and what is known
of the client. Between messages, `background` drives the checking in `diagnostics`.
"""

from __future__ import annotations

import gc
import logging
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .server import Server


def prepared_server(on_exit: Callable[[int], object] = sys.exit) -> Server:
    """A new server, with logging and the garbage collector set up for a process that does little else."""
    from ..source.limits import without_collector

    logging.basicConfig(stream=sys.stderr, level=logging.WARNING, format="%(levelname)s: %(message)s")
    # pygls logs a traceback even for a refused rename. Real faults reach `report_server_error`.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    with without_collector():
        from .factory import create_server

        server = create_server(on_exit)
    # Syntax trees are many and long-lived, so collections are made rare.
    gc.set_threshold(50_000, 20, 100)
    return server


def serve() -> int:
    """Serve one client on standard input and output until it goes, and give the exit status."""
    import asyncio

    from ..transport import messages, standard_streams

    server = prepared_server()

    async def until_the_client_goes() -> None:
        reader, writer = standard_streams()
        server.protocol.set_writer(writer)
        async for body in messages(reader):
            server.protocol.receive(body)
        await server.protocol.caught_up()

    asyncio.run(until_the_client_goes())
    return server.protocol.exit_status

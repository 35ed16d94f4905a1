"""The language server: a thin edge between the protocol and the editor features."""

from __future__ import annotations

import gc
import logging
import sys


def serve() -> int:
    """Serve one client on standard input and output. Gives the exit status."""
    import asyncio

    from ..source.limits import without_collector
    from ..transport import messages, standard_streams

    logging.basicConfig(stream=sys.stderr, level=logging.WARNING, format="%(levelname)s: %(message)s")
    # pygls logs a traceback even for a refused rename. Real faults reach `report_server_error`.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    with without_collector():
        from .factory import create_server

        server = create_server()
    # Syntax trees are many and long-lived, so collections are made rare.
    gc.set_threshold(50_000, 20, 100)

    async def until_the_client_goes() -> None:
        reader, writer = standard_streams()
        server.protocol.set_writer(writer)
        async for body in messages(reader):
            server.protocol.receive(body)
        await server.protocol.caught_up()

    asyncio.run(until_the_client_goes())
    return server.protocol.exit_status

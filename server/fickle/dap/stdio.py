"""Runs a debug adapter on standard input and output."""

from __future__ import annotations

import asyncio

from ..transport import messages, standard_streams
from .adapter import Adapter


async def serve() -> None:
    """Answer messages until the client disconnects, and run the program in slices while none is waiting."""
    reader, writer = standard_streams()

    def send(message: str) -> None:
        body = message.encode()
        writer.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    adapter, incoming = Adapter(send), messages(reader)
    while adapter.is_serving:
        arrival = asyncio.ensure_future(anext(incoming, None))
        await asyncio.sleep(0)
        while adapter.is_busy and not arrival.done():
            adapter.advance()
            await asyncio.sleep(0)
        if (body := await arrival) is None:
            break
        if body:
            adapter.receive(body)

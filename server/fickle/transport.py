"""Carries framed messages on standard input and output, for `fickle lsp` and `fickle dap`.

Each message has headers, of which only `Content-Length` matters, then an empty line, and then its body.
"""

from __future__ import annotations

import asyncio
import os
import re
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import BinaryIO

_LENGTH = re.compile(rb"content-length:\s*(\d{1,10})", re.IGNORECASE)
_CHUNK = 1 << 16

Reader = asyncio.StreamReader


class Writer:
    """An output stream that sends each write at once, and raises nothing if the client has gone."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream

    def write(self, data: bytes) -> None:
        # A client that has gone is noticed at the end of the input.
        with suppress(OSError):
            self._stream.write(data)
            self._stream.flush()

    def close(self) -> None:
        with suppress(OSError):
            self._stream.close()


def standard_streams() -> tuple[Reader, Writer]:
    """Take over standard input and output for a protocol, and give a reader and a writer for them.

    Whatever else is printed goes to standard error from here on. Call this inside a running asyncio loop.
    """
    incoming, outgoing = os.dup(0), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    loop, reader = asyncio.get_running_loop(), Reader()

    def when_readable() -> None:
        """Pass on the input that the loop has found waiting, or its end."""
        if data := _read(incoming):
            reader.feed_data(data)
        else:
            loop.remove_reader(incoming)
            reader.feed_eof()

    def by_blocking() -> None:
        """Pass on all input from a thread of its own, where the loop cannot wait for it."""
        with suppress(RuntimeError):  # the loop has ended
            while data := _read(incoming):
                loop.call_soon_threadsafe(reader.feed_data, data)
            loop.call_soon_threadsafe(reader.feed_eof)

    try:
        loop.add_reader(incoming, when_readable)
    except (NotImplementedError, OSError):
        # Windows cannot wait for a pipe, nor Linux for a plain file.
        threading.Thread(target=by_blocking, daemon=True).start()
    return reader, Writer(outgoing)


async def messages(reader: Reader) -> AsyncIterator[bytes]:
    """Yield the body of each message, until the client has gone. Junk between messages is skipped."""
    length = None
    while True:
        try:
            line = await reader.readuntil()
            if match := _LENGTH.search(line):
                length = int(match[1])
            elif length is not None and not line.strip():
                yield await reader.readexactly(length)
                length = None
        except asyncio.LimitOverrunError as junk:
            await reader.readexactly(junk.consumed)
        except asyncio.IncompleteReadError:
            return


def _read(descriptor: int) -> bytes:
    """Read the bytes that have arrived. Give none at the end of the input, or if reading fails."""
    try:
        return os.read(descriptor, _CHUNK)
    except OSError:
        return b""

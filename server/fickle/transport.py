"""Messages on a pair of streams, and a way to ask whether one is waiting."""

from __future__ import annotations

import os
import queue
import re
import sys
import threading
from typing import BinaryIO

_LENGTH = re.compile(rb"content-length:\s*(\d{1,10})", re.IGNORECASE)


class Transport:
    """A thread only reads. All work is done by the main one, which can then fill idle time."""

    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._outgoing = outgoing
        self._inbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, args=(incoming,), daemon=True).start()

    @classmethod
    def on_standard_streams(cls) -> Transport:
        """Whatever else is printed goes to standard error from here on."""
        incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        return cls(incoming, outgoing)

    def receive(self, timeout: float) -> bytes | None:
        """None if nothing came in time. Raises `EOFError` when the client has gone."""
        try:
            body = self._inbox.get(timeout=timeout) if timeout > 0 else self._inbox.get_nowait()
        except queue.Empty:
            return None
        if body is None:
            raise EOFError
        return body

    def write(self, data: bytes) -> None:
        self._outgoing.write(data)
        self._outgoing.flush()

    def close(self) -> None:
        self._outgoing.close()

    def _read(self, incoming: BinaryIO) -> None:
        try:
            length = None
            for line in iter(incoming.readline, b""):
                if match := _LENGTH.search(line):
                    length = int(match[1])
                elif length is not None and not line.strip():
                    self._inbox.put(incoming.read(length))
                    length = None
        finally:
            self._inbox.put(None)

"""What JavaScript calls in the WebAssembly build. Pyodide's event loop is always running."""

from __future__ import annotations

import asyncio
import gc
import os
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress

Send = Callable[[str], None]
OnExit = Callable[[int], object]

_FIRST_RECURSION_LIMIT = sys.getrecursionlimit()
_FIRST_THRESHOLDS = gc.get_threshold()


def keep_drives_apart() -> None:
    """Make `os.path.relpath` refuse to lead from one drive or share to another, as it does on Windows."""
    relpath = os.path.relpath

    def drive_of(path: str) -> list[str]:
        return re.findall(r"^/(?:[a-z]:|unc:/[^/]+/[^/]+)", os.path.abspath(path))

    def within_drive(path: str, start: str = os.curdir) -> str:
        if drive_of(path) != drive_of(start):
            raise ValueError("the paths are on different drives")
        return relpath(path, start)

    os.path.relpath = within_drive  # type: ignore[assignment]


def command(arguments: Iterable[str], folder: str) -> int:
    """Run `fickle` with these arguments in a folder, and give its exit status."""
    from fickle.cli import main
    from fickle.project import spelling

    # Paths are shown relative to this folder, so it must be spelt as they are.
    os.chdir(spelling.absolute(folder))
    # The streams are opened anew, since a command configures them and the host may have changed them.
    sys.stdout = open(1, "w", encoding="utf-8", closefd=False)  # noqa: SIM115
    sys.stderr = open(2, "w", buffering=1, encoding="utf-8", closefd=False)  # noqa: SIM115
    try:
        return int(main(list(arguments)))
    finally:
        # A command leaves its garbage for the end of the process, but this one goes on.
        gc.unfreeze()
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()


def forget_toolchain() -> None:
    """Drop the toolchain's modules with all that they hold, and undo the settings that a command changes."""
    for name in [name for name in sys.modules if name.partition(".")[0] == "fickle"]:
        del sys.modules[name]
    sys.setrecursionlimit(_FIRST_RECURSION_LIMIT)
    gc.set_threshold(*_FIRST_THRESHOLDS)
    gc.collect()


class LanguageServer:
    """A language server whose messages are strings: the host calls `receive`, and is called with `send`."""

    def __init__(self, send: Send, on_exit: OnExit) -> None:
        from fickle.lsp import prepared_server

        self._send = send
        self._server = prepared_server(on_exit)
        self._server.protocol.set_writer(self, include_headers=False)

    def write(self, data: bytes) -> None:
        """Pass one of the server's messages to the host. pygls calls this, as it would on a stream."""
        self._send(data.decode())

    def close(self) -> None:
        """Do nothing when pygls closes its stream, since the host owns the transport."""

    def receive(self, message: str) -> None:
        self._server.protocol.receive(message)

    def end(self) -> None:
        """End the server, once it has handled the messages that it has received."""
        self._ending = asyncio.ensure_future(self._server.protocol.caught_up())
        self._ending.add_done_callback(lambda _: self._server.end())


class DebugAdapter:
    """A debugger whose messages are strings: the host calls `receive`, and is called with `send`."""

    def __init__(self, send: Send, on_exit: OnExit) -> None:
        from fickle.dap.adapter import Adapter

        self._adapter = Adapter(send)
        self._on_exit = on_exit
        self._next: asyncio.Handle | None = None

    def receive(self, message: str) -> None:
        if self._adapter.is_serving:
            self._adapter.receive(message)
            self._plan()

    def end(self) -> None:
        self._adapter.is_serving = False
        self._plan()

    def _advance(self) -> None:
        """Run the program for one short slice, and plan what comes next."""
        self._adapter.advance()
        self._plan()

    def _plan(self) -> None:
        """Schedule the next slice if the program is running, or tell the host if the session is over.

        Each slice is a task of the host's, so messages can arrive between two of them.
        """
        if self._next:
            self._next.cancel()
        if self._adapter.is_busy:
            self._next = asyncio.get_running_loop().call_soon(self._advance)
        elif not self._adapter.is_serving:
            self._on_exit(0)

"""Start the debugger, which speaks the Debug Adapter Protocol on standard input
and output. An editor runs this command."""

from __future__ import annotations

import argparse
import asyncio
import signal
from contextlib import suppress

from ..dap.stdio import serve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted and ignored")


def run(options: argparse.Namespace) -> int:
    # nvim-dap ends a session by closing the pipe and sending SIGINT, which may arrive as Python exits.
    with suppress(KeyboardInterrupt):
        asyncio.run(serve())
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    return 0

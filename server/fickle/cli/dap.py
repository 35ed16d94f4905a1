"""Start the debugger, which speaks the Debug Adapter Protocol on standard input
and output. An editor runs this command."""

from __future__ import annotations

import argparse
import asyncio

from ..dap.stdio import serve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted and ignored")


def run(options: argparse.Namespace) -> int:
    asyncio.run(serve())
    return 0

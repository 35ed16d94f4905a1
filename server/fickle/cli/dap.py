"""Start the debugger, which speaks the Debug Adapter Protocol on standard input
and output. An editor runs this command."""

from __future__ import annotations

import argparse

from ..dap.adapter import Adapter
from ..transport import Transport


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted and ignored")


def run(options: argparse.Namespace) -> int:
    return Adapter(Transport.on_standard_streams()).serve()

"""Start the language server. An editor runs this command, and talks to it on
standard input and output."""

from __future__ import annotations

import argparse
import sys

from .console import complain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted and ignored: there is no other mode")
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)


def run(options: argparse.Namespace) -> int:
    from ..lsp import serve

    if sys.stdin and sys.stdin.isatty():
        complain("waiting for an editor's messages on standard input; Ctrl-D stops the server", "note")
    return serve()

"""Show the typing derivation of a method: each step with its rule, its type, the
class of `this` afterwards and its effect.

That of an ill-typed method ends at the premise that fails, with exit status 1."""

from __future__ import annotations

import argparse

from ..ide.documents import document
from ..ide.records import DERIVATION_NOTATIONS, RefusedError
from ..project.analysis import Analysis
from .console import Status, complain, write_document
from .running import one_file, refuse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "method",
        metavar="Class.method",
        help="Class.Class is a constructor, Class.STATE.method one StateJ body, and main the main program",
    )
    parser.add_argument(
        "--format", choices=DERIVATION_NOTATIONS, default="text", help="latex gives a whole document"
    )


def run(options: argparse.Namespace) -> Status:
    analysis = Analysis()
    try:
        derived = document(analysis, one_file(analysis, options.file)).derivation(
            options.method, options.format
        )
    except RefusedError as error:
        if error.errors:
            refuse(error.errors)
        complain(str(error))
        return Status.LIMIT if error.is_limit else Status.USAGE
    write_document(derived.text)
    return Status.OK if derived.holds else Status.ERRORS

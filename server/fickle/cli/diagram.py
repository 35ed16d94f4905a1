"""Draw how a file's objects change class or state, its class hierarchy, and which
loader asks which.

A file with errors is drawn as far as it is understood, with exit status 1."""

from __future__ import annotations

import argparse

from ..ide.documents import document
from ..ide.graph_notations import NOTATIONS
from ..ide.graphs import KINDS
from ..project.analysis import Analysis
from ..source.codes import Severity
from ..source.wording import count
from .console import Status, complain, write_document
from .paths import source_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--format", choices=NOTATIONS, default="mermaid", help="the default is mermaid")
    parser.add_argument("--only", choices=KINDS, help="leave out the other kinds of diagram")


def run(options: argparse.Namespace) -> Status:
    analysis = Analysis()
    path = source_file(analysis, options.file)
    graphs = [graph for graph in document(analysis, path).diagrams() if options.only in (None, graph.kind)]
    write_document(NOTATIONS[options.format](graphs))
    errors = sum(found.severity is Severity.ERROR for found in analysis.diagnostics(path))
    if errors:
        counted = count(errors, "error")
        complain(f"`{options.file}` has {counted}, so parts may be missing: see `fickle check`")
    elif not graphs:
        complain(f"`{options.file}` has no {options.only or 'classes'} to draw", "warning")
    return Status.ERRORS if errors else Status.OK

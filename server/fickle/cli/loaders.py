"""Print the loading environment λ: the class that each name means under each loader.

A row is a name that the universe declares or a file uses, and a column is the
loader that is asked for it."""

from __future__ import annotations

import argparse
import os
import sys

from ..ide.programs import HasErrorsError
from ..ide.programs.loaders import Definition, LoadingTable, loading_table
from ..project import spelling
from ..project.analysis import Analysis
from ..project.targets import shown_path
from ..source.codes import Code
from .console import Status, Style, UsageError, add_colour_option, width
from .report.refusal import refuse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "path", nargs="?", default=".", metavar="PATH", help="a file or folder of the project"
    )
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    os.stat(options.path)
    try:
        table = loading_table(Analysis(), spelling.absolute(options.path))
    except HasErrorsError as refusal:
        refuse(refusal.errors)
    if table is None:
        raise UsageError(f"there is no `fickle.toml` with `[loaders]` in or above `{options.path}`")
    sys.stdout.write(_as_text(table, Style.of(sys.stdout, options.color)))
    return Status.OK


def _as_text(table: LoadingTable, style: Style) -> str:
    """The table in aligned columns, with a row for each name and a column for each loader."""
    rows = [[(title, Style.BOLD) for title in ("λ", *table.loaders)]]
    for name, answers in table.rows.items():
        rows.append([(name, Style.BOLD), *[_cell(name, answer) for answer in answers]])
    widths = [max(width(style.visible(text)) for text, _ in column) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            style.paint(text, colour) + " " * (room - width(style.visible(text)))
            for (text, colour), room in zip(row, widths, strict=True)
        )
        for row in rows
    ]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _cell(name: str, answer: Definition | Code) -> tuple[str, str]:
    """The text and colour for one loader's answer: the class that it gives, or the code of its failure."""
    if isinstance(answer, Definition):
        return f"{name}@{answer.loader} ({shown_path(answer.path)})", Style.CYAN
    return answer, Style.YELLOW

"""Print the loading environment λ: the class that each name means under each loader.

A row is a name that the universe declares or a file uses, and a column is the
loader that is asked for it."""

from __future__ import annotations

import argparse
import os
import sys

from ..loaders.environment import Environment, Failure
from ..project.analysis import Analysis
from ..project.targets import diagnose, shown_path
from ..source.codes import Code, Severity
from ..source.limits import deep_recursion
from .console import Status, Style, UsageError, add_colour_option, width
from .running import refuse

_REQUEST_FAILURES = (
    Code.CLASS_NOT_FOUND,
    Code.LOADER_DIVERGES,
    Code.WRONG_CLASS_LOADED,
    Code.LOADER_CONFLICT,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "path", nargs="?", default=".", metavar="PATH", help="a file or folder of the project"
    )
    add_colour_option(parser)


@deep_recursion()
def run(options: argparse.Namespace) -> Status:
    os.stat(options.path)
    analysis = Analysis()
    manifest = analysis.manifest_path(os.path.abspath(options.path))
    project = analysis.loader_project(manifest) if manifest else None
    if manifest is None or project is None:
        raise UsageError(f"there is no `fickle.toml` with `[loaders]` in or above `{options.path}`")
    found = diagnose(analysis, [manifest, *sorted(project.paths)])
    if project.environment is None:
        refuse([one for one in found if one.severity is Severity.ERROR])
    used = {one.span.text for one in found if one.code in _REQUEST_FAILURES}
    sys.stdout.write(_table(project.environment, used, Style.of(sys.stdout, options.color)))
    return Status.OK


def _table(environment: Environment, used: set[str], style: Style) -> str:
    rows = [[(title, Style.BOLD) for title in ("λ", *environment.loaders)]]
    for name in sorted({*environment.declared_names, *used}):
        rows.append(
            [(name, Style.BOLD), *[_cell(environment, loader, name) for loader in environment.loaders]]
        )
    widths = [max(width(style.visible(text)) for text, _ in column) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            style.paint(text, colour) + " " * (room - width(style.visible(text)))
            for (text, colour), room in zip(row, widths, strict=True)
        )
        for row in rows
    ]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _cell(environment: Environment, loader: str, name: str) -> tuple[str, str]:
    outcome = environment.request(loader, name)
    if isinstance(outcome, Failure):
        return outcome.code, Style.YELLOW
    return f"{name}@{outcome.loader} ({shown_path(outcome.declaration.path)})", Style.CYAN

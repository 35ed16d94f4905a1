"""Show the rule behind a diagnostic code, with a failing and a corrected example.
Without a code, list them all."""

from __future__ import annotations

import argparse
import re
import sys

from ..explanations import blocks, explanation, summary
from ..source.codes import Code
from ..source.wording import closest, did_you_mean, quoted
from .console import Status, Style, UsageError, add_colour_option


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", nargs="?", metavar="CODE", help="for example, member-not-in-state")
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    style = Style.of(sys.stdout, options.color)
    print(_listing(style) if options.code is None else _page(_code_named(options.code), style))
    return Status.OK


def _code_named(written: str) -> Code:
    """Also takes it as pasted from a report: `error[type-mismatch]:`."""
    name = re.sub(r"^\w*\[|\]:?$", "", written.strip()).lower().replace("_", "-")
    names = [code.value for code in Code]
    if name in names:
        return Code(name)
    advice = "`fickle explain` lists them all."
    if meant := closest(name, names):
        advice = did_you_mean(name, meant)
    elif name and (containing := [other for other in names if name in other]):
        advice = f"Did you mean {quoted(containing, 'or')}?"
    raise UsageError(f"there is no code `{written}`. {advice}")


def _listing(style: Style) -> str:
    column = max(map(len, Code)) + 2
    return "\n".join(
        f"{style.paint(code, Style.BOLD)}{' ' * (column - len(code))}{summary(code)}" for code in sorted(Code)
    )


def _page(code: Code, style: Style) -> str:
    shown = [style.paint(f"{code} ({code.severity.value})", Style.BOLD)]
    for block in blocks(explanation(code))[1:]:
        if block.language:
            title = block.attributes.get("title")
            lines = [f"  {style.paint(title, Style.BLUE)}:"] if title else []
            shown.append("\n".join(lines + [f"    {line}".rstrip() for line in block.text.splitlines()]))
        elif block.text.startswith("#"):
            shown.append(style.paint(block.text.lstrip("# ") + ":", Style.BOLD))
        else:
            shown.append(block.text)
    return "\n\n".join(shown)

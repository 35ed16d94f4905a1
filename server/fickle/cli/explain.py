"""Show the rule behind a diagnostic code, with a failing and a corrected example.
Without a code, list them all. It also says what each failure of a run means."""

from __future__ import annotations

import argparse
import sys

from ..explanations import UnknownCodeError, blocks, code_named, explanation, summary
from ..source.codes import Code
from .console import Status, Style, UsageError, add_colour_option

_MISSING_MEMBER = (
    "The run reached a field or method that the object does not have at that moment.\n"
    "The checker rules this out, so it takes `--no-sync` or `--unchecked`."
)
_FAILURES = {
    "exception": "An exception was thrown and no `catch` took it, which ends the whole program.",
    "assertion": "The condition of an `assert` was false, which ends the whole program.",
    "missing member": _MISSING_MEMBER,
    "stuck": _MISSING_MEMBER,
    "deadlock": "Every thread that remains is waiting, so none can ever go on.",
    "hang": "Some threads still move, but one can never go on, or the program can no longer end.",
    "starvation": "A thread stays at one call or in one loop for ever, although the threads take fair turns.",
    "incomplete": "The search reached a limit before it had tried every schedule.",
}
"""What each way for a run to fail means. `run` and `explore` print these names where `check` prints a code,
so users ask about them too.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", nargs="?", metavar="CODE", help="for example, member-not-in-state")
    add_colour_option(parser)


def run(options: argparse.Namespace) -> Status:
    style = Style.of(sys.stdout, options.color)
    name = (options.code or "").removeprefix("error").strip("[]:")
    if name in _FAILURES:
        print(style.paint(f"{name} (how a run or a search ended)", Style.BOLD), _FAILURES[name], sep="\n\n")
        return Status.OK
    try:
        print(_listing(style) if options.code is None else _page(code_named(options.code), style))
    except UnknownCodeError as error:
        raise UsageError(str(error)) from None
    return Status.OK


def _listing(style: Style) -> str:
    """A table of all diagnostic codes, each with its summary."""
    column = max(map(len, Code)) + 2
    return "\n".join(
        f"{style.paint(code, Style.BOLD)}{' ' * (column - len(code))}{summary(code)}" for code in sorted(Code)
    )


def _page(code: Code, style: Style) -> str:
    """A code's page of explanation, laid out for a terminal."""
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

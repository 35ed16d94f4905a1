"""Reports the errors that keep a command from going ahead."""

from __future__ import annotations

import sys
from typing import NoReturn

from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.wording import count
from ..console import Status, Style, complain
from .text import explain_hint, render


def refuse(errors: list[Diagnostic], unchecked: bool = False) -> NoReturn:
    """Print a program's errors on standard error, and end the command by raising `SystemExit`.

    `unchecked` says that `--unchecked` was given, so that the message can explain why it did not help.
    """
    advice = "; `--unchecked` passes over type errors only" if unchecked else ""
    style = Style.of(sys.stderr)
    sys.stderr.write("".join(f"{render(error, style)}\n" for error in errors))
    complain(f"the program has {count(len(errors), 'error')}{advice}. {explain_hint(errors[0].code)}")
    is_unreadable = any(error.code is Code.UNREADABLE_FILE for error in errors)
    raise SystemExit(Status.USAGE if is_unreadable else Status.ERRORS)

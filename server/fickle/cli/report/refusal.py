"""The errors that keep a command from going ahead."""

from __future__ import annotations

import sys
from typing import NoReturn

from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.wording import count
from ..console import Status, Style, complain
from .text import for_the_rule, render


def refuse(errors: list[Diagnostic], unchecked: bool = False) -> NoReturn:
    advice = "; `--unchecked` passes over type errors only" if unchecked else ""
    style = Style.of(sys.stderr)
    sys.stderr.write("".join(f"{render(error, style)}\n" for error in errors))
    complain(f"the program has {count(len(errors), 'error')}{advice}. {for_the_rule(errors[0].code)}")
    is_unreadable = any(error.code is Code.UNREADABLE_FILE for error in errors)
    raise SystemExit(Status.USAGE if is_unreadable else Status.ERRORS)

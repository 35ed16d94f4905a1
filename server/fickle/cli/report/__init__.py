"""Lays out the results of commands.

Diagnostics have a module for each format (`text`, `json`, `sarif` and `github`), which is imported only when
it is used, and `refusal` prints those that stop a command. `failure` shows how a run ended. What `explore`
finds is shown by `counterexample`, or given as JSON by `findings_json`. The results of `test` are the records
of `results`, which `results_text`, `results_table` and `junit` lay out.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from ...source.diagnostic import Diagnostic
from ..console import Style


def report(found: Sequence[Diagnostic], format_name: str, file_count: int, style: Style) -> str:
    """The whole output of `fickle check` in a format. Only text uses `file_count` and `style`."""
    if format_name == "text":
        from .text import render, summary

        quoted = "".join(f"{render(diagnostic, style)}\n" for diagnostic in found)
        return quoted + summary(found, file_count, style)
    return str(import_module(f".{format_name}", __name__).render(found))

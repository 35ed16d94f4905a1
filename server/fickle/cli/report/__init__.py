"""Diagnostics as output, one module a format."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from ...source.diagnostic import Diagnostic
from ..console import Style


def report(found: Sequence[Diagnostic], format_name: str, files: int, style: Style) -> str:
    if format_name == "text":
        from .text import render, summary

        return "".join(f"{render(diagnostic, style)}\n" for diagnostic in found) + summary(
            found, files, style
        )
    if format_name == "sarif":
        from .sarif import log

        return log(found)
    from ...api import record_of

    return str(import_module(f".{format_name}", __name__).render([record_of(d) for d in found]))

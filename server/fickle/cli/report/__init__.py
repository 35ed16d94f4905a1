"""Diagnostics as output, one module a format, which is imported only when it is used."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from ...source.diagnostic import Diagnostic
from ..console import Style


def report(found: Sequence[Diagnostic], format_name: str, files: int, style: Style) -> str:
    if format_name == "text":
        from .text import render, summary

        quoted = "".join(f"{render(diagnostic, style)}\n" for diagnostic in found)
        return quoted + summary(found, files, style)
    return str(import_module(f".{format_name}", __name__).render(found))

"""Gives diagnostics as workflow commands, which GitHub Actions shows beside the changed lines."""

from __future__ import annotations

import os
from collections.abc import Sequence

from ...api import Diagnostic, record_of
from ...source import diagnostic as source
from ..console import visible

_COMMANDS = {"error": "error", "warning": "warning", "hint": "notice"}
_IN_MESSAGE = {"%": "%25", "\r": "%0D", "\n": "%0A"}
_IN_PROPERTY = _IN_MESSAGE | {":": "%3A", ",": "%2C"}


def render(found: Sequence[source.Diagnostic]) -> str:
    return "".join(_annotation(record_of(one)) for one in found)


def _annotation(found: Diagnostic) -> str:
    """The line that makes GitHub Actions show one diagnostic."""
    place = {"file": found.path.replace(os.sep, "/"), "line": found.line, "endLine": found.end_line}
    if found.line == found.end_line:  # GitHub takes columns only within one line.
        place |= {"col": found.column, "endColumn": found.end_column}
    properties = ",".join(f"{key}={_escaped(str(value), _IN_PROPERTY)}" for key, value in place.items())
    related = [f"{step.path}:{step.line}:{step.column}: {step.message}" for step in found.related]
    message = _escaped("\n".join([found.message, *related, *found.notes]), _IN_MESSAGE)
    return f"::{_COMMANDS[found.severity]} {properties},title={found.code}::{message}\n"


def _escaped(text: str, escapes: dict[str, str]) -> str:
    """The text with the characters in `escapes` replaced, and made safe for a terminal."""
    return visible("".join(escapes.get(character, character) for character in text))

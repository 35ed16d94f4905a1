"""Gives diagnostics as JSON for other programs. It is ASCII, so it reads the same in every locale."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict

from ...api import Diagnostic, record_of
from ...source import diagnostic as source


def render(found: Sequence[source.Diagnostic]) -> str:
    return json.dumps(as_json(found)) + "\n"


def as_json(found: Sequence[source.Diagnostic]) -> dict[str, object]:
    return {"diagnostics": [diagnostic_as_json(record_of(one)) for one in found]}


def diagnostic_as_json(found: Diagnostic) -> dict[str, object]:
    """The JSON object for one diagnostic."""
    return {
        "path": found.path,
        "line": found.line,
        "column": found.column,
        "endLine": found.end_line,
        "endColumn": found.end_column,
        "severity": found.severity,
        "code": found.code,
        "message": found.message,
        "related": [asdict(step) for step in found.related],
    }

"""SARIF 2.1.0, for code-scanning services."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from ..._version import VERSION
from ...api import Diagnostic, Related
from ...explanations import explanation, summary
from ...source.codes import Code

_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}
_BASE = "%SRCROOT%"


def render(found: Sequence[Diagnostic]) -> str:
    codes = sorted({diagnostic.code for diagnostic in found})
    run = {
        "tool": {"driver": {"name": "fickle", "version": VERSION, "rules": [_rule(Code(c)) for c in codes]}},
        "originalUriBaseIds": {_BASE: {"uri": Path.cwd().as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(diagnostic, codes.index(diagnostic.code)) for diagnostic in found],
    }
    return json.dumps({"version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(code: Code) -> dict[str, object]:
    page = explanation(code)
    return {
        "id": code.value,
        "shortDescription": {"text": summary(code)},
        "help": {"text": page, "markdown": page},
        "defaultConfiguration": {"level": _LEVELS[code.severity.value]},
    }


def _result(found: Diagnostic, rule: int) -> dict[str, object]:
    return {
        "ruleId": found.code,
        "ruleIndex": rule,
        "level": _LEVELS[found.severity],
        "message": {"text": "\n".join([found.message, *found.notes])},
        "locations": [_location(found, endLine=found.end_line, endColumn=found.end_column)],
        "relatedLocations": [
            {"id": number, **_location(step), "message": {"text": step.message}}
            for number, step in enumerate(found.related)
        ],
    }


def _location(at: Diagnostic | Related, **end: int) -> dict[str, object]:
    if os.path.isabs(at.path):
        file = {"uri": Path(at.path).as_uri()}
    else:
        file = {"uri": quote(os.fsencode(at.path.replace(os.sep, "/"))), "uriBaseId": _BASE}
    region = {"startLine": at.line, "startColumn": at.column, **end}
    return {"physicalLocation": {"artifactLocation": file, "region": region}}

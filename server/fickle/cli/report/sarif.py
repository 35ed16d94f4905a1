"""Gives diagnostics as SARIF 2.1.0, for code-scanning services."""

from __future__ import annotations

import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from hashlib import sha256
from pathlib import Path
from urllib.parse import quote

from ..._version import VERSION
from ...api import Diagnostic, Related, record_of
from ...explanations import explanation, summary
from ...source import diagnostic as source
from ...source.codes import Code

_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}
_BASE = "%SRCROOT%"
_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


def render(diagnostics: Sequence[source.Diagnostic]) -> str:
    found = [record_of(one) for one in diagnostics]
    codes = sorted({diagnostic.code for diagnostic in found})
    run = {
        "tool": {"driver": {"name": "fickle", "version": VERSION, "rules": [_rule(Code(c)) for c in codes]}},
        "originalUriBaseIds": {_BASE: {"uri": Path.cwd().as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [
            _result(one, codes.index(one.code), fingerprint)
            for one, fingerprint in zip(found, _fingerprints(diagnostics), strict=True)
        ],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _fingerprints(diagnostics: Sequence[source.Diagnostic]) -> Iterator[str]:
    """An identifier for each diagnostic, by which a service knows it again in a later run.

    It comes from the code and the line's text, so it stays the same when the line moves or is indented.
    """
    seen = Counter[tuple[str, str]]()
    for one in diagnostics:
        file = one.span.source
        start, end = file.text.line_span(file.text.line_of(one.span.start))
        digest = sha256(b"".join([one.code.value.encode(), *file.text.data[start:end].split()])).hexdigest()
        seen[file.path, digest] += 1
        yield f"{digest[:16]}:{seen[file.path, digest]}"


def _message(text: str) -> dict[str, str]:
    """A SARIF message with this text. Braces are doubled, since a single one would begin a placeholder."""
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _link(step: Related, number: int) -> str:
    """A related place's message, as a SARIF link to the related location with this number."""
    return "[" + re.sub(r"[\\\[\]]", r"\\\g<0>", step.message) + f"]({number})"


def _rule(code: Code) -> dict[str, object]:
    """The SARIF rule that describes a diagnostic code."""
    page = explanation(code)
    return {
        "id": code.value,
        "shortDescription": _message(summary(code)),
        "fullDescription": _message(summary(code)),
        "help": {"text": page, "markdown": page},
        "defaultConfiguration": {"level": _LEVELS[code.severity.value]},
    }


def _result(found: Diagnostic, rule: int, fingerprint: str) -> dict[str, object]:
    """The SARIF result for a diagnostic. `rule` is the index of its code among the run's rules."""
    # GitHub shows a related place only if the message links to it.
    links = [_link(step, number) for number, step in enumerate(found.related)]
    return {
        "ruleId": found.code,
        "ruleIndex": rule,
        "level": _LEVELS[found.severity],
        "message": _message("\n".join([found.message, *links, *found.notes])),
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
        "locations": [_location(found, endLine=found.end_line, endColumn=found.end_column)],
        "relatedLocations": [
            {"id": number, **_location(step), "message": _message(step.message)}
            for number, step in enumerate(found.related)
        ],
    }


def _location(at: Diagnostic | Related, **end: int) -> dict[str, object]:
    """The SARIF location that starts at `at`. `end` holds the region's `endLine` and `endColumn`, if any."""
    if os.path.isabs(at.path):
        file = {"uri": Path(at.path).as_uri()}
    else:
        file = {"uri": quote(os.fsencode(at.path.replace(os.sep, "/"))), "uriBaseId": _BASE}
    region = {"startLine": at.line, "startColumn": at.column, **end}
    return {"physicalLocation": {"artifactLocation": file, "region": region}}

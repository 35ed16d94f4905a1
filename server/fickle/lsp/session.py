"""What the server knows of its client, and the conversions between its terms and ours."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote_to_bytes, urlsplit

from ..ide.support.draft import Edit
from ..project.analysis import Analysis
from ..source.place import Span
from ..source.text import Text, Unit
from .protocol import Json, Protocol, typed


def path_of(uri: str) -> str:
    """The normalised path of a `file:` URI, links unresolved. Any other URI names an unsaved buffer."""
    if not typed(uri, str, "uri").lower().startswith("file:"):
        return uri
    parts = urlsplit(uri)
    path = os.fsdecode(unquote_to_bytes(parts.path))
    if parts.netloc not in ("", "localhost"):
        path = f"//{parts.netloc}{path}"
    elif os.name == "nt" and path[2:3] == ":":
        path = path[1].upper() + path[2:]
    return os.path.normpath(path)


class Session:
    def __init__(self, protocol: Protocol) -> None:
        self.protocol = protocol
        self.analysis = Analysis()
        self.capabilities: Json = {}
        self.settings: Json = {}
        self.unit: Unit = "utf-16"
        self.folders: list[str] = []
        self.uris: dict[str, str] = {}
        """The client's own spelling of each open document's URI."""
        self.versions: dict[str, int | None] = {}

    def supports(self, dotted: str) -> Json:
        return _dig(self.capabilities, dotted)

    def is_on(self, setting: str) -> bool:
        return _dig(self.settings, setting) is not False

    def uri(self, path: str) -> str:
        return self.uris.get(path) or (Path(path).as_uri() if os.path.isabs(path) else path)

    def path(self, params: Json) -> str:
        return path_of(typed(params["textDocument"], dict, "textDocument")["uri"])

    def text(self, path: str) -> Text:
        source = self.analysis.source(path)
        return source.text if source else Text(b"")

    def offset(self, text: Text, position: Json) -> int:
        line, character = typed(position, dict, "position")["line"], position["character"]
        return text.offset(typed(line, int, "line"), typed(character, int, "character"), self.unit)

    def cursor(self, params: Json) -> tuple[Analysis, str, int]:
        """The first three arguments of most editor features."""
        path = self.path(params)
        return self.analysis, path, self.offset(self.text(path), params["position"])

    def extent(self, path: str, written: Json) -> tuple[int, int]:
        text = self.text(path)
        return self.offset(text, typed(written, dict, "range")["start"]), self.offset(text, written["end"])

    def position(self, text: Text, offset: int) -> Json:
        line, character = text.position(offset, self.unit)
        return {"line": line, "character": character}

    def range(self, span: Span) -> Json:
        text = span.source.text
        return {"start": self.position(text, span.start), "end": self.position(text, span.end)}

    def location(self, span: Span) -> Json:
        return {"uri": self.uri(span.source.path), "range": self.range(span)}

    def text_edit(self, edit: Edit) -> Json:
        return {"range": self.range(edit.span), "newText": edit.text}

    def workspace_edit(self, edits: Iterable[Edit]) -> Json:
        changes: dict[str, list[Json]] = {}
        for edit in edits:
            changes.setdefault(self.uri(edit.span.source.path), []).append(self.text_edit(edit))
        return {"changes": changes}

    def markup(self, markdown: str) -> Json:
        return {"kind": "markdown", "value": markdown}

    def workspace_paths(self) -> list[str]:
        """Every known source and manifest. A home folder, or one above it, is too large to walk."""
        home = os.path.join(os.path.expanduser("~"), "")
        walked = [folder for folder in self.folders if not home.startswith(os.path.join(folder, ""))]
        found = {path for folder in walked for path in self.analysis.discover(folder)}
        return sorted(found.union(self.analysis.loaded_paths()))


def _dig(value: Json, dotted: str) -> Json:
    for key in dotted.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value

"""What the server knows of its client, and the conversions between its terms and ours."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Protocol
from urllib.parse import unquote_to_bytes, urlsplit

from lsprotocol import types as lsp

from ..ide.documents import Document, document
from ..ide.records import Edit
from ..project.analysis import Analysis
from ..source.place import Span
from ..source.text import Text, Unit
from .markup import as_plain_text

ACTION_LITERALS = "text_document.code_action.code_action_literal_support"


class AboutDocument(Protocol):
    @property
    def text_document(self) -> lsp.TextDocumentIdentifier: ...


class AtPosition(AboutDocument, Protocol):
    @property
    def position(self) -> lsp.Position: ...


def path_of(uri: str) -> str:
    """The normalised path of a `file:` URI, links unresolved. Any other URI names an unsaved buffer."""
    if not uri.lower().startswith("file:"):
        return uri
    try:
        parts = urlsplit(uri)
    except ValueError:
        return uri
    path = os.fsdecode(unquote_to_bytes(parts.path))
    if parts.netloc not in ("", "localhost"):
        path = f"//{parts.netloc}{path}"
    elif os.name == "nt" and path[2:3] == ":":
        path = path[1].upper() + path[2:]
    return os.path.normpath(path)


class Session:
    def __init__(self) -> None:
        self.analysis = Analysis()
        self.capabilities = lsp.ClientCapabilities()
        self.settings: object = {}
        self.unit: Unit = "utf-16"
        self.folders: list[str] = []
        self.versions: dict[str, int] = {}
        """Of the open documents, with the one that was edited last at the end."""
        self.spellings: dict[str, str] = {}
        """The client's own URI for each file that it has ever opened."""

    @property
    def is_pulling(self) -> bool:
        """A client that cannot be told to pull again would miss what an edit does to another file."""
        can_pull = self.supports("text_document.diagnostic") is not None
        return can_pull and bool(self.supports("workspace.diagnostics.refresh_support"))

    def has_command(self, name: str) -> bool:
        """Whether the client lists it among those that it carries out itself."""
        match self.capabilities.experimental:
            case {"commands": {"commands": [*names]}}:
                return name in names
        return False

    def supports(self, dotted: str) -> Any:
        """One of the client's capabilities, by lsprotocol's names. None if it is not declared."""
        value: Any = self.capabilities
        for name in dotted.split("."):
            value = None if value is None else getattr(value, name)
        return value

    def is_on(self, setting: str) -> bool:
        value = self.settings
        for key in setting.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        return value is not False

    def uri(self, path: str) -> str:
        return self.spellings.get(path) or (Path(path).as_uri() if os.path.isabs(path) else path)

    def document(self, params: AboutDocument) -> Document:
        return document(self.analysis, path_of(params.text_document.uri))

    def cursor(self, params: AtPosition) -> tuple[Document, int]:
        found = self.document(params)
        return found, self.offset(found.text, params.position)

    def offset(self, text: Text, position: lsp.Position) -> int:
        return text.offset(position.line, position.character, self.unit)

    def extent(self, text: Text, written: lsp.Range) -> tuple[int, int]:
        return self.offset(text, written.start), self.offset(text, written.end)

    def position(self, text: Text, offset: int) -> lsp.Position:
        return lsp.Position(*text.position(offset, self.unit))

    def range(self, span: Span) -> lsp.Range:
        text = span.source.text
        return lsp.Range(self.position(text, span.start), self.position(text, span.end))

    def location(self, span: Span) -> lsp.Location:
        return lsp.Location(self.uri(span.source.path), self.range(span))

    def text_edit(self, edit: Edit) -> lsp.TextEdit:
        return lsp.TextEdit(self.range(edit.span), edit.text)

    def workspace_edit(self, edits: Iterable[Edit]) -> lsp.WorkspaceEdit:
        changes: dict[str, list[lsp.TextEdit]] = {}
        for edit in edits:
            changes.setdefault(self.uri(edit.span.source.path), []).append(self.text_edit(edit))
        return lsp.WorkspaceEdit(changes=changes)

    def markup(self, markdown: str, formats: str = "hover.content_format") -> lsp.MarkupContent:
        """In the first known format of those that a capability lists."""
        known = [
            one for one in self.supports(f"text_document.{formats}") or () if isinstance(one, lsp.MarkupKind)
        ]
        if known[:1] == [lsp.MarkupKind.Markdown]:
            return lsp.MarkupContent(lsp.MarkupKind.Markdown, markdown)
        return lsp.MarkupContent(lsp.MarkupKind.PlainText, as_plain_text(markdown))

    def documentation(self, markdown: str, formats: str) -> lsp.MarkupContent | str:
        """Plain text goes as a string, which the oldest clients take too."""
        content = self.markup(markdown, formats)
        return content if content.kind is lsp.MarkupKind.Markdown else content.value

    def workspace_paths(self) -> list[str]:
        """Every known source and manifest. A home folder, or one above it, is too large to walk."""
        home = os.path.join(os.path.expanduser("~"), "")
        walked = [folder for folder in self.folders if not home.startswith(os.path.join(folder, ""))]
        found = {path for folder in walked for path in self.analysis.discover(folder)}
        return sorted(found.union(self.analysis.loaded_paths()))

"""What the server knows of its client, and the conversions between its terms and ours."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Protocol
from urllib.parse import unquote_to_bytes, urlsplit

from lsprotocol import types as lsp
from pygls.capabilities import get_capability  # type: ignore[attr-defined]

from ..ide.documents import Document, document
from ..ide.records import Edit
from ..project import spelling
from ..project.analysis import Analysis
from ..source.place import Span
from ..source.text import Text, Unit
from .markup import as_plain_text

ACTION_LITERALS = "text_document.code_action.code_action_literal_support"


class AboutDocument(Protocol):
    """The parameters of any request that names a document."""

    @property
    def text_document(self) -> lsp.TextDocumentIdentifier: ...


class AtPosition(AboutDocument, Protocol):
    """The parameters of any request that names a position in a document."""

    @property
    def position(self) -> lsp.Position: ...


def path_of(uri: str) -> str:
    """The path of a URI, spelt as the disk spells it at present. `Session.path` gives it for less work."""
    path = _written_path(uri)
    return spelling.as_on_disk(path) if os.path.isabs(path) else path


def _written_path(uri: str) -> str:
    """The path of a URI in the client's spelling.

    For a `file:` URI it is the normalised path, with links unresolved. Any other URI names an unsaved buffer,
    and is given back as it is.
    """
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


def _respelt(path: str, spellings: Iterable[tuple[str, str]]) -> str:
    """Give the path with the first of these folders that it lies in spelt anew, or else as it is.

    Each pair is a folder's old and new spelling.
    """
    for old, new in spellings:
        if os.path.join(path, "").startswith(os.path.join(old, "")):
            return new + path[len(old) :]
    return path


class Session:
    """The analysis of one client's files, with that client's capabilities, settings and open documents."""

    def __init__(self) -> None:
        self.analysis = Analysis()
        self.capabilities = lsp.ClientCapabilities()
        self.settings: object = {}
        self.unit: Unit = "utf-16"
        """What the client's columns count."""
        self.folders: list[str] = []
        self.versions: dict[str, int] = {}
        """The version of each open document, by path. The one that was edited last comes last."""
        self.client_uris: dict[str, str] = {}
        """The client's own URI for each file that it has ever opened."""
        self.open_paths: dict[str, str] = {}
        """The path of each open document, by URI. It stays the same even if the disk's spelling changes."""
        self._folder_spellings: dict[str, str] = {}
        """The disk's spelling of each workspace folder that the client spells otherwise."""

    @property
    def is_pulling(self) -> bool:
        """Whether the client is left to ask for diagnostics, and is not sent them.

        It must also accept being told to ask again, or it would miss what an edit does to another file.
        """
        can_pull = self.supports("text_document.diagnostic") is not None
        return can_pull and bool(self.supports("workspace.diagnostics.refresh_support"))

    def has_command(self, name: str) -> bool:
        """Whether the client lists this command among those that it carries out itself."""
        match self.capabilities.experimental:
            case {"commands": {"commands": [*names]}}:
                return name in names
        return False

    def supports(self, capability: str) -> Any:
        """The value of a client's capability, or None if it is not declared.

        `capability` is a dotted path of lsprotocol's names, such as `workspace.apply_edit`.
        """
        return get_capability(self.capabilities, capability)

    def is_setting_on(self, setting: str) -> bool:
        """Whether a setting such as `inlayHints.effects` is on, as each is unless the user has set it to
        false.
        """
        value = self.settings
        for key in setting.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        return value is not False

    def add_folder(self, uri: str) -> None:
        """Make a folder part of the workspace, if it is on a disk."""
        written, path = _written_path(uri), path_of(uri)
        if os.path.isabs(path):
            self.folders.append(path)
        if written != path:
            self._folder_spellings[written] = path

    def path(self, uri: str) -> str:
        """The path by which the analysis knows a URI. The disk is asked only about a file that is new."""
        if uri in self.open_paths:
            return self.open_paths[uri]
        path = _respelt(_written_path(uri), self._folder_spellings.items())
        is_settled = self.analysis.files.holds(path) or not os.path.isabs(path)
        return path if is_settled else spelling.as_on_disk(path)

    def uri(self, path: str) -> str:
        """The URI for a path, as the client spelt that file or else its workspace folder."""
        if path in self.client_uris or not os.path.isabs(path):
            return self.client_uris.get(path, path)
        to_client = ((on_disk, written) for written, on_disk in self._folder_spellings.items())
        return Path(_respelt(path, to_client)).as_uri()

    def document(self, params: AboutDocument) -> Document:
        """The document that a request names, which answers the questions about it."""
        return document(self.analysis, self.path(params.text_document.uri))

    def cursor(self, params: AtPosition) -> tuple[Document, int]:
        """The document that a request names, and the byte offset of the request's position in it."""
        found = self.document(params)
        return found, self.offset(found.text, params.position)

    def offset(self, text: Text, position: lsp.Position) -> int:
        """The byte offset of one of the client's positions."""
        return text.offset(position.line, position.character, self.unit)

    def offsets(self, text: Text, written: lsp.Range) -> tuple[int, int]:
        """The byte offsets of the start and the end of one of the client's ranges."""
        return self.offset(text, written.start), self.offset(text, written.end)

    def position(self, text: Text, offset: int) -> lsp.Position:
        """The client's position for a byte offset."""
        return lsp.Position(*text.position(offset, self.unit))

    def range(self, span: Span) -> lsp.Range:
        text = span.source.text
        return lsp.Range(self.position(text, span.start), self.position(text, span.end))

    def location(self, span: Span) -> lsp.Location:
        return lsp.Location(self.uri(span.source.path), self.range(span))

    def location_if_any(self, span: Span | None) -> lsp.Location | None:
        return self.location(span) if span else None

    def text_edit(self, edit: Edit) -> lsp.TextEdit:
        return lsp.TextEdit(self.range(edit.span), edit.text)

    def workspace_edit(self, edits: Iterable[Edit]) -> lsp.WorkspaceEdit:
        """The protocol's form of edits that may be in several files."""
        changes: dict[str, list[lsp.TextEdit]] = {}
        for edit in edits:
            changes.setdefault(self.uri(edit.span.source.path), []).append(self.text_edit(edit))
        return lsp.WorkspaceEdit(changes=changes)

    def markup(self, markdown: str, formats: str = "hover.content_format") -> lsp.MarkupContent:
        """Markdown as the client prefers it: unchanged, or as plain text.

        `formats` names the capability, under `text_document`, that lists the client's formats in order.
        """
        listed = self.supports(f"text_document.{formats}") or ()
        preferred = next((kind for kind in listed if isinstance(kind, lsp.MarkupKind)), None)
        if preferred is lsp.MarkupKind.Markdown:
            return lsp.MarkupContent(lsp.MarkupKind.Markdown, markdown)
        return lsp.MarkupContent(lsp.MarkupKind.PlainText, as_plain_text(markdown))

    def documentation(self, markdown: str, formats: str) -> lsp.MarkupContent | str:
        """Give Markdown if the client's capability that `formats` names allows it, and otherwise plain text.

        The plain text is a bare string, which even the oldest clients take.
        """
        content = self.markup(markdown, formats)
        return content if content.kind is lsp.MarkupKind.Markdown else content.value

    def walkable_folders(self) -> list[str]:
        """The workspace's folders, without a home folder or one above it, which is too large to walk."""
        home = os.path.join(spelling.absolute(os.path.expanduser("~")), "")
        return [folder for folder in self.folders if not home.startswith(os.path.join(folder, ""))]

    def workspace_paths(self) -> list[str]:
        """The sorted paths of all sources and manifests in the walkable folders or in the analysis."""
        found = {path for folder in self.walkable_folders() for path in self.analysis.discover(folder)}
        return sorted(found.union(self.analysis.loaded_paths()))

"""For a client that does not pull, or that cannot be told to pull again."""

from __future__ import annotations

from collections.abc import Iterable

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from ..session import Session
from .items import Items


class Pushing:
    is_urgent = wants_closed_files = True

    def __init__(self, server: LanguageServer, session: Session) -> None:
        self._publish = server.text_document_publish_diagnostics
        self._session = session
        self._sent: dict[str, tuple[str, Items | None, int | None]] = {}
        """The URI, items and version last sent, for the files that are open or have findings."""

    def remembered(self) -> Iterable[str]:
        return self._sent

    def visit(self, path: str, items: Items) -> None:
        session = self._session
        uri, version = session.uri(path), session.versions.get(path)
        before = self._sent.pop(path, (uri, [], None))
        if before[0] != uri:
            self._publish(lsp.PublishDiagnosticsParams(before[0], []))
        # A new version is sent even with the same items, since the client has moved them with the text.
        if before != (uri, items, version):
            has_versions = session.supports("text_document.publish_diagnostics.version_support")
            self._publish(lsp.PublishDiagnosticsParams(uri, items, version if has_versions else None))
        if items or version is not None:
            self._sent[path] = uri, items, version

    def after_open_files(self) -> None:
        pass

    def after_all_files(self) -> None:
        pass

    def unsettle(self, path: str) -> None:
        if path in self._sent:
            self._sent[path] = self._sent[path][0], None, None

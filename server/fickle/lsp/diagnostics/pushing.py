"""Sends diagnostics unasked, to a client that does not pull them or that cannot be told to pull again."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from ..session import Session
from .items import Items
from .sweep import Delivery


class _Sent(NamedTuple):
    """What was last published for a file. `items` is None if the client may no longer be showing it."""

    uri: str
    items: Items | None
    version: int | None


class Pushing(Delivery):
    """The sweep's `Delivery` that publishes each file's diagnostics as soon as they are known."""

    is_urgent = wants_closed_files = True

    def __init__(self, server: LanguageServer, session: Session) -> None:
        self._publish = server.text_document_publish_diagnostics
        self._session = session
        self._sent: dict[str, _Sent] = {}
        """What was last published for each file that is open or has diagnostics."""

    def remembered(self) -> Iterable[str]:
        return self._sent

    def visit(self, path: str, items: Items) -> None:
        """Publish a file's diagnostics, unless the client has had the same ones for this version."""
        session = self._session
        uri, version = session.uri(path), session.versions.get(path)
        before = self._sent.pop(path, _Sent(uri, [], None))
        if before.uri != uri:
            self._publish(lsp.PublishDiagnosticsParams(before.uri, []))
        # A new version is sent even with the same items, since the client has moved them with the text.
        if before != (uri, items, version):
            has_versions = session.supports("text_document.publish_diagnostics.version_support")
            self._publish(lsp.PublishDiagnosticsParams(uri, items, version if has_versions else None))
        if items or version is not None:
            self._sent[path] = _Sent(uri, items, version)

    def forget_shown(self, path: str) -> None:
        if path in self._sent:
            self._sent[path] = self._sent[path]._replace(items=None, version=None)

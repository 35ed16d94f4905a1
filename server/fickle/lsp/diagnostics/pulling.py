"""For a client that pulls. It asks for the files that it shows, so the rest must reach it in other ways."""

from __future__ import annotations

import asyncio
import hashlib
from collections.abc import Iterable

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from ..session import Session, path_of
from .items import Items, items_of

_NOTHING = "none"


def _result_id(items: Items) -> str:
    return hashlib.sha1(ascii(items).encode(), usedforsecurity=False).hexdigest() if items else _NOTHING


class Pulling:
    is_urgent = False

    def __init__(self, server: LanguageServer, session: Session) -> None:
        self._server = server
        self._session = session
        self._announced: dict[str, str] = {}
        """For each open file, the result that the client last pulled or was told to pull."""
        self._needs_refresh = False
        self._reports: dict[str, Items] = {}
        """The files that have or had findings. Only the client knows when it has forgotten one."""
        self._known: dict[str, str] = {}
        """The results that the waiting `workspace/diagnostic` came with, less those since overtaken."""
        self._request: asyncio.Task[object] | None = None
        self._swept = asyncio.Event()
        self._answered_at = -1

    @property
    def wants_closed_files(self) -> bool:
        return self._request is not None and not self._request.done()

    def pull(self, params: lsp.DocumentDiagnosticParams) -> lsp.DocumentDiagnosticReport:
        path = path_of(params.text_document.uri)
        items = items_of(self._session, path)
        result_id = self._announced[path] = _result_id(items)
        self._record(path, items)
        if self._known.get(path) != result_id:
            self._known.pop(path, None)
        if items and result_id == params.previous_result_id:
            return lsp.RelatedUnchangedDocumentDiagnosticReport(result_id)
        return lsp.RelatedFullDocumentDiagnosticReport(items, result_id=result_id)

    async def pull_workspace(self, params: lsp.WorkspaceDiagnosticParams) -> lsp.WorkspaceDiagnosticReport:
        """Answered when a sweep ends. If the client knows its result already, after the next change."""
        self.cancel()
        self._request = asyncio.current_task()
        self._known = {path_of(entry.uri): entry.value for entry in params.previous_result_ids}
        self._reports = dict.fromkeys(self._known, Items()) | self._reports
        token, progress = params.work_done_token, self._server.work_done_progress
        if token is not None:
            progress.begin(token, lsp.WorkDoneProgressBegin("Checking Fickle files"))
        try:
            await self._end_of_sweep()
        finally:
            if token is not None:
                progress.end(token, lsp.WorkDoneProgressEnd())
        # A client asks again as soon as it has an answer, so an empty one waits for a change.
        while not (news := self._news()) and self._answered_at == self._session.analysis.revision:
            await self._end_of_sweep()
        self._answered_at = self._session.analysis.revision
        return lsp.WorkspaceDiagnosticReport(news)

    def cancel(self) -> list[asyncio.Task[object]]:
        """Gives the requests whose replies may still be on their way."""
        if self._request:
            self._request.cancel()
        return [self._request] if self._request else []

    def remembered(self) -> Iterable[str]:
        return self._reports

    def visit(self, path: str, items: Items) -> None:
        self._record(path, items)
        announced = self._announced.get(path, _NOTHING)
        if path in self._session.versions and (result_id := _result_id(items)) != announced:
            self._announced[path], self._needs_refresh = result_id, True

    def after_open_files(self) -> None:
        if self._needs_refresh and self._session.is_pulling:
            self._server.workspace_diagnostic_refresh(None)
        self._needs_refresh = False

    def after_all_files(self) -> None:
        self._swept.set()

    def unsettle(self, path: str) -> None:
        self._known.pop(path, None)
        self._announced.pop(path, None)

    async def _end_of_sweep(self) -> None:
        self._swept.clear()
        await self._swept.wait()

    def _record(self, path: str, items: Items) -> None:
        if items or path in self._reports:
            self._reports[path] = items

    def _news(self) -> list[lsp.WorkspaceFullDocumentDiagnosticReport]:
        session = self._session
        return [
            lsp.WorkspaceFullDocumentDiagnosticReport(
                session.uri(path), items, version=session.versions.get(path), result_id=result_id
            )
            for path, items in self._reports.items()
            if (result_id := _result_id(items)) != self._known.get(path)
        ]

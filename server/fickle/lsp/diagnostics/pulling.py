"""Delivers diagnostics to a client that pulls them, which means that it asks for them.

The client asks for each file that it shows. When an edit changes another open file's diagnostics, it is told
to ask again. Those of closed files go in the answer to `workspace/diagnostic`, which is held back until there
is something new. A *result id* names a list of diagnostics, so that the client can say which it has.
"""

from __future__ import annotations

import asyncio
import hashlib
from collections.abc import Iterable

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from ..session import Session
from .items import Items, items_of

_EMPTY_RESULT = "none"


def _result_id(items: Items) -> str:
    """The result id for a list of diagnostics, which is a hash of them."""
    return hashlib.sha1(ascii(items).encode(), usedforsecurity=False).hexdigest() if items else _EMPTY_RESULT


class Pulling:
    """The sweep's `Delivery` for a client that pulls. It also answers that client's requests."""

    is_urgent = False

    def __init__(self, server: LanguageServer, session: Session) -> None:
        self._server = server
        self._session = session
        self._announced: dict[str, str] = {}
        """For each open file, the id of the result that the client last pulled or was told to pull."""
        self._needs_refresh = False
        self._reports: dict[str, Items] = {}
        """The diagnostics of each file that has or once had any. None is dropped, as the client may still
        show it.
        """
        self._client_results: dict[str, str] = {}
        """The result ids that came with the waiting `workspace/diagnostic`, less those that are since
        outdated.
        """
        self._request: asyncio.Task[object] | None = None
        self._sweep_ended = asyncio.Event()
        self._answered_at = -1

    @property
    def wants_closed_files(self) -> bool:
        """Whether a `workspace/diagnostic` request is waiting for its answer."""
        return self._request is not None and not self._request.done()

    def pull(self, params: lsp.DocumentDiagnosticParams) -> lsp.DocumentDiagnosticReport:
        """Answer a request for one file's diagnostics. If the client has them already, the answer just says
        so.
        """
        path = self._session.path(params.text_document.uri)
        items = items_of(self._session, path)
        result_id = self._announced[path] = _result_id(items)
        self._record(path, items)
        if self._client_results.get(path) != result_id:
            self._client_results.pop(path, None)
        if items and result_id == params.previous_result_id:
            return lsp.RelatedUnchangedDocumentDiagnosticReport(result_id)
        return lsp.RelatedFullDocumentDiagnosticReport(items, result_id=result_id)

    async def pull_workspace(self, params: lsp.WorkspaceDiagnosticParams) -> lsp.WorkspaceDiagnosticReport:
        """Answer `workspace/diagnostic` with the files whose diagnostics differ from the client's.

        The answer comes when a sweep ends. If it would only repeat that nothing is new, it waits for a
        change.
        """
        self.cancel()
        self._request = asyncio.current_task()
        self._client_results = {
            self._session.path(entry.uri): entry.value for entry in params.previous_result_ids
        }
        self._reports = dict.fromkeys(self._client_results, Items()) | self._reports
        token, progress = params.work_done_token, self._server.work_done_progress
        if token is not None:
            progress.begin(token, lsp.WorkDoneProgressBegin("Checking Fickle files"))
        try:
            await self._end_of_sweep()
        finally:
            if token is not None:
                progress.end(token, lsp.WorkDoneProgressEnd())
        # A client asks again as soon as it has an answer, so an empty one waits for a change.
        while not (news := self._changed_reports()) and self._answered_at == self._session.analysis.revision:
            await self._end_of_sweep()
        self._answered_at = self._session.analysis.revision
        return lsp.WorkspaceDiagnosticReport(news)

    def cancel(self) -> list[asyncio.Task[object]]:
        """Cancel the latest `workspace/diagnostic`, and give its task, if any, whose reply may
        still be due.
        """
        if self._request:
            self._request.cancel()
        return [self._request] if self._request else []

    def remembered(self) -> Iterable[str]:
        return self._reports

    def visit(self, path: str, items: Items) -> None:
        """Record a file's diagnostics. If the file is open and they are new, the client is due
        to pull again.
        """
        self._record(path, items)
        announced = self._announced.get(path, _EMPTY_RESULT)
        if path in self._session.versions and (result_id := _result_id(items)) != announced:
            self._announced[path], self._needs_refresh = result_id, True

    def after_open_files(self) -> None:
        """Tell the client to pull again, if the diagnostics of an open file have changed."""
        if self._needs_refresh and self._session.is_pulling:
            self._server.workspace_diagnostic_refresh(None)
        self._needs_refresh = False

    def after_all_files(self) -> None:
        """Wake the `workspace/diagnostic` request that waits for the sweep to end."""
        self._sweep_ended.set()

    def forget_shown(self, path: str) -> None:
        self._client_results.pop(path, None)
        self._announced.pop(path, None)

    async def _end_of_sweep(self) -> None:
        """Wait until a sweep next gets through all the files."""
        self._sweep_ended.clear()
        await self._sweep_ended.wait()

    def _record(self, path: str, items: Items) -> None:
        """Keep a file's diagnostics for `workspace/diagnostic`, unless it has none and never had any."""
        if items or path in self._reports:
            self._reports[path] = items

    def _changed_reports(self) -> list[lsp.WorkspaceFullDocumentDiagnosticReport]:
        """A report for each file whose diagnostics the client is not known to have."""
        session = self._session
        return [
            lsp.WorkspaceFullDocumentDiagnosticReport(
                session.uri(path), items, version=session.versions.get(path), result_id=result_id
            )
            for path, items in self._reports.items()
            if (result_id := _result_id(items)) != self._client_results.get(path)
        ]

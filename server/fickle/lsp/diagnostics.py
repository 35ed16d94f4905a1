"""Diagnostics, pulled or pushed but never both. Files that are not open are checked when idle."""

from __future__ import annotations

import asyncio
import hashlib
import time
from collections import deque

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from ..source.codes import Severity
from ..source.diagnostic import Diagnostic
from .session import Session, path_of

_SLICE = 0.01
"""Seconds of background work, after which a waiting request goes first."""
_SEVERITIES = {
    Severity.ERROR: lsp.DiagnosticSeverity.Error,
    Severity.WARNING: lsp.DiagnosticSeverity.Warning,
    Severity.HINT: lsp.DiagnosticSeverity.Hint,
}

Items = list[lsp.Diagnostic]


def converted(session: Session, found: Diagnostic) -> lsp.Diagnostic:
    return lsp.Diagnostic(
        range=session.range(found.span),
        severity=_SEVERITIES[found.severity],
        code=found.code.value,
        source="fickle",
        message="\n".join([found.message, *found.notes]),
        related_information=[
            lsp.DiagnosticRelatedInformation(session.location(step.at.span), step.message)
            for step in found.related
        ],
    )


def _result_id(items: Items) -> str:
    return hashlib.sha1(ascii(items).encode(), usedforsecurity=False).hexdigest() if items else "none"


class Diagnostics:
    def __init__(self, server: LanguageServer, session: Session) -> None:
        self._server = server
        self._session = session
        self._shown: dict[str, Items] = {}
        """What the client last got for each file, if anything."""
        self._swept = -1
        """The revision for which `_pending` was filled."""
        self._pending: deque[str] = deque()
        self._open_left = 0
        self._request: asyncio.Task[object] | None = None
        self._waiting: asyncio.Future[None] | None = None
        """A `workspace/diagnostic` waits for this, which the end of a sweep resolves."""
        self._answered_at = -1
        self._reports: dict[str, Items] = {}
        """For `workspace/diagnostic`: the files that are not open, and have or had findings."""
        self._pushed: dict[str, lsp.PublishDiagnosticsParams] = {}
        self._listed: set[str] = set()
        self._has_others = False

    @property
    def is_pulled(self) -> bool:
        return self._session.supports("text_document.diagnostic") is not None

    @property
    def is_urgent(self) -> bool:
        """An open file's diagnostics are still to be pushed."""
        return not self.is_pulled and (self._is_outdated or self._open_left > 0)

    @property
    def has_work(self) -> bool:
        return self._is_outdated or bool(self._pending)

    @property
    def _is_outdated(self) -> bool:
        return self._swept != self._session.analysis.revision

    def pull(self, params: lsp.DocumentDiagnosticParams) -> lsp.DocumentDiagnosticReport:
        path = path_of(params.text_document.uri)
        items = self._shown[path] = self._items(path)
        result_id = _result_id(items)
        if items and result_id == params.previous_result_id:
            return lsp.RelatedUnchangedDocumentDiagnosticReport(result_id)
        return lsp.RelatedFullDocumentDiagnosticReport(items, result_id=result_id)

    async def pull_workspace(self, params: lsp.WorkspaceDiagnosticParams) -> lsp.WorkspaceDiagnosticReport:
        """Answered when a sweep ends. If the client knows its result already, after the next change."""
        self.cancel()
        self._request = asyncio.current_task()
        token, progress = params.work_done_token, self._server.work_done_progress
        if token is not None:
            progress.begin(token, lsp.WorkDoneProgressBegin("Checking Fickle files"))
        try:
            await self._end_of_sweep()
        finally:
            if token is not None:
                progress.end(token, lsp.WorkDoneProgressEnd())
        # A client asks again as soon as it has an answer, so an empty one waits for a change.
        while not (news := self._news(params)) and self._answered_at == self._swept:
            await self._end_of_sweep()
        self._answered_at = self._swept
        return lsp.WorkspaceDiagnosticReport(news)

    def _end_of_sweep(self) -> asyncio.Future[None]:
        self._waiting = asyncio.get_running_loop().create_future()
        return self._waiting

    @property
    def _is_awaited(self) -> bool:
        return self._waiting is not None and not self._waiting.done()

    def cancel(self) -> list[asyncio.Task[object]]:
        """Gives the requests that are now about to end."""
        return [self._request] if self._request and self._request.cancel() else []

    def sweep_again(self) -> None:
        self._swept = -1

    def work(self) -> None:
        """One slice: the next file, or a part of it if it is large."""
        if self._is_outdated:
            self._start_sweep()
        if self._pending:
            path = self._pending.popleft()
            open_left, self._open_left = self._open_left, max(0, self._open_left - 1)
            if not self._session.analysis.check_until(path, time.monotonic() + _SLICE):
                self._pending.appendleft(path)
                self._open_left = open_left
                return
            self._visit(path)
        if not self._pending and not self._add_others() and self._waiting and self._is_awaited:
            self._waiting.set_result(None)

    def notice_new_files(self) -> None:
        """A file in a folder that has not been read changes no analysis, but belongs in the report."""
        if (
            self._is_awaited
            and not self.has_work
            and not self._listed.issuperset(self._session.workspace_paths())
        ):
            self._session.analysis.revision += 1

    def _start_sweep(self) -> None:
        session = self._session
        self._swept, self._has_others = session.analysis.revision, True
        self._pending = deque(reversed(session.uris))
        self._open_left = len(self._pending)

    def _add_others(self) -> bool:
        """After the open files, so that listing the rest never delays them."""
        session = self._session
        if self._has_others and (self._is_awaited or not self.is_pulled):
            self._has_others = False
            paths = session.workspace_paths() if self._is_awaited else session.analysis.loaded_paths()
            self._listed = set(paths)
            self._pending += sorted({*paths, *self._shown, *self._reports}.difference(session.uris))
        return bool(self._pending)

    def _visit(self, path: str) -> None:
        session, items = self._session, self._items(path)
        if not self.is_pulled:
            if path in session.uris or items != self._shown.get(path, []):
                self._push(
                    path, lsp.PublishDiagnosticsParams(session.uri(path), items, session.versions.get(path))
                )
        elif path in session.uris:
            if self._shown.get(path, items) != items and session.supports(
                "workspace.diagnostics.refresh_support"
            ):
                del self._shown[path]
                self._server.workspace_diagnostic_refresh(None)
        elif items or path in self._reports:
            self._reports[path] = items

    def _push(self, path: str, params: lsp.PublishDiagnosticsParams) -> None:
        if params != self._pushed.get(path):
            self._server.text_document_publish_diagnostics(params)
        self._pushed[path], self._shown[path] = params, list(params.diagnostics)
        if not (params.diagnostics or path in self._session.uris):
            del self._pushed[path], self._shown[path]

    def opened(self, path: str) -> None:
        """Its diagnostics are sent anew, and no longer as part of the workspace's."""
        self._pushed.pop(path, None)
        self._reports.pop(path, None)

    def closed(self, path: str) -> None:
        if self.is_pulled and self._shown.pop(path, []) != []:
            self._reports[path] = []

    def _news(self, params: lsp.WorkspaceDiagnosticParams) -> list[lsp.WorkspaceFullDocumentDiagnosticReport]:
        known = {path_of(entry.uri): entry.value for entry in params.previous_result_ids}
        return [
            lsp.WorkspaceFullDocumentDiagnosticReport(self._session.uri(path), items, result_id=result_id)
            for path, items in self._reports.items()
            if (result_id := _result_id(items)) != known.get(path)
        ]

    def _items(self, path: str) -> Items:
        return [converted(self._session, found) for found in self._session.analysis.diagnostics(path)]

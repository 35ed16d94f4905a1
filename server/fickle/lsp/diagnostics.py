"""Diagnostics, pulled or pushed but never both. Files that are not open are checked when idle."""

from __future__ import annotations

import hashlib
import json
import time
from collections import deque

from lsprotocol.types import DiagnosticSeverity

from ..source.codes import Severity
from ..source.diagnostic import Diagnostic
from .protocol import LATER, Json
from .session import Session, path_of

_SLICE = 0.01
"""Seconds of background work, after which a waiting request goes first."""
_SEVERITIES = {
    Severity.ERROR: DiagnosticSeverity.Error,
    Severity.WARNING: DiagnosticSeverity.Warning,
    Severity.HINT: DiagnosticSeverity.Hint,
}


def as_json(session: Session, found: Diagnostic) -> Json:
    related = [
        {"location": session.location(step.at.span), "message": step.message} for step in found.related
    ]
    return {
        "range": session.range(found.span),
        "severity": _SEVERITIES[found.severity].value,
        "code": found.code.value,
        "source": "fickle",
        "message": "\n".join([found.message, *found.notes]),
        "relatedInformation": related,
    }


def _result_id(items: list[Json]) -> str:
    return hashlib.sha1(json.dumps(items).encode(), usedforsecurity=False).hexdigest() if items else ""


class Diagnostics:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._shown: dict[str, list[Json]] = {}
        """What the client last got for each file, if anything."""
        self._swept = -1
        """The revision for which `_pending` was filled."""
        self._pending: deque[str] = deque()
        self._open_left = 0
        self._request: tuple[Json, Json] | None = None
        """A `workspace/diagnostic` that waits for the sweep to end: its id and parameters."""
        self._answered_at = -1
        self._reports: dict[str, list[Json]] = {}
        """For `workspace/diagnostic`: the files that are not open, and have or had findings."""
        self._pushed: dict[str, Json] = {}
        self._listed: set[str] = set()
        self._has_others = False
        self._shows_progress = False

    @property
    def is_pulled(self) -> bool:
        return self._session.supports("textDocument.diagnostic") is not None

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

    def pull(self, params: Json) -> Json:
        path = self._session.path(params)
        items = self._shown[path] = self._items(path)
        result_id = _result_id(items)
        if result_id and result_id == params.get("previousResultId"):
            return {"kind": "unchanged", "resultId": result_id}
        return {"kind": "full", "resultId": result_id or "none", "items": items}

    def pull_workspace(self, params: Json) -> Json:
        """Answered when a sweep ends. If the client knows its result already, after the next change."""
        self.cancel(self._request and self._request[0])
        self._request = self._session.protocol.current_request, params
        self._swept = -1
        self._progress({"kind": "begin", "title": "Checking Fickle files"})
        return LATER

    def cancel(self, request: Json = None) -> None:
        if self._request and request in (self._request[0], None):
            self._session.protocol.cancel(self._request[0])
            self._request = None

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
        if not self._pending and self._open_left == 0 and not self._add_others():
            self._answer()

    def notice_new_files(self) -> None:
        """A file in a folder that has not been read changes no analysis, but belongs in the report."""
        if (
            self._request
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
        if self._has_others and (self._request or not self.is_pulled):
            self._has_others = False
            paths = session.workspace_paths() if self._request else session.analysis.loaded_paths()
            self._listed = set(paths)
            self._pending += sorted({*paths, *self._shown, *self._reports}.difference(session.uris))
        return bool(self._pending)

    def _visit(self, path: str) -> None:
        session, items = self._session, self._items(path)
        if not self.is_pulled:
            version = session.versions.get(path)
            if path in session.uris or items != self._shown.get(path, []):
                params = {"uri": session.uri(path), "diagnostics": items}
                self._push(path, params if version is None else params | {"version": version})
        elif path in session.uris:
            if self._shown.get(path, items) != items and session.supports(
                "workspace.diagnostics.refreshSupport"
            ):
                del self._shown[path]
                session.protocol.ask("workspace/diagnostic/refresh")
        elif items or path in self._reports:
            self._reports[path] = items

    def _push(self, path: str, params: Json) -> None:
        if params != self._pushed.get(path):
            self._session.protocol.tell("textDocument/publishDiagnostics", params)
        self._pushed[path], self._shown[path] = params, params["diagnostics"]
        if not (params["diagnostics"] or path in self._session.uris):
            del self._pushed[path], self._shown[path]

    def opened(self, path: str) -> None:
        """Its diagnostics are sent anew, and no longer as part of the workspace's."""
        self._pushed.pop(path, None)
        self._reports.pop(path, None)

    def closed(self, path: str) -> None:
        if self.is_pulled and self._shown.pop(path, []) != []:
            self._reports[path] = []

    def _news(self, params: Json) -> list[Json]:
        known = {path_of(entry["uri"]): entry["value"] for entry in params.get("previousResultIds") or []}
        return [
            {
                "kind": "full",
                "uri": self._session.uri(path),
                "version": None,
                "resultId": result_id,
                "items": items,
            }
            for path, items in self._reports.items()
            if (result_id := _result_id(items) or "none") != known.get(path)
        ]

    def _answer(self) -> None:
        if self._request:
            request, params = self._request
            news = self._news(params)
            self._progress({"kind": "end"} if self._shows_progress else None)
            # A client asks again as soon as it has an answer, so an empty one waits for a change.
            if news or self._answered_at != self._swept:
                self._request, self._answered_at = None, self._swept
                self._session.protocol.reply(request, {"items": news})

    def _progress(self, value: Json) -> None:
        token = self._request and self._request[1].get("workDoneToken")
        self._shows_progress = bool(value and token is not None and value["kind"] == "begin")
        if value and token is not None:
            self._session.protocol.tell("$/progress", {"token": token, "value": value})

    def _items(self, path: str) -> list[Json]:
        return [as_json(self._session, found) for found in self._session.analysis.diagnostics(path)]

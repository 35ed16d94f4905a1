"""The server: its life cycle, its documents, and what it does when idle."""

from __future__ import annotations

import gc
import logging
import os
import sys
import time
from collections.abc import Callable
from functools import partial

from cattrs import Converter
from pygls.server import JsonRPCServer

from .._version import VERSION
from ..source.dialect import Dialect
from ..source.text import Text, encode
from ..transport import Transport
from .diagnostics import Diagnostics
from .features import CAPABILITIES, REQUESTS
from .protocol import Json, Protocol, log, typed
from .session import Session, path_of

_QUIET = 0.15
"""Seconds without a message before work that nobody waits for."""
_POLL = 1.0
_WATCHED = ("**/*.{fickle,statej,mcl,sharing}", "**/fickle.toml")
_REFRESHES = ("inlayHint", "semanticTokens", "codeLens")


class Server(JsonRPCServer):
    protocol: Protocol

    def __init__(self, transport: Transport) -> None:
        super().__init__(Protocol, Converter)
        self.protocol.set_writer(transport)
        self.session = Session(self.protocol)
        self.diagnostics = Diagnostics(self.session)
        self._transport = transport
        self._client_process: int | None = None
        self._is_running = True
        self._next_poll = 0.0
        self._views_are_stale = False

    def serve(self) -> int:
        logging.basicConfig(stream=sys.stderr, level=logging.WARNING, format="%(levelname)s: %(message)s")
        # Syntax trees are many and long-lived, so collections are made rare.
        gc.freeze()
        gc.set_threshold(50_000, 20, 100)
        gc.enable()
        sys.setswitchinterval(0.001)
        quiet_since = time.monotonic()
        try:
            while self._is_running:
                body = self._transport.receive(self._patience(time.monotonic() - quiet_since))
                if body is None:
                    self._guarded(self._idle)
                else:
                    self.protocol.receive(body)
                    quiet_since = time.monotonic()
                    if quiet_since > self._next_poll + _POLL:
                        self._guarded(self._poll)
        except (EOFError, BrokenPipeError):
            pass
        return 0 if self.protocol.is_shut_down else 1

    def _patience(self, quiet_for: float) -> float:
        if not self.protocol.is_initialized or self.protocol.is_shut_down:
            return _POLL
        if self.diagnostics.is_urgent:
            return 0
        if self.diagnostics.has_work or self._views_are_stale:
            return _QUIET - quiet_for
        return max(self._next_poll - time.monotonic(), _QUIET - quiet_for, 0.01)

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except BrokenPipeError:
            raise
        except Exception:
            log.exception("background work failed")

    def _idle(self) -> None:
        is_serving = self.protocol.is_initialized and not self.protocol.is_shut_down
        if is_serving and self.diagnostics.has_work:
            self.diagnostics.work()
        elif is_serving and self._views_are_stale:
            self._refresh_views()
        elif time.monotonic() >= self._next_poll:
            self._poll()

    def _poll(self) -> None:
        """Some clients watch no files, and some die without closing the pipe. A busy one only delays this."""
        started = time.monotonic()
        self._next_poll = started + _POLL
        self._is_running &= _is_alive(self._client_process)
        self._views_are_stale |= self.session.analysis.refresh()
        self.diagnostics.notice_new_files()
        self._next_poll += 20 * (time.monotonic() - started)

    def _refresh_views(self) -> None:
        self._views_are_stale = False
        for view in _REFRESHES:
            if self.session.supports(f"workspace.{view}.refreshSupport"):
                self.protocol.ask(f"workspace/{view}/refresh")

    def initialize(self, params: Json) -> Json:
        session = self.session
        session.capabilities = params.get("capabilities") or {}
        session.settings = _section(params.get("initializationOptions"))
        offered = session.supports("general.positionEncodings") or ()
        session.unit = next((unit for unit in offered if unit in ("utf-8", "utf-16", "utf-32")), "utf-16")
        uris = [folder["uri"] for folder in params.get("workspaceFolders") or ()] or [params.get("rootUri")]
        session.folders = [path for uri in uris if uri and os.path.isabs(path := path_of(uri))]
        process = params.get("processId")
        # In a container the client's process cannot be seen, which is no reason to stop.
        self._client_process = process if isinstance(process, int) and _is_alive(process) else None
        self.protocol.is_initialized = True
        capabilities = CAPABILITIES | {
            "positionEncoding": session.unit,
            "textDocumentSync": {"openClose": True, "change": 2, "save": True},
            "workspace": {"workspaceFolders": {"supported": True, "changeNotifications": True}},
        }
        if self.diagnostics.is_pulled:
            options = ("interFileDependencies", "workspaceDiagnostics", "workDoneProgress")
            capabilities["diagnosticProvider"] = dict.fromkeys(options, True)
        return {"capabilities": capabilities, "serverInfo": {"name": "fickle", "version": VERSION}}

    def initialized(self, params: Json) -> None:
        if self.session.supports("workspace.didChangeWatchedFiles.dynamicRegistration"):
            # The last one is for deleted folders, whose files get no events of their own.
            watchers = [
                *[{"globPattern": pattern} for pattern in _WATCHED],
                {"globPattern": "**/*", "kind": 4},
            ]
            method = "workspace/didChangeWatchedFiles"
            registration = {"id": "files", "method": method, "registerOptions": {"watchers": watchers}}
            self.protocol.ask("client/registerCapability", {"registrations": [registration]})

    def shut_down(self, params: Json) -> None:
        self.diagnostics.cancel()
        self.protocol.shut_down()

    def exit(self, params: Json) -> None:
        self._is_running = False

    def did_open(self, params: Json) -> None:
        session, document = self.session, params["textDocument"]
        path = session.path(params)
        dialect = next((one for one in Dialect if one.value == document.get("languageId")), None)
        session.analysis.open(path, Text.of(typed(document["text"], str, "text")), dialect)
        if path in session.analysis.files.buffers:
            session.uris[path], session.versions[path] = document["uri"], document.get("version")
            self.diagnostics.opened(path)

    def did_change(self, params: Json) -> None:
        session = self.session
        path = session.path(params)
        if path not in session.uris:
            return
        text = session.analysis.files.text(path)
        for change in params["contentChanges"]:
            new = encode(change["text"])
            if change.get("range") is None:
                text = Text(new)
            else:
                start, end = sorted(session.offset(text, change["range"][side]) for side in ("start", "end"))
                text = text.replace(start, end, new)
        session.analysis.open(path, text)
        # The file that was edited last is checked first.
        session.uris[path], session.versions[path] = (
            session.uris.pop(path),
            params["textDocument"].get("version"),
        )
        self._views_are_stale |= len(session.uris) > 1

    def did_close(self, params: Json) -> None:
        path = self.session.path(params)
        if self.session.uris.pop(path, None):
            del self.session.versions[path]
            self.session.analysis.close(path)
            self.diagnostics.closed(path)

    def did_change_files(self, params: Json) -> None:
        paths = [path_of(change["uri"]) for change in params["changes"]]
        self._views_are_stale |= self.session.analysis.refresh(paths)

    def did_change_folders(self, params: Json) -> None:
        added, removed = [[path_of(f["uri"]) for f in params["event"][key]] for key in ("added", "removed")]
        kept = [folder for folder in self.session.folders if folder not in removed]
        self.session.folders = [*kept, *filter(os.path.isabs, added)]
        self.session.analysis.revision += 1

    def did_change_settings(self, params: Json) -> None:
        if params.get("settings"):
            self.session.settings, self._views_are_stale = _section(params["settings"]), True


def create_server(transport: Transport) -> Server:
    server = Server(transport)
    handlers: dict[str, Callable[[Json], Json]] = {
        "initialize": server.initialize,
        "initialized": server.initialized,
        "shutdown": server.shut_down,
        "exit": server.exit,
        "$/cancelRequest": lambda params: server.diagnostics.cancel(params["id"]),
        "textDocument/didOpen": server.did_open,
        "textDocument/didChange": server.did_change,
        "textDocument/didClose": server.did_close,
        "textDocument/diagnostic": server.diagnostics.pull,
        "workspace/diagnostic": server.diagnostics.pull_workspace,
        "workspace/didChangeWatchedFiles": server.did_change_files,
        "workspace/didChangeWorkspaceFolders": server.did_change_folders,
        "workspace/didChangeConfiguration": server.did_change_settings,
    }
    handlers |= {method: partial(handler, server.session) for method, handler in REQUESTS.items()}
    server.protocol.fm.features.update(handlers)
    return server


def _section(settings: Json) -> Json:
    return settings.get("fickle", settings) if isinstance(settings, dict) else {}


def _is_alive(process: int | None) -> bool:
    # On Windows `os.kill` would end the process. There the closing pipe has to do.
    if process is None or process <= 0 or os.name == "nt":
        return True
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except OSError:
        return True
    return True

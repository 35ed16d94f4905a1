"""What the server does between messages: checking in slices, and watching the disk and the client."""

from __future__ import annotations

import asyncio
import os
import time
from collections.abc import Callable

from pygls.lsp.server import LanguageServer

from .diagnostics.sweep import Sweep
from .protocol import log
from .session import Session

_QUIET = 0.15
"""Seconds without a message before work that nobody waits for."""
_POLL = 1.0


class Background:
    def __init__(
        self, server: LanguageServer, session: Session, sweep: Sweep, end: Callable[[], None]
    ) -> None:
        self.views_are_stale = False
        """Hints, colours and lenses may have changed in a file that was not itself edited."""
        self._server = server
        self._session = session
        self._sweep = sweep
        self._end = end
        self._client_process: int | None = None
        self._is_started = False
        self._is_checking = True
        self._quiet_since = 0.0
        self._next_poll = 0.0
        self._next: asyncio.Handle | None = None

    def start(self, client_process: int | None) -> None:
        # In a container the client's process cannot be seen, which is no reason to stop.
        self._client_process = client_process if _is_alive(client_process) else None
        self._is_started, self._next_poll = True, time.monotonic()

    def stop_checking(self) -> None:
        self._is_checking = False

    def stop(self) -> None:
        self._is_started = False
        self._plan()

    def postpone(self) -> None:
        """A message has been handled, and more may follow."""
        self._quiet_since = time.monotonic()
        if self._is_started and self._quiet_since > self._next_poll + _POLL:
            self._guarded(self._poll)
        self._plan()

    def _plan(self) -> None:
        if self._next:
            self._next.cancel()
        if self._is_started:
            self._next = asyncio.get_running_loop().call_later(max(0, self._patience()), self._give_way)

    def _patience(self) -> float:
        now = time.monotonic()
        until_quiet = self._quiet_since + _QUIET - now
        if self._is_checking and self._sweep.is_urgent:
            return 0
        if self._is_checking and (self._sweep.has_work or self.views_are_stale):
            return until_quiet
        return max(self._next_poll - now, until_quiet)

    def _give_way(self, turns: int = 2) -> None:
        """A message that came during the last slice takes two turns of the loop to reach its handler."""
        loop = asyncio.get_running_loop()
        self._next = loop.call_soon(self._give_way, turns - 1) if turns > 1 else loop.call_soon(self._slice)

    def _slice(self) -> None:
        if self._is_checking and self._sweep.has_work:
            self._guarded(self._sweep.work)
        elif self._is_checking and self.views_are_stale:
            self._refresh_views()
        elif time.monotonic() >= self._next_poll:
            self._guarded(self._poll)
        self._plan()

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Exception:
            log.exception("background work failed")

    def _poll(self) -> None:
        """Some clients watch no files, and some die without closing the pipe. A busy one only delays this."""
        started = time.monotonic()
        self._next_poll = started + _POLL
        if not _is_alive(self._client_process):
            self._end()
        self.views_are_stale |= self._session.analysis.refresh()
        self._sweep.notice_new_files()
        self._next_poll += 20 * (time.monotonic() - started)

    def _refresh_views(self) -> None:
        self.views_are_stale = False
        server = self._server
        for view, refresh in (
            ("inlay_hint", server.workspace_inlay_hint_refresh),
            ("semantic_tokens", server.workspace_semantic_tokens_refresh),
            ("code_lens", server.workspace_code_lens_refresh),
        ):
            if self._session.supports(f"workspace.{view}.refresh_support"):
                refresh(None)


def _is_alive(process: int | None) -> bool:
    # On Windows `os.kill` would end the process. There the closing pipe has to do.
    if process is None or process <= 0 or os.name == "nt":
        return True
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except OSError:
        pass  # It is another user's.
    return True

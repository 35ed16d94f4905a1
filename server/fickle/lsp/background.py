"""What the server does between messages: checking in slices, and watching the disk and the client.

A *slice* is a piece of work so short that a request which arrives meanwhile hardly waits. The *sweep* brings
the diagnostics of all files up to date, a slice at a time. A *poll* looks for changes on disk.
"""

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
"""How many seconds must pass without a message before work begins that nobody waits for."""
_POLL = 1.0
"""The least number of seconds between two polls."""


class Background:
    """Schedules the server's idle work on the event loop, one slice at a time."""

    def __init__(
        self, server: LanguageServer, session: Session, sweep: Sweep, end: Callable[[], None]
    ) -> None:
        self.views_are_stale = False
        """Whether hints, colours and lenses may have changed in a file that was not itself edited."""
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
        """Let background work begin. The server will end when the process with the client's id does."""
        # In a container the client's process cannot be seen, which is no reason to stop.
        self._client_process = client_process if _is_alive(client_process) else None
        self._is_started, self._next_poll = True, time.monotonic()

    def stop_checking(self) -> None:
        """Stop sweeping and refreshing views, but go on polling, so that the client's death is
        still noticed.
        """
        self._is_checking = False

    def stop(self) -> None:
        """Stop all background work."""
        self._is_started = False
        self._schedule()

    def postpone(self) -> None:
        """Put off idle work, because a message has been handled and more may follow. An overdue poll runs at
        once.
        """
        self._quiet_since = time.monotonic()
        if self._is_started and self._quiet_since > self._next_poll + _POLL:
            self._logging_failure(self._poll)
        self._schedule()

    def _schedule(self) -> None:
        """Set the timer for the next slice, in place of any earlier one. After `stop`, none is set."""
        if self._next:
            self._next.cancel()
        if self._is_started:
            delay = max(0, self._seconds_until_work())
            self._next = asyncio.get_running_loop().call_later(delay, self._give_way)

    def _seconds_until_work(self) -> float:
        """How long to wait before the next slice. It is zero or less if one is due."""
        now = time.monotonic()
        until_quiet = self._quiet_since + _QUIET - now
        if self._is_checking and self._sweep.is_urgent:
            return 0
        if self._is_checking and (self._sweep.has_work or self.views_are_stale):
            return until_quiet
        return max(self._next_poll - now, until_quiet)

    def _give_way(self, turns: int = 2) -> None:
        """Run a slice after this many turns of the loop, which a waiting message needs to reach
        its handler.
        """
        loop = asyncio.get_running_loop()
        self._next = loop.call_soon(self._give_way, turns - 1) if turns > 1 else loop.call_soon(self._work)

    def _work(self) -> None:
        """Do the most pressing work: a slice of the sweep, else a refresh of the views, else a
        poll if due.
        """
        if self._is_checking and self._sweep.has_work:
            self._logging_failure(self._sweep.work)
        elif self._is_checking and self.views_are_stale:
            self._refresh_views()
        elif time.monotonic() >= self._next_poll:
            self._logging_failure(self._poll)
        self._schedule()

    def _logging_failure(self, work: Callable[[], None]) -> None:
        """Run `work`, and log any exception, so that the background work goes on."""
        try:
            work()
        except Exception:
            log.exception("background work failed")

    def _poll(self) -> None:
        """Take in the changes on disk, and end the server if the client's process has gone.

        Some clients watch no files, and some die without closing the pipe. The longer a poll takes, the
        longer it is until the next.
        """
        started = time.monotonic()
        self._next_poll = started + _POLL
        if not _is_alive(self._client_process):
            self._end()
        self.views_are_stale |= self._session.analysis.refresh()
        self._sweep.notice_new_files()
        self._next_poll += 20 * (time.monotonic() - started)

    def _refresh_views(self) -> None:
        """Tell the client to ask again for inlay hints, semantic tokens and code lenses, as far as it can be
        told.
        """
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
    """Whether the process with this id still exists. If that cannot be told, it is taken to."""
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

"""After every change each file is visited again, in slices: the open ones first, then all the others."""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Iterable
from enum import Enum, auto
from typing import Protocol

from ...project.analysis import is_manifest
from ..session import Session
from .items import Items, items_of

_SLICE = 0.01
"""Seconds of background work, after which a waiting request goes first."""


class _Stage(Enum):
    OPEN_FILES = auto()
    LISTING = auto()
    CLOSED_FILES = auto()
    DONE = auto()


class Delivery(Protocol):
    """A way to bring diagnostics to the client."""

    @property
    def is_urgent(self) -> bool:
        """Whether the user waits for the open files' turn."""

    @property
    def wants_closed_files(self) -> bool: ...

    def remembered(self) -> Iterable[str]:
        """The files for which the client may show something, even if they are gone."""

    def visit(self, path: str, items: Items) -> None: ...

    def after_open_files(self) -> None: ...

    def after_all_files(self) -> None: ...

    def unsettle(self, path: str) -> None:
        """The client has opened or closed it, and may have dropped or replaced what it showed."""


class Sweep:
    def __init__(self, session: Session, deliveries: list[Delivery]) -> None:
        self.deliveries = deliveries
        """A pull is answered even to a client that is pushed to, so there can be two."""
        self._session = session
        self._swept = -1
        """The revision for which `_pending` was filled."""
        self._pending: deque[str] = deque()
        self._stage = _Stage.DONE
        self._listed: list[str] | None = None
        """The workspace's files. Walking its folders at every keystroke would cost too much."""

    @property
    def is_urgent(self) -> bool:
        return any(one.is_urgent for one in self.deliveries) and (
            self._is_outdated or self._stage is _Stage.OPEN_FILES
        )

    @property
    def has_work(self) -> bool:
        return self._is_outdated or self._stage is not _Stage.DONE

    @property
    def _is_outdated(self) -> bool:
        return self._swept != self._session.analysis.revision

    def restart(self, relist: bool = False) -> None:
        self._swept = -1
        if relist:
            self._listed = None

    def changed(self, path: str, is_new: bool = False) -> None:
        if is_new or is_manifest(path):
            self.restart(relist=True)

    def unsettle(self, path: str) -> None:
        self.changed(path)
        for delivery in self.deliveries:
            delivery.unsettle(path)

    def notice_new_files(self) -> None:
        """A file in a folder that has not been read changes no analysis, but must be reported."""
        if self._listed is not None and (listed := self._session.workspace_paths()) != self._listed:
            self._listed = listed
            self.restart()

    def work(self) -> None:
        """One slice: the next file, or a part of it if it is large."""
        session = self._session
        if self._is_outdated:
            self._swept, self._stage = session.analysis.revision, _Stage.OPEN_FILES
            self._pending = deque(reversed(session.versions))
        if self._stage is _Stage.LISTING:
            self._stage = _Stage.CLOSED_FILES
            self._pending += self._closed_files()
        elif self._pending:
            path = self._pending.popleft()
            if session.analysis.check_until(path, time.monotonic() + _SLICE):
                self._deliver(path, items_of(session, path))
            else:
                self._pending.appendleft(path)
        elif self._stage is _Stage.OPEN_FILES:
            goes_on = any(one.wants_closed_files for one in self.deliveries)
            self._stage = _Stage.LISTING if goes_on else _Stage.DONE
            for delivery in self.deliveries:
                delivery.after_open_files()
        else:
            self._stage = _Stage.DONE
            for delivery in self.deliveries:
                delivery.after_all_files()

    def _deliver(self, path: str, items: Items) -> None:
        for delivery in self.deliveries:
            delivery.visit(path, items)

    def _closed_files(self) -> list[str]:
        """Findings outside the workspace are withdrawn once no open file has to do with them."""
        session = self._session
        if self._listed is None:
            self._listed = session.workspace_paths()
        paths = {
            *self._listed,
            *session.analysis.loaded_paths(),
            *[path for one in self.deliveries for path in one.remembered()],
        }
        folders = tuple(os.path.join(folder, "") for folder in session.folders)
        outside = {path for path in paths if not path.startswith(folders)}
        for path in (strays := outside - session.analysis.paths_around_buffers()):
            self._deliver(path, [])
        return sorted(paths.difference(session.versions, strays))

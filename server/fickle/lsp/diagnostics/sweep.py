"""The sweep, which checks every file again after a change, and hands on the diagnostics.

It works in short slices, so that requests can be answered in between. The open files go first, beginning with
the one edited last. Then the workspace is listed and the closed files follow, if the client wants them. Any
change starts the sweep again.
"""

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
"""How many seconds of checking are done at a stretch, after which a waiting request goes first."""


class _Stage(Enum):
    """How far the sweep has got."""

    OPEN_FILES = auto()
    LISTING = auto()
    CLOSED_FILES = auto()
    DONE = auto()


class Delivery(Protocol):
    """A way to bring diagnostics to the client."""

    @property
    def is_urgent(self) -> bool:
        """Whether open files should be checked at once, because the user sees their diagnostics in no other
        way.
        """

    @property
    def wants_closed_files(self) -> bool:
        """Whether the sweep should go on to the files that are not open."""

    def remembered(self) -> Iterable[str]:
        """The paths for which the client may be showing diagnostics, even if the files are gone."""

    def visit(self, path: str, items: Items) -> None:
        """Take the current diagnostics of a file that the sweep has just checked."""

    def after_open_files(self) -> None:
        """React to the sweep having visited every open file. By default there is nothing to do."""
        return

    def after_all_files(self) -> None:
        """React to the sweep having visited the closed files too. By default there is nothing to do."""
        return

    def forget_shown(self, path: str) -> None:
        """Stop assuming what the client shows for a file, which it has just opened or closed."""


class Sweep:
    """The files that remain to be checked since the last change, and where to deliver their diagnostics."""

    def __init__(self, session: Session, deliveries: list[Delivery]) -> None:
        self.deliveries = deliveries
        """Where the diagnostics go. There can be two, since a client that is pushed to may still pull."""
        self._session = session
        self._revision = -1
        """The analysis's revision when this sweep began."""
        self._pending: deque[str] = deque()
        self._stage = _Stage.DONE
        self._listed: list[str] | None = None
        """The workspace's files, if known. Walking its folders at every keystroke would cost too much."""

    @property
    def is_urgent(self) -> bool:
        """Whether open files remain to be checked, and the user gets their diagnostics only from the sweep.

        The latter is so if any of the `deliveries` is urgent. After a change or a `restart`, all open files
        remain to be checked.
        """
        has_open_files_left = self._is_outdated or self._stage is _Stage.OPEN_FILES
        return has_open_files_left and any(one.is_urgent for one in self.deliveries)

    @property
    def has_work(self) -> bool:
        return self._is_outdated or self._stage is not _Stage.DONE

    @property
    def _is_outdated(self) -> bool:
        """Whether the sweep must begin again, because of a change or a `restart` since it last began."""
        return self._revision != self._session.analysis.revision

    def restart(self, relist: bool = False) -> None:
        """Make the next slice begin a new sweep. With `relist`, that sweep walks the workspace's folders
        again.
        """
        self._revision = -1
        if relist:
            self._listed = None

    def changed(self, path: str, is_new: bool = False) -> None:
        """List the workspace again if the changed file is new or a manifest. Other changes need no notice."""
        if is_new or is_manifest(path):
            self.restart(relist=True)

    def forget_shown(self, path: str) -> None:
        """Tell the deliveries that the client has opened or closed a file, and may have dropped its
        diagnostics.
        """
        self.changed(path)
        for delivery in self.deliveries:
            delivery.forget_shown(path)

    def notice_new_files(self) -> None:
        """List the workspace again, and restart if its files are not the same.

        A new file in a folder that has not been read does not change the analysis, but must still be checked.
        """
        if self._listed is not None and (listed := self._session.workspace_paths()) != self._listed:
            self._listed = listed
            self.restart()

    def work(self) -> None:
        """Do one slice: check the next file, or a part of it if it is large, or go on to the next stage."""
        session = self._session
        if self._is_outdated:
            self._revision, self._stage = session.analysis.revision, _Stage.OPEN_FILES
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
        """The sorted paths of the closed files to check.

        A file outside the workspace is left out if no open file is checked with it, and its diagnostics are
        withdrawn.
        """
        session = self._session
        if self._listed is None:
            self._listed = session.workspace_paths()
        remembered = [path for one in self.deliveries for path in one.remembered()]
        paths = {*self._listed, *session.analysis.loaded_paths(), *remembered}
        folders = tuple(os.path.join(folder, "") for folder in session.folders)
        outside = {path for path in paths if not path.startswith(folders)}
        for path in (strays := outside - session.analysis.paths_around_buffers()):
            self._deliver(path, [])
        return sorted(paths.difference(session.versions, strays))

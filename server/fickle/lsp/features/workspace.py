"""Follows the client's documents, folders and settings as they change, and answers its pulls of
diagnostics.
"""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Future

from lsprotocol import types as lsp

from ...source.dialect import Dialect
from ...source.text import Text, encode
from ..server import Server
from .registry import features


def own_section(settings: object) -> object:
    """Fickle's part of the settings that a client has sent, or None if there is none.

    A client may send every server's settings, ours alone, or another server's alone.
    """
    if not isinstance(settings, dict):
        return None
    return settings.get("fickle", settings if "inlayHints" in settings else None)


@features.on(lsp.TEXT_DOCUMENT_DID_OPEN)
def _opened(ls: Server, params: lsp.DidOpenTextDocumentParams) -> None:
    """Let the client's text stand for a file, if it is a source or a manifest."""
    session, document = ls.session, params.text_document
    path = session.path(document.uri)
    dialect = next((one for one in Dialect if one.value == document.language_id), None)
    session.analysis.open(path, Text.of(document.text), dialect)
    if path in session.analysis.files.buffers:
        session.client_uris[path], session.versions[path] = document.uri, document.version
        session.open_paths[document.uri] = path
        ls.sweep.forget_shown(path)


@features.on(lsp.TEXT_DOCUMENT_DID_CHANGE)
def _changed(ls: Server, params: lsp.DidChangeTextDocumentParams) -> None:
    """Apply the client's edits to the text of an open file."""
    session, path = ls.session, ls.session.path(params.text_document.uri)
    if path not in session.versions:
        return
    text = session.analysis.files.text(path)
    for change in params.content_changes:
        if isinstance(change, lsp.TextDocumentContentChangePartial):
            start, end = sorted(session.offsets(text, change.range))
            text = text.replace(start, end, encode(change.text))
        else:
            text = Text.of(change.text)
    session.analysis.open(path, text)
    ls.sweep.changed(path)
    # The file that was edited last is checked first.
    del session.versions[path]
    session.versions[path] = params.text_document.version
    ls.background.views_are_stale |= len(session.versions) > 1


@features.on(lsp.TEXT_DOCUMENT_DID_SAVE)
def _saved(ls: Server, params: lsp.DidSaveTextDocumentParams) -> None:
    """Do nothing on a save, since the buffer stands for the file already."""


@features.on(lsp.TEXT_DOCUMENT_DID_CLOSE)
def _closed(ls: Server, params: lsp.DidCloseTextDocumentParams) -> None:
    """Go back to what is on disk for a file that the client has closed."""
    session, path = ls.session, ls.session.path(params.text_document.uri)
    if path in session.versions:
        del session.versions[path]
        session.open_paths = {uri: other for uri, other in session.open_paths.items() if other != path}
        session.analysis.close(path)
        ls.sweep.forget_shown(path)


@features.on(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _files_changed(ls: Server, params: lsp.DidChangeWatchedFilesParams) -> None:
    """Take in the changes on disk that the client has seen."""
    paths = [ls.session.path(change.uri) for change in params.changes]
    ls.background.views_are_stale |= ls.session.analysis.refresh(paths)
    for path, change in zip(paths, params.changes, strict=True):
        ls.sweep.changed(path, is_new=change.type == lsp.FileChangeType.Created)


@features.on(lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def _folders_changed(ls: Server, params: lsp.DidChangeWorkspaceFoldersParams) -> None:
    """Add and remove workspace folders, and check the workspace again."""
    session = ls.session
    removed = [session.path(folder.uri) for folder in params.event.removed]
    session.folders = [path for path in session.folders if path not in removed]
    for folder in params.event.added:
        session.add_folder(folder.uri)
    ls.sweep.restart(relist=True)


@features.on(lsp.WORKSPACE_DID_CHANGE_CONFIGURATION)
def _settings_changed(ls: Server, params: lsp.DidChangeConfigurationParams) -> None:
    """Adopt the new settings. If the notification holds none, ask the client for them."""

    def take(settings: object) -> None:
        if settings is not None:
            ls.session.settings, ls.background.views_are_stale = settings, True

    def take_reply(reply: Future[Sequence[object]]) -> None:
        if not reply.exception() and reply.result():
            take(reply.result()[0])

    if params.settings:
        take(own_section(params.settings))
    elif ls.session.supports("workspace.configuration"):
        asked = ls.workspace_configuration(lsp.ConfigurationParams([lsp.ConfigurationItem(section="fickle")]))
        asked.add_done_callback(take_reply)


_PULL = lsp.DiagnosticOptions(
    inter_file_dependencies=True, workspace_diagnostics=True, work_done_progress=True
)


@features.on(lsp.TEXT_DOCUMENT_DIAGNOSTIC, _PULL)
def _pull(ls: Server, params: lsp.DocumentDiagnosticParams) -> lsp.DocumentDiagnosticReport:
    """Answer a request for the diagnostics of one file."""
    return ls.pulling.pull(params)


@features.on(lsp.WORKSPACE_DIAGNOSTIC)
async def _pull_workspace(ls: Server, params: lsp.WorkspaceDiagnosticParams) -> lsp.WorkspaceDiagnosticReport:
    """Start a new sweep over all files, and answer with the diagnostics that the client lacks."""
    ls.sweep.restart()
    ls.background.postpone()
    return await ls.pulling.pull_workspace(params)

"""The client's documents, folders and settings as they change, and the diagnostics that it pulls."""

from __future__ import annotations

import os
from collections.abc import Sequence
from concurrent.futures import Future

from lsprotocol import types as lsp

from ...source.dialect import Dialect
from ...source.text import Text, encode
from ..server import Server
from ..session import path_of
from .registry import Features

features = Features()


def own_section(settings: object) -> object:
    """None if these are no settings of ours. A client may send every server's, or another's alone."""
    if not isinstance(settings, dict):
        return None
    return settings.get("fickle", settings if "inlayHints" in settings else None)


@features.on(lsp.TEXT_DOCUMENT_DID_OPEN)
def _opened(ls: Server, params: lsp.DidOpenTextDocumentParams) -> None:
    session, document = ls.session, params.text_document
    path = path_of(document.uri)
    dialect = next((one for one in Dialect if one.value == document.language_id), None)
    session.analysis.open(path, Text.of(document.text), dialect)
    if path in session.analysis.files.buffers:
        session.spellings[path], session.versions[path] = document.uri, document.version
        ls.sweep.unsettle(path)


@features.on(lsp.TEXT_DOCUMENT_DID_CHANGE)
def _changed(ls: Server, params: lsp.DidChangeTextDocumentParams) -> None:
    session, path = ls.session, path_of(params.text_document.uri)
    if path not in session.versions:
        return
    text = session.analysis.files.text(path)
    for change in params.content_changes:
        if isinstance(change, lsp.TextDocumentContentChangePartial):
            start, end = sorted(session.extent(text, change.range))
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
    """The buffer stands for the file already."""


@features.on(lsp.TEXT_DOCUMENT_DID_CLOSE)
def _closed(ls: Server, params: lsp.DidCloseTextDocumentParams) -> None:
    session, path = ls.session, path_of(params.text_document.uri)
    if path in session.versions:
        del session.versions[path]
        session.analysis.close(path)
        ls.sweep.unsettle(path)


@features.on(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _files_changed(ls: Server, params: lsp.DidChangeWatchedFilesParams) -> None:
    paths = [path_of(change.uri) for change in params.changes]
    ls.background.views_are_stale |= ls.session.analysis.refresh(paths)
    for path, change in zip(paths, params.changes, strict=True):
        ls.sweep.changed(path, is_new=change.type == lsp.FileChangeType.Created)


@features.on(lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def _folders_changed(ls: Server, params: lsp.DidChangeWorkspaceFoldersParams) -> None:
    session = ls.session
    added = [path_of(folder.uri) for folder in params.event.added]
    removed = [path_of(folder.uri) for folder in params.event.removed]
    session.folders = [
        *[path for path in session.folders if path not in removed],
        *filter(os.path.isabs, added),
    ]
    ls.sweep.restart(relist=True)


@features.on(lsp.WORKSPACE_DID_CHANGE_CONFIGURATION)
def _settings_changed(ls: Server, params: lsp.DidChangeConfigurationParams) -> None:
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


@features.on(lsp.TEXT_DOCUMENT_DIAGNOSTIC, lsp.DiagnosticOptions(True, True, work_done_progress=True))
def _pull(ls: Server, params: lsp.DocumentDiagnosticParams) -> lsp.DocumentDiagnosticReport:
    return ls.pulling.pull(params)


@features.on(lsp.WORKSPACE_DIAGNOSTIC)
async def _pull_workspace(ls: Server, params: lsp.WorkspaceDiagnosticParams) -> lsp.WorkspaceDiagnosticReport:
    ls.sweep.restart()
    ls.background.postpone()
    return await ls.pulling.pull_workspace(params)

"""Handles the start and the end of a session."""

from __future__ import annotations

import asyncio

from lsprotocol import types as lsp

from ..server import Server
from .registry import features
from .workspace import own_section

_WATCHERS = [
    lsp.FileSystemWatcher("**/*.{fickle,statej,mcl,sharing}"),
    lsp.FileSystemWatcher("**/fickle.toml"),
    # This catches deleted folders, whose files get no events of their own.
    lsp.FileSystemWatcher("**/*", lsp.WatchKind.Delete),
]


@features.on(lsp.INITIALIZE)
def _initialize(ls: Server, params: lsp.InitializeParams) -> None:
    """Note the client's capabilities, settings and folders, and start the background work."""
    session = ls.session
    session.capabilities = params.capabilities
    session.settings = own_section(params.initialization_options) or {}
    session.unit = lsp.PositionEncodingKind(ls.workspace.position_encoding).value
    uris = [folder.uri for folder in params.workspace_folders or ()] or [params.root_uri or ""]
    for uri in uris:
        session.add_folder(uri)
    ls.choose_delivery()
    ls.background.start(params.process_id)


@features.on(lsp.INITIALIZED)
def _initialized(ls: Server, params: lsp.InitializedParams) -> None:
    """Ask the client to report changes to source files and manifests, if it can."""
    if ls.session.supports("workspace.did_change_watched_files.dynamic_registration"):
        options = lsp.DidChangeWatchedFilesRegistrationOptions(_WATCHERS)
        registration = lsp.Registration("files", lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        ls.client_register_capability(lsp.RegistrationParams([registration]))


@features.on(lsp.SHUTDOWN)
def _shut_down(ls: Server, params: None) -> list[asyncio.Task[object]]:
    """Stop checking, and give the cancelled requests whose replies must go before that to `shutdown`."""
    ls.background.stop_checking()
    return ls.pulling.cancel()


@features.on(lsp.EXIT)
def _exit(ls: Server, params: None) -> None:
    ls.end()

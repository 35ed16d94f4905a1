"""From JSON to lsprotocol's types, forgiving whatever does not keep a message from being understood."""

from __future__ import annotations

from enum import Enum
from typing import Any

from cattrs import Converter
from lsprotocol import converters
from lsprotocol import types as lsp
from lsprotocol.validators import UINTEGER_MAX_VALUE
from pygls.protocol import JsonRPCNotification, JsonRPCRequestMessage, JsonRPCResponseMessage

_NOWHERE = {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 0}}
_ITEM = {"item": {"name": "", "kind": lsp.SymbolKind.Class, "range": _NOWHERE}}
_FOLDERS = [{"name": ""}]
_DEFAULTS: dict[str, dict[str, Any]] = {
    lsp.INITIALIZE: {"capabilities": {}, "workspaceFolders": _FOLDERS},
    lsp.TEXT_DOCUMENT_DID_OPEN: {"textDocument": {"languageId": "", "version": 0}},
    lsp.TEXT_DOCUMENT_DID_CHANGE: {"textDocument": {"version": 0}},
    lsp.TEXT_DOCUMENT_REFERENCES: {"context": {"includeDeclaration": False}},
    lsp.TEXT_DOCUMENT_CODE_ACTION: {"context": {"diagnostics": [{"range": _NOWHERE, "message": ""}]}},
    lsp.TEXT_DOCUMENT_FORMATTING: {"options": {"tabSize": 2, "insertSpaces": True}},
    lsp.WORKSPACE_SYMBOL: {"query": ""},
    lsp.WORKSPACE_DIAGNOSTIC: {"previousResultIds": [{}]},
    lsp.WORKSPACE_DID_CHANGE_CONFIGURATION: {"settings": None},
    lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES: {"changes": [{"type": lsp.FileChangeType.Changed}]},
    lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: {"event": {"added": _FOLDERS, "removed": _FOLDERS}},
    lsp.TYPE_HIERARCHY_SUPERTYPES: _ITEM,
    lsp.TYPE_HIERARCHY_SUBTYPES: _ITEM,
    lsp.CALL_HIERARCHY_INCOMING_CALLS: _ITEM,
    lsp.CALL_HIERARCHY_OUTGOING_CALLS: _ITEM,
}
"""Parameters that the protocol requires and the server can do without. A list stands for its elements."""


def create_converter() -> Converter:
    converter = converters.get_converter(Converter(detailed_validation=False))
    converter.register_structure_hook_func(_is_enumeration, _known_or_raw)
    converter.register_structure_hook(str, _string)
    converter.register_structure_hook(lsp.Position, _position)
    for untyped in (JsonRPCRequestMessage, JsonRPCNotification, JsonRPCResponseMessage):
        converter.register_structure_hook(untyped, _as_it_is)
    return converter


def with_defaults(method: str, params: Any) -> Any:
    return _filled(params, _DEFAULTS.get(method, {}))


def understood_capabilities(converter: Converter, declared: Any) -> dict[str, Any]:
    """Without the malformed ones, each of which would otherwise fail the whole `initialize`."""

    def is_valid(capabilities: Any) -> bool:
        try:
            converter.structure(capabilities, lsp.ClientCapabilities)
        except Exception:
            return False
        return True

    return {
        area: {name: value for name, value in inside.items() if is_valid({area: {name: value}})}
        for area, inside in (declared.items() if isinstance(declared, dict) else ())
        if isinstance(inside, dict)
    }


def _filled(value: Any, default: Any) -> Any:
    if isinstance(default, dict) and isinstance(value, dict | None):
        given = value or {}
        return given | {key: _filled(given.get(key), inner) for key, inner in default.items()}
    if isinstance(default, list) and isinstance(value, list | None):
        return [_filled(element, default[0]) for element in value or ()]
    return default if value is None else value


def _is_enumeration(kind: object) -> bool:
    return isinstance(kind, type) and issubclass(kind, Enum)


def _known_or_raw(value: Any, enumeration: type[Enum]) -> Any:
    """A client may be newer than lsprotocol."""
    try:
        return enumeration(value)
    except ValueError:
        return value


def _string(value: Any, _: type) -> str:
    """cattrs would turn anything into a string, and so `null` into a document's text."""
    if not isinstance(value, str):
        raise TypeError(f"`{value}` is not a string")
    return value


def _position(value: Any, _: type) -> lsp.Position:
    """Clients write the end of a line or file as any large number."""
    return lsp.Position(*[min(max(value[key], 0), UINTEGER_MAX_VALUE) for key in ("line", "character")])


def _as_it_is(message: Any, kind: type) -> Any:
    return kind(*[message.get(field) for field in kind.__match_args__])  # type: ignore[attr-defined]

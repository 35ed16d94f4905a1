"""Turns JSON into lsprotocol's types, forgiving whatever does not keep a message from being understood."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from functools import cache
from typing import Any

import attrs
from cattrs import Converter
from lsprotocol import converters
from lsprotocol import types as lsp
from lsprotocol.validators import UINTEGER_MAX_VALUE
from pygls.protocol import JsonRPCNotification, JsonRPCRequestMessage, JsonRPCResponseMessage

_START = {"line": 0, "character": 0}
_ITEM = {"name": "", "kind": lsp.SymbolKind.Class, "range": {"start": _START, "end": _START}}
_STAND_INS: dict[type, dict[str, Any]] = {
    lsp.InitializeParams: {"capabilities": {}},
    lsp.WorkspaceFolder: {"name": ""},
    lsp.TextDocumentItem: {"languageId": "", "version": 0},
    lsp.VersionedTextDocumentIdentifier: {"version": 0},
    lsp.ReferenceParams: {"context": {"includeDeclaration": False}},
    lsp.CodeActionParams: {"context": {}},
    lsp.CodeActionContext: {"diagnostics": []},
    lsp.DocumentFormattingParams: {"options": {"tabSize": 2, "insertSpaces": True}},
    lsp.WorkspaceSymbolParams: {"query": ""},
    lsp.WorkspaceDiagnosticParams: {"previousResultIds": []},
    lsp.DidChangeConfigurationParams: {"settings": None},
    lsp.FileEvent: {"type": lsp.FileChangeType.Changed},
    lsp.TypeHierarchyItem: _ITEM,
    lsp.CallHierarchyItem: _ITEM,
}
"""The values to use for missing or faulty parameters that the protocol requires but the server can spare."""


class BadParameterError(Exception):
    """A parameter that the server needs is missing or has the wrong type. The message names it."""


@cache
def create_converter() -> Converter:
    """The converter between JSON and lsprotocol's types. Servers share it, as it generates code for each
    type.
    """
    converter = converters.get_converter()
    converter.register_structure_hook_factory(attrs.has, lambda kind: _forgiving_reader(converter, kind))
    for kind in vars(lsp).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, _known_or_raw)
    for kind in (str, int):
        converter.register_structure_hook(kind, _unconverted)
    whole, partial = lsp.TextDocumentContentChangeWholeDocument, lsp.TextDocumentContentChangePartial
    converter.register_structure_hook(
        whole | partial,
        lambda change, _: converter.structure(change, partial if change.get("range") else whole),
    )
    for kind in (JsonRPCRequestMessage, JsonRPCNotification, JsonRPCResponseMessage):
        converter.register_structure_hook(kind, _untyped)
    converter.register_unstructure_hook(lsp.ResponseErrorMessage, _error_reply)
    return converter


def _forgiving_reader(converter: Converter, kind: type) -> Callable[[Any, type], Any]:
    """A function that reads a JSON object as the attrs class `kind`.

    lsprotocol's own refuses a whole message for one bad field. This one leaves out a bad optional field, uses
    a stand-in where there is one, and only otherwise raises `BadParameterError`.
    """
    stand_ins = _STAND_INS.get(kind, {})
    fields = [(camel_case(field.name), field) for field in attrs.fields(kind)]

    def read_field(field: attrs.Attribute[Any], value: Any) -> Any:
        """Convert and validate the value of one field."""
        value = converter.structure(value, field.type)  # type: ignore[arg-type]
        if kind is lsp.Position:
            # Clients write the end of a line or a file as any large number.
            return min(max(value, 0), UINTEGER_MAX_VALUE)
        if field.validator:
            field.validator(None, field, value)
        return value

    def read(given: Any, _: type) -> Any:
        if not isinstance(given, dict):
            raise TypeError
        parts = {}
        for key, field in fields:
            if given.get(key) is None and field.default is not attrs.NOTHING:
                continue
            try:
                parts[field.name] = read_field(field, given[key])
            except Exception as error:
                if key in stand_ins:
                    parts[field.name] = read_field(field, stand_ins[key])
                elif field.default is attrs.NOTHING:
                    fault = "has the wrong type" if key in given else "is missing"
                    named = BadParameterError(f"the parameter `{key}` {fault}")
                    raise error if isinstance(error, BadParameterError) else named from None
        return kind(**parts)

    return read


def camel_case(name: str) -> str:
    """The protocol's spelling of a Python name, such as `textDocument` for `text_document`."""
    first, *rest = name.removesuffix("_").split("_")
    return first + "".join(word.title() for word in rest)


def _known_or_raw(value: Any, enumeration: type[Enum]) -> Any:
    """The enumeration's member for a value, or else the value itself, as a client may be newer than
    lsprotocol.
    """
    try:
        return enumeration(value)
    except ValueError:
        return value


def _unconverted(value: Any, kind: type) -> Any:
    """The value itself, which must already be of this type or `TypeError` is raised.

    cattrs would turn anything into a string, and so `null` into a document's text.
    """
    if not isinstance(value, kind):
        raise TypeError
    return value


def _untyped(message: Any, kind: type) -> Any:
    """One of pygls's generic messages, with its fields taken from the JSON as they are."""
    return kind(*[message.get(field.name) for field in attrs.fields(kind)])


def _error_reply(reply: lsp.ResponseErrorMessage) -> dict[str, Any]:
    """The JSON of an error reply. It keeps an `id` of `null`, and leaves out the traceback that
    pygls adds.
    """
    error = reply.error and {"code": reply.error.code, "message": reply.error.message}
    return {"jsonrpc": reply.jsonrpc, "id": reply.id, "error": error}

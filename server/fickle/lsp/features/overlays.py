"""What is drawn on the text: semantic tokens, inlay hints and code lenses."""

from __future__ import annotations

from lsprotocol.types import InlayHintKind

from ...ide.features.code_lenses import code_lenses, main_program
from ...ide.features.inlay_hints import HintKind, inlay_hints
from ...ide.features.semantic_tokens import Modifier, TokenType, semantic_tokens
from ...ide.features.sharing.structure import semantic_tokens as sharing_tokens
from ...ide.support.draft import Edit
from ...source.dialect import Dialect
from ..protocol import Json
from ..session import Session
from .registry import answers

_HINT_SETTINGS = {
    HintKind.THIS_CLASS: "inlayHints.thisClass",
    HintKind.EFFECT: "inlayHints.effects",
    HintKind.LOADER_TAG: "inlayHints.loaderTags",
}


def _camel_case(constant: str | None) -> str:
    first, *rest = (constant or "").lower().split("_")
    return first + "".join(word.title() for word in rest)


_LEGEND = {
    "tokenTypes": [_camel_case(kind.name) for kind in TokenType],
    "tokenModifiers": [_camel_case(modifier.name) for modifier in Modifier],
}


@answers("textDocument/semanticTokens/range")
@answers(
    "textDocument/semanticTokens/full",
    semanticTokensProvider={"legend": _LEGEND, "full": True, "range": True},
)
def _semantic_tokens(session: Session, params: Json) -> Json:
    path = session.path(params)
    text = session.text(path)
    start, end = session.extent(path, params["range"]) if "range" in params else (0, len(text.data))
    data: list[int] = []
    last_line = last_column = 0
    program = session.analysis.sharing(path)
    for token in (
        sharing_tokens(program, start, end)
        if program
        else semantic_tokens(session.analysis, path, start, end)
    ):
        line, column = text.position(token.start, session.unit)
        length = text.position(token.end, session.unit)[1] - column
        data += (
            line - last_line,
            column - (line == last_line) * last_column,
            length,
            token.type,
            token.modifiers,
        )
        last_line, last_column = line, column
    return {"data": data}


@answers("textDocument/inlayHint", inlayHintProvider=True)
def _inlay_hints(session: Session, params: Json) -> Json:
    path = session.path(params)
    kinds = frozenset(kind for kind, setting in _HINT_SETTINGS.items() if session.is_on(setting))
    return [
        {
            "position": session.position(session.text(path), hint.offset),
            "label": hint.label,
            "kind": InlayHintKind.Type,
            "tooltip": session.markup(hint.tooltip),
            "paddingLeft": hint.kind is not HintKind.LOADER_TAG,
        }
        | ({"textEdits": [session.text_edit(Edit(*hint.edit))]} if hint.edit else {})
        for hint in inlay_hints(session.analysis, path, *session.extent(path, params["range"]), kinds)
    ]


@answers("textDocument/codeLens", codeLensProvider={})
def _code_lenses(session: Session, params: Json) -> Json:
    lenses = []
    for span, title, targets in code_lenses(session.analysis, session.path(params)):
        here = session.location(span)
        arguments = [here["uri"], here["range"]["start"], [session.location(target) for target in targets]]
        command = {"title": title, "command": "fickle.showLocations", "arguments": arguments}
        lenses.append({"range": here["range"], "command": command})
    if main := main_program(session.analysis, session.path(params)):
        here = session.location(main)
        for title in ("Run",) if main.source.dialect is Dialect.SHARING else ("Run", "Explore"):
            command = {"title": title, "command": f"fickle.{title.lower()}", "arguments": [here["uri"]]}
            lenses.append({"range": here["range"], "command": command})
    return lenses

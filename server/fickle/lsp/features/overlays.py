"""Answers the requests for what is drawn on the text: semantic tokens, inlay hints and code lenses."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.documents import may_have_marks
from ...ide.records import HintKind, Modifier, TokenType
from ..parsing import camel_case
from ..server import Server
from ..session import Session
from .registry import features

_TRY_WITH_OPTIONS = "fickle.tryWithOptions"

_HINT_SETTINGS = {
    HintKind.THIS_CLASS: "inlayHints.thisClass",
    HintKind.EFFECT: "inlayHints.effects",
    HintKind.LOADER_TAG: "inlayHints.loaderTags",
}


_LEGEND = lsp.SemanticTokensLegend(
    [camel_case(str(kind.name).lower()) for kind in TokenType],
    [camel_case(str(modifier.name).lower()) for modifier in Modifier],
)


@features.on(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
@features.on(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
def _semantic_tokens(
    ls: Server, params: lsp.SemanticTokensParams | lsp.SemanticTokensRangeParams
) -> lsp.SemanticTokens:
    """Give the tokens of a file or a range, as five numbers each, with a place relative to the
    token before.
    """
    session, document = ls.session, ls.session.document(params)
    text = document.text
    start, end = 0, len(text.data)
    if isinstance(params, lsp.SemanticTokensRangeParams):
        start, end = session.offsets(text, params.range)
    data: list[int] = []
    last_line = last_column = 0
    for token in document.tokens(start, end):
        line, column = text.position(token.start, session.unit)
        _, end_column = text.position(token.end, session.unit)
        gap = column - last_column if line == last_line else column
        data += (line - last_line, gap, end_column - column, int(token.type), int(token.modifiers))
        last_line, last_column = line, column
    return lsp.SemanticTokens(data)


@features.on(lsp.TEXT_DOCUMENT_INLAY_HINT)
def _inlay_hints(ls: Server, params: lsp.InlayHintParams) -> list[lsp.InlayHint]:
    """Give the hints in a range, of the kinds that the user has not switched off."""
    session, document = ls.session, ls.session.document(params)
    text = document.text
    kinds = frozenset(kind for kind, setting in _HINT_SETTINGS.items() if session.is_setting_on(setting))
    return [
        lsp.InlayHint(
            session.position(text, hint.offset),
            hint.label,
            kind=lsp.InlayHintKind.Type,
            text_edits=[session.text_edit(hint.edit)] if hint.edit else None,
            tooltip=session.documentation(hint.tooltip, "hover.content_format"),
            padding_left=hint.kind is not HintKind.LOADER_TAG and not hint.label.startswith(":"),
        )
        for hint in document.hints(*session.offsets(text, params.range), kinds)
    ]


@features.on(lsp.TEXT_DOCUMENT_CODE_LENS)
def _code_lenses(ls: Server, params: lsp.CodeLensParams) -> list[lsp.CodeLens]:
    """Give the lenses that lead to other places, and those that run or explore the main program."""
    session, document, lenses = ls.session, ls.session.document(params), []
    for span, title, targets in document.lenses():
        here = session.location(span)
        arguments = [here.uri, here.range.start, [session.location(target) for target in targets]]
        command = lsp.Command(title, "fickle.showLocations", arguments=arguments)
        lenses.append(lsp.CodeLens(here.range, command))
    if start := document.main_start():
        here = session.location(start.span)
        for title in ("Run", "Explore") if start.has_schedules else ("Run",):
            command = lsp.Command(title, f"fickle.{title.lower()}", arguments=[here.uri])
            lenses.append(lsp.CodeLens(here.range, command))
    return lenses + _lenses_of_marks(session, session.path(params.text_document.uri))


def _lenses_of_marks(session: Session, path: str) -> list[lsp.CodeLens]:
    """Give a lens for each `run` or `explore` mark, which does just that.

    A client that knows only `fickle.run` and `fickle.explore` would drop a mark's options, so it gets no lens
    for a mark that has some.
    """
    if not may_have_marks(session.analysis, path):
        return []
    from ...ide.testing import marked_cases

    lenses = []
    for _, trial in marked_cases(session.analysis, path):
        if not (trial and trial.span):
            continue
        here, title = session.location(trial.span), " ".join((trial.command.title(), *trial.arguments))
        if not trial.arguments:
            command = lsp.Command(title, f"fickle.{trial.command}", arguments=[here.uri])
        elif session.has_command(_TRY_WITH_OPTIONS):
            command = lsp.Command(
                title, _TRY_WITH_OPTIONS, arguments=[here.uri, trial.command, [*trial.arguments]]
            )
        else:
            continue
        lenses.append(lsp.CodeLens(here.range, command))
    return lenses

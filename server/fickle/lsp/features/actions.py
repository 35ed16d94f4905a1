"""Quick fixes and refactorings. A client that takes only commands gets one that has the edit applied."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.records import Action
from ..diagnostics.items import converted
from ..protocol import refusal
from ..server import Server
from ..session import ACTION_LITERALS
from .registry import Features

features = Features()

_QUICK_FIX, _REWRITE = lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.RefactorRewrite
_FIX_ALL = lsp.CodeActionKind.SourceFixAll
_APPLY, _EXPLAIN = "fickle.applyEdit", "fickle.explain"


@features.on(lsp.TEXT_DOCUMENT_CODE_ACTION, lsp.CodeActionOptions([_QUICK_FIX, _REWRITE, _FIX_ALL]))
def _code_actions(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction] | list[lsp.Command]:
    session = ls.session
    if session.supports(ACTION_LITERALS):
        literals = [_literal(ls, action, kind) for action, kind in _wanted(ls, params)]
        return literals + _explanations(ls, params)
    return [
        lsp.Command(
            action.title, _APPLY, arguments=[session.workspace_edit(action.edits), session.analysis.revision]
        )
        for action, _ in (_wanted(ls, params) if session.supports("workspace.apply_edit") else ())
    ]


@features.command(_APPLY)
def _apply(ls: Server, edit: lsp.WorkspaceEdit, revision: int) -> None:
    if revision != ls.session.analysis.revision:
        raise refusal("The text has changed since this was offered. Ask for the actions again.")
    ls.workspace_apply_edit(lsp.ApplyWorkspaceEditParams(edit))


def _is_wanted(context: lsp.CodeActionContext, kind: lsp.CodeActionKind) -> bool:
    asked = [only for only in context.only or [kind] if isinstance(only, str)]
    return any(kind == only or kind.startswith(only + ".") for only in asked)


def _explanations(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    """One for each code on these lines. Only the client can show a page, so it must have said it will."""
    if not (ls.session.has_command(_EXPLAIN) and _is_wanted(params.context, _QUICK_FIX)):
        return []
    document = ls.session.document(params)
    here = document.diagnostics_on_lines(*ls.session.extent(document.text, params.range))
    titles = {found.code.value: f"Explain `{found.code}`" for found in here}
    return [
        lsp.CodeAction(title, kind=_QUICK_FIX, command=lsp.Command(title, _EXPLAIN, arguments=[code]))
        for code, title in titles.items()
    ]


def _wanted(ls: Server, params: lsp.CodeActionParams) -> list[tuple[Action, lsp.CodeActionKind]]:
    session, context = ls.session, params.context
    start, end = session.extent(session.document(params).text, params.range)
    found: list[tuple[Action, lsp.CodeActionKind]] = []
    if _is_wanted(context, _QUICK_FIX):
        found += [(fix, _QUICK_FIX) for fix in session.document(params).quick_fixes(start, end)]
    if context.only and _is_wanted(context, _FIX_ALL):
        found += [(one, _FIX_ALL) for one in session.document(params).fix_all()]
    if _is_wanted(context, _REWRITE):
        is_asked_for = context.trigger_kind != lsp.CodeActionTriggerKind.Automatic
        found += [(one, _REWRITE) for one in session.document(params).refactorings(start, is_asked_for)]
    return found


def _literal(ls: Server, action: Action, kind: lsp.CodeActionKind) -> lsp.CodeAction:
    session = ls.session
    has_preferences = session.supports("text_document.code_action.is_preferred_support")
    return lsp.CodeAction(
        action.title,
        kind=kind,
        edit=session.workspace_edit(action.edits),
        is_preferred=action.is_preferred if has_preferences else None,
        diagnostics=[converted(session, action.fixes)] if action.fixes else [],
    )
